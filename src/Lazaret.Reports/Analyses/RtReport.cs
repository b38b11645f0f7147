using Lazaret.Analysis;
using Lazaret.Reports.Charts;
using Lazaret.Reports.Pages;

namespace Lazaret.Reports.Analyses;

/// <summary>The report of <c>lazaret analyze rt</c>.</summary>
internal sealed class RtReport : IReport
{
    public const string Cori = "cori";
    public const string BettencourtRibeiro = "bettencourt-ribeiro";

    public string Kind => "rt";

    /// <summary>Estimates by day as a line with its band.</summary>
    public static Series Curve(string name, IReadOnlyList<IntervalEstimate> byDay, int color) =>
        Series.Indexed(name, [.. byDay.Select(day => day.Value)]) with
        {
            Low = [.. byDay.Select(day => day.Low)],
            High = [.. byDay.Select(day => day.High)],
            ColorIndex = color,
        };

    public static Series[] Curves(IntervalEstimate[] cori, IntervalEstimate[] bettencourtRibeiro) =>
        [Curve("Cori et al.", cori, 0), Curve("Bettencourt and Ribeiro", bettencourtRibeiro, 1)];

    /// <summary>An axis that the wild values and wide intervals of the first days do not stretch.</summary>
    public static Axis Fitting(IEnumerable<Series> curves)
    {
        double[] values = [.. curves.SelectMany(curve => curve.Y).Where(double.IsFinite).DefaultIfEmpty().Order()];
        double top = Math.Min(1.15 * values[^1], 1.6 * values[(int)(0.97 * values.Length)]);
        return new Axis("Reproduction number") { Mark = 1, Range = (0, Math.Max(2, top)) };
    }

    /// <summary>The latest estimate in words.</summary>
    public static string Finding(IntervalEstimate[] days, DateOnly? start, int firstDay) =>
        Array.FindLastIndex(days, day => !double.IsNaN(day.Value)) is >= 0 and int last && days[last] is var r
            ? $"By {Words.Day(start, firstDay + last)}, a case led to {Words.Number(r.Value)} new cases "
                + $"(95% interval {Words.Range(r)}), so "
                + (r.Low > 1 ? "the reported epidemic was growing." : r.High < 1 ? "the reported epidemic was shrinking."
                    : "the cases do not show whether the epidemic was growing or shrinking.")
            : "There are too few cases to estimate the reproduction number.";

    public ReportPage Build(ResultFiles files)
    {
        ResultRows table = files.Read("rt");
        IntervalEstimate[] Of(string method) => table.Where("method", method).Estimates("estimate", "low", "high");
        IntervalEstimate[] cori = Of(Cori), bayes = Of(BettencourtRibeiro);
        double[] cases = table.Where("method", Cori).Numbers("cases");
        DateOnly? start = files.Find("start") is null ? null : files.Date("start");
        double[] days = table.Where("method", Cori).Numbers("day");
        int firstDay = (int)days.FirstOrDefault();
        Axis time = start is { } zero ? Axis.Dates(zero) : "Day";
        int last = Array.FindLastIndex(cori, day => !double.IsNaN(day.Value));
        var page = new ReportPage("The reproduction number over time")
        {
            Subtitle = $"{files.Text("source")}{(files.Text("where") is { Length: > 0 } where ? $" ({where})" : "")} · "
                + $"{Words.Count(Sum(cases), "case")} from {Words.Period(start, firstDay, firstDay + days.Length - 1)}",
            Finding = Finding(cori, start, firstDay),
            Caution = "These are estimates from a model. "
                + "Reported cases lag infections by a week or more, and a change in testing looks like a change "
                + "in transmission. The intervals take the serial interval as "
                + $"known: {Words.Number(files.Number("serial_interval_days"))} days, "
                + $"with a standard deviation of {Words.Number(files.Number("serial_interval_sd_days"))}.",
        };
        Series[] curves = [.. Curves(cori, bayes).Select(curve => curve with { X = days })];
        Section section = page.Section("Cases and their growth");
        if (last >= 0)
        {
            page.KeyFigures.AddRange(curves.Select(curve =>
                KeyFigure.Of($"R by {curve.Name}", new(curve.Y[last], curve.Low![last], curve.High![last]))));
            section.Add(new LineChart("Reproduction number", time, Fitting(curves), curves)
            {
                Wide = true,
                Caption = "Above the dotted line the epidemic grows. "
                    + $"Each day's estimate covers the {Words.Count(files.Number("window_days"), "day")} up to it. "
                    + "Bands are 95% intervals, and gaps are days with too few cases.",
            });
        }

        page.KeyFigures.Add(new KeyFigure("Cases in the last 7 days", Words.Number(Sum(cases.TakeLast(7))),
            $"{Words.Number(Sum(cases.SkipLast(7).TakeLast(7)))} in the 7 before"));
        var reported = new Series("Cases", days, cases) { Style = SeriesStyle.Columns };
        section.Add(new LineChart("Reported cases", time, Axis.Counts("Cases a day"), [reported]) { Wide = true });
        return page;
    }

    // A day without a count is NaN.
    private static double Sum(IEnumerable<double> cases) => cases.Where(double.IsFinite).Sum();
}
