using Lazaret.Reports.Charts;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Axis = OxyPlot.Axes.Axis;

namespace Lazaret.Validation;

/// <summary>How the series of one name are drawn.</summary>
internal sealed record Pen(OxyColor Color, MarkerType Marker)
{
    private static readonly MarkerType[] Markers =
        [MarkerType.Circle, MarkerType.Diamond, MarkerType.Square, MarkerType.Triangle];

    /// <summary>The pen of a place in the legend, or grey for none.</summary>
    public static Pen Of(int index) => index < 0
        ? new Pen(OxyColor.Parse(Palette.Grey), MarkerType.Circle)
        : new Pen(OxyColor.Parse(Palette.Color(index)), Markers[index % Markers.Length]);

    public static LineStyle StyleOf(Mark mark) => mark switch
    {
        Mark.Dashed => LineStyle.Dash,
        Mark.Level => LineStyle.Dot,
        _ => LineStyle.Solid,
    };
}

/// <summary>A panel as OxyPlot's model.</summary>
internal static class PanelPlot
{
    public const string Font = "Helvetica";
    public const double FontSize = 12;

    private const double Padding = 0.04;
    private const double CategoryWidth = 0.6;
    private const byte BandOpacity = 52;

    public static PlotModel Of(Panel panel, Func<string, Pen> penOf)
    {
        var plot = new PlotModel
        {
            Title = panel.Title == "" ? null : panel.Title,
            TitleFontSize = FontSize + 1,
            DefaultFont = Font,
            DefaultFontSize = FontSize,
            TextColor = OxyColor.Parse(Palette.Ink),
            PlotAreaBorderColor = OxyColor.Parse(Palette.Grey),
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
            Padding = new OxyThickness(8, 8, 14, 8),
            Axes = { XAxis(panel), YAxis(panel) },
        };
        Trace[] points = [.. panel.Traces.Where(trace => trace.Mark == Mark.Points)];
        foreach (Trace trace in panel.Traces)
        {
            double shift = panel.Categories is not null && trace.Mark == Mark.Points
                ? CategoryWidth * (((Array.IndexOf(points, trace) + 0.5) / points.Length) - 0.5)
                : 0;
            Add(plot, trace with { X = [.. trace.X.Select(x => x + shift)] }, penOf(trace.Name), plot.Axes[1]);
        }

        return plot;
    }

    private static void Add(PlotModel plot, Trace trace, Pen pen, Axis vertical)
    {
        if (trace.Mark == Mark.Level)
        {
            plot.Annotations.Add(new LineAnnotation
            {
                Type = LineAnnotationType.Horizontal,
                Y = trace.Y[0].Value,
                Color = pen.Color,
                LineStyle = Pen.StyleOf(trace.Mark),
                StrokeThickness = 1.5,
            });
            return;
        }

        // An interval may reach below zero, where a logarithmic axis has no place.
        DataPoint Low(double x, Interval y) => new(x, Math.Max(y.Low, vertical.Minimum));
        (double X, Interval Y)[] ranges = [.. trace.X.Zip(trace.Y).Where(point => point.Second.Low < point.Second.High)];
        var main = new LineSeries { Color = pen.Color, LineStyle = Pen.StyleOf(trace.Mark), StrokeThickness = 1.8 };
        main.Points.AddRange(trace.X.Zip(trace.Y, (x, y) => new DataPoint(x, y.Value)));
        if (trace.Mark == Mark.Points)
        {
            var bars = new LineSeries { Color = pen.Color, LineStyle = LineStyle.Solid, StrokeThickness = 1.2 };
            bars.Points.AddRange(
                ranges.SelectMany(bar => new[] { Low(bar.X, bar.Y), new(bar.X, bar.Y.High), DataPoint.Undefined }));
            plot.Series.Add(bars);
            main.LineStyle = LineStyle.None;
            main.MarkerType = pen.Marker;
            main.MarkerFill = pen.Color;
            main.MarkerSize = trace.X.Length > 40 ? 2 : 3.5;
        }
        else if (ranges.Length > 0)
        {
            (double X, Interval Y)[] known = [.. trace.X.Zip(trace.Y).Where(point => point.Second.Low <= point.Second.High)];
            var band = new PolygonAnnotation
            {
                Fill = OxyColor.FromAColor(BandOpacity, pen.Color),
                StrokeThickness = 0,
                Layer = AnnotationLayer.BelowSeries,
            };
            band.Points.AddRange(known.Select(point => Low(point.X, point.Y)));
            band.Points.AddRange(known.Reverse().Select(point => new DataPoint(point.X, point.Y.High)));
            plot.Annotations.Add(band);
        }

        plot.Series.Add(main);
    }

    private static Axis XAxis(Panel panel)
    {
        IEnumerable<double> values = panel.Traces.Where(trace => trace.Mark != Mark.Level).SelectMany(trace => trace.X);
        (double, double)? range = panel.Categories is { } all ? (-0.5, all.Length - 0.5) : panel.XRange;
        Axis axis = AxisOf(panel.XLabel, panel.LogX, range ?? RangeOf(values, panel.LogX));
        axis.Position = AxisPosition.Bottom;
        axis.IntervalLength = panel.LogX ? 90 : 50;
        if (panel.Categories is { } names)
        {
            axis.MajorStep = 1;
            axis.LabelFormatter = x => names.ElementAtOrDefault((int)Math.Round(x)) ?? "";
        }
        else if (panel.Start is { } start)
        {
            axis.LabelFormatter = x => $"{start.AddDays((int)Math.Round(x)):d MMM}";
            axis.IntervalLength = 70;
        }

        return axis;
    }

    private static Axis YAxis(Panel panel)
    {
        IEnumerable<double> values = panel.Traces.SelectMany(trace => trace.Y).SelectMany(y => new[] { y.Low, y.Value, y.High });
        Axis axis = AxisOf(panel.YLabel, panel.LogY, panel.YRange ?? RangeOf(values, panel.LogY));
        axis.Position = AxisPosition.Left;
        axis.IntervalLength = panel.LogY ? 25 : 35;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.Parse(Palette.Grid);
        return axis;
    }

    private static Axis AxisOf(string label, bool isLog, (double Min, double Max) range)
    {
        Axis axis = isLog ? new LogarithmicAxis() : new LinearAxis();
        axis.Title = label == "" ? null : label;
        axis.Minimum = range.Min;
        axis.Maximum = range.Max;
        axis.MinorTickSize = 0;
        axis.MajorTickSize = 4;
        axis.AxisTitleDistance = 8;
        axis.TicklineColor = OxyColor.Parse(Palette.Grey);
        axis.LabelFormatter = value => Markdown.Number(value, "#,0.######");
        return axis;
    }

    private static (double Min, double Max) RangeOf(IEnumerable<double> values, bool isLog)
    {
        double[] scaled = [.. values.Select(value => isLog ? Math.Log(value) : value).Where(double.IsFinite).DefaultIfEmpty()];
        double min = scaled.Min();
        double max = scaled.Max();
        double room = max > min ? Padding * (max - min) : 1;
        return isLog ? (Math.Exp(min - room), Math.Exp(max + room)) : (min - room, max + room);
    }
}
