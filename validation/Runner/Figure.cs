using System.Text;
using System.Text.RegularExpressions;
using Lazaret.Reports.Charts;
using OxyPlot;

namespace Lazaret.Validation;

/// <summary>Panels under one legend. The background is white, so that it reads on a dark page too.</summary>
internal sealed partial record Figure(string Description, Panel[] Panels)
{
    private const double Width = 840;
    private const double PanelHeight = 280;
    private const double LegendLineHeight = 20;
    private const double Margin = 12;
    private const double KeyWidth = 22;

    public string ToSvg()
    {
        Trace[] named =
            [.. Panels.SelectMany(panel => panel.Traces).Where(trace => trace.Name != "").DistinctBy(trace => trace.Name)];
        Pen PenOf(string name) => Pen.Of(Array.FindIndex(named, trace => trace.Name == name));
        int columns = Panels.Length == 4 ? 2 : Math.Min(Panels.Length, 3);
        ScreenPoint[] keys = PlaceKeys(named);
        double top = keys is [.., var last] ? last.Y + Margin : 0;
        double height = top + (Math.Ceiling((double)Panels.Length / columns) * PanelHeight);

        using var stream = new MemoryStream();
        using (var svg = new Canvas(stream, height))
        {
            foreach ((Trace trace, ScreenPoint key) in named.Zip(keys))
            {
                DrawKey(svg, trace, PenOf(trace.Name), key);
            }

            foreach ((int index, Panel panel) in Panels.Index())
            {
                IPlotModel plot = PanelPlot.Of(panel, PenOf);
                plot.Update(true);
                double width = Width / columns;
                plot.Render(svg, new OxyRect(index % columns * width, top + (index / columns * PanelHeight), width, PanelHeight));
                if (((PlotModel)plot).GetLastPlotException() is { } error)
                {
                    throw new InvalidOperationException($"The panel '{panel.Title}' cannot be drawn.", error);
                }
            }

            svg.Complete();
            svg.Flush();
        }

        return Compact(Encoding.UTF8.GetString(stream.ToArray()), height);
    }

    private static ScreenPoint[] PlaceKeys(Trace[] named)
    {
        var keys = new ScreenPoint[named.Length];
        var next = new ScreenPoint(Margin, LegendLineHeight);
        foreach ((int index, Trace trace) in named.Index())
        {
            double width = KeyWidth + (2 * Margin) + Canvas.SizeOf(trace.Name, PanelPlot.FontSize).Width;
            keys[index] = next.X + width > Width ? new ScreenPoint(Margin, next.Y + LegendLineHeight) : next;
            next = new ScreenPoint(keys[index].X + width, keys[index].Y);
        }

        return keys;
    }

    private static void DrawKey(SvgRenderContext svg, Trace trace, Pen pen, ScreenPoint at)
    {
        if (trace.Mark == Mark.Points)
        {
            var middle = new ScreenPoint(at.X + (KeyWidth / 2), at.Y);
            svg.DrawMarker(middle, pen.Marker, null, 4, pen.Color, pen.Color, 0, EdgeRenderingMode.Automatic);
        }
        else
        {
            ScreenPoint[] line = [at, new(at.X + KeyWidth, at.Y)];
            svg.DrawLine(line, pen.Color, 2, EdgeRenderingMode.Automatic, Pen.StyleOf(trace.Mark).GetDashArray(), LineJoin.Miter);
        }

        svg.DrawText(
            new ScreenPoint(at.X + KeyWidth + 5, at.Y),
            trace.Name,
            OxyColor.Parse(Palette.Ink),
            PanelPlot.Font,
            PanelPlot.FontSize,
            400,
            0,
            HorizontalAlignment.Left,
            VerticalAlignment.Middle,
            null);
    }

    // A tenth of a pixel is enough, and the font is named once.
    private static string Compact(string svg, double height)
    {
        string body = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..].ReplaceLineEndings("\n");
        body = Tag().Replace(body, tag => Surplus().Replace(tag.Value, ""));
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {Width} {height}\" "
            + $"width=\"{Width}\" height=\"{height}\" font-family=\"Helvetica,Arial,sans-serif\">"
            + $"{Indent().Replace(body, "")}\n";
    }

    [GeneratedRegex("<[^>]+>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"(?<=\d\.\d)\d+| font-family=""\w+""| font-weight=""400""| shape-rendering=""auto""")]
    private static partial Regex Surplus();

    [GeneratedRegex("^ +", RegexOptions.Multiline)]
    private static partial Regex Indent();

    // The reader's browser chooses the font, so text is given the room of a wide one, whatever this machine has.
    private sealed class Canvas(Stream stream, double height)
#pragma warning disable CS0618 // The base class demands a measurer, which is never asked.
        : SvgRenderContext(stream, Width, height, false, new PdfRenderContext(1, 1, OxyColors.White), OxyColors.White)
#pragma warning restore CS0618
    {
        public static OxySize SizeOf(string text, double fontSize) => new(0.58 * fontSize * text.Length, 1.2 * fontSize);

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            string.IsNullOrEmpty(text) ? OxySize.Empty : SizeOf(text, fontSize);
    }
}
