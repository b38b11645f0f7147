using Lazaret.Reports.Charts;
using Lazaret.Reports.Pages;

namespace Lazaret.Reports.Runs;

/// <summary>Infections by variant over time, and each variant's toll.</summary>
internal sealed class VariantSection : IRunSection
{
    private const int Week = 7;

    public int Order => 28;

    public void AddTo(ReportPage page, ResultFiles files)
    {
        RunResults run = RunResults.Of(files);
        ResultRows? table = files.Has("variants") ? files.Read("variants") : null;
        if (table is null || run.Charted.FirstOrDefault(arm => table.Where("arm", arm.Name).Count > 0) is not { } shown)
        {
            return;
        }

        // In the order of their arrival.
        string[] variants = [.. table
            .GroupBy("variant")
            .OrderBy(variant => variant.Rows.Numbers("day").Min())
            .Select(variant => variant.Key)];
        double[][] Daily(ArmResults arm) =>
            [.. variants.Select(variant => table.Where("arm", arm.Name).Where("variant", variant).ByDay("infected", arm.Days))];
        LineChart? Chart(ArmResults arm, string title, Axis axis, double[][] values, SeriesStyle style)
        {
            IEnumerable<Series> curves = variants.Zip(values, (name, days) => Series.Indexed(name, days) with { Style = style });
            bool hasCases = table.Where("arm", arm.Name).Count > 0;
            return hasCases ? new LineChart(title, Axis.Dates(arm.Start), axis, [.. curves]) : null;
        }

        var share = new Axis("Share of a week's new infections") { Percent = true, Range = (-0.02, 1.02) };
        static string[] Row(string arm, string variant, ResultRows rows) =>
        [
            arm,
            variant,
            Words.Number(rows.Sum("infected")),
            Words.Number(rows.Sum("hospitalized")),
            Words.Number(rows.Sum("dead")),
        ];
        Axis perDay = Axis.Counts("Infections a day");
        page.Section("Variants", Finding(run, shown, variants, Shares(Daily(shown))))
            .Choice(run.ForEachCharted(arm => Chart(arm, "New infections by variant", perDay, Daily(arm), SeriesStyle.Stacked)))
            .Choice(run.ForEachCharted(arm => Chart(arm, "Each variant's share", share, Shares(Daily(arm)), SeriesStyle.Line)))
            .Table(
                ["Arm", "Variant", "Infections", "Admissions", "Deaths"],
                from arm in run.Charted
                from variant in table.Where("arm", arm.Name).GroupBy("variant")
                select Row(arm.Name, variant.Key, variant.Rows),
                "Means over rollouts.");
    }

    // Over the week around each day, because single days are noisy once infections are few.
    private static double[][] Shares(double[][] daily)
    {
        static double WeekAround(double[] own, int day) => own.Take(Math.Max(0, day - (Week / 2))..(day + (Week / 2) + 1)).Sum();
        double[][] weekly = [.. daily.Select(own => own.Select((_, day) => WeekAround(own, day)).ToArray())];
        double ShareOf(double infected, int day) => infected / weekly.Sum(variant => variant[day]);
        return [.. weekly.Select(own => own.Select(ShareOf).ToArray())];
    }

    // A variant has taken over once it causes most infections for more than a week on end, which its seeds alone cannot do.
    private static string Finding(RunResults run, ArmResults arm, string[] variants, double[][] shares)
    {
        int Takeover(double[] own) =>
            Enumerable.Range(0, Math.Max(0, arm.Days - Week))
                .FirstOrDefault(day => own[day..(day + Week + 1)].All(share => share > 0.5), -1);
        string[] takeovers = [.. variants
            .Zip(shares.Select(Takeover))
            .Skip(1)
            .Where(variant => variant.Second >= 0)
            .Select(variant => $"{Words.Quoted(variant.First)} from {Words.Day(arm.Start, variant.Second)}")];
        return takeovers.Length == 0 ? $"{run.Opening("No", arm)} variant takes over from {Words.Quoted(variants[0])}."
            : $"{run.Opening("Most", arm)} new infections are caused by {Words.List(takeovers)}.";
    }
}
