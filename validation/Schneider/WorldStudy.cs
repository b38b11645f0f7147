using Lazaret.Formats;
using Lazaret.Formats.Cases;

namespace Lazaret.Validation.Schneider;

/// <summary>The surrogate world beside two other programs, and beside New York (the paper's Figures 2 and S8).</summary>
internal sealed class WorldStudy() : Study("network-world", "schneider", "The network world, and New York's first wave.")
{
    // The population that the paper scales by, and the undercount of infections that its figure assumes.
    private const double NewYorkers = 8.34e6;
    private const double Undercount = 10;
    private const int Week = 7;

    private static readonly DateOnly Start = new(2020, 3, 5);

    public override void Run(StudyContext context)
    {
        BesideOtherPrograms(context);
        BesideNewYork(context);
    }

    private static void BesideOtherPrograms(StudyContext context)
    {
        Trial trial = new Trial(context) { Rollouts = 40 }.With("days=57");
        Results free = trial.Run();
        Results lockdown = trial.Lockdown().Run();
        static string Total(Results run, string column, int day) => run.Curve(column, Outcomes.Per)[day - 1].Cell();
        static string Until(Results run, int day) => $"{Total(run, "cumulative_infected", day)} / {Total(run, "dead", day)}";
        static string[] Ours(string name, Results run) =>
            [name, "Lazaret", Until(run, 35), Until(run, 56), run.PerHead("peak_infectious").Cell()];
        context.Text("size", free.Size());
        context.Table(
            "programs",
            ["Run", "Program", "Day 35", "Day 56", "Peak infectious"],
            [
                Ours("Free", free),
                ["", "Independent implementation, mean of 10", "42,582 / 218", "61,805 / 606", "7,388"],
                ["", "Authors' code, two seeds", "48,180 / 265; 43,102 / 184", "62,313 / 520", "7,097; 7,433"],
                Ours("Lockdown from day 20", lockdown),
                ["", "Independent implementation, mean of 10", "18,971 / 142", "24,852 / 231", "2,683"],
                ["", "Authors' code, two seeds", "20,669 / 143; 30,397 / 316", "27,123 / 265; 35,097 / 387", "2,692; 4,945"],
            ]);
    }

    private static void BesideNewYork(StudyContext context)
    {
        // The city's file ends on 30 June.
        Trial trial = new Trial(context) { AtPaperSize = true, Rollouts = 20 }.With("days=118");
        Results free = trial.Run();
        Results lockdown = trial.Lockdown().Run();
        int days = free.Daily("dead").Length;
        (string Name, string Column, string Metric, double[] Reported)[] series =
        [
            ("Deaths", "dead", "dead", Reported("DEATH_COUNT", days, 1)),
            ("Admissions", "cumulative_hospitalized", "hospitalized", Reported("HOSPITALIZED_COUNT", days, 1)),
            ("Infections", "cumulative_infected", "infected", Reported("CASE_COUNT", days, Undercount)),
        ];
        static double[] Daily(Results run, string column) =>
            Smoothed([.. run.Curve(column, Outcomes.Per).Select(day => day.Value)]);
        static string PeakOf(double[] daily) => $"{daily.Max():N1} on {Start.AddDays(Array.IndexOf(daily, daily.Max())):d MMMM}";
        context.Text("city-size", free.Size());
        context.Table(
            "city",
            ["Per 100,000", "New York", "Lockdown", "No lockdown", "New York's daily peak", "The lockdown's"],
            series.Select(one => new[]
            {
                one.Name,
                $"{one.Reported[^1]:N0}",
                lockdown.PerHead(one.Metric).Cell(),
                free.PerHead(one.Metric).Cell(),
                PeakOf(Smoothed(one.Reported)),
                PeakOf(Daily(lockdown, one.Column)),
            }));
        context.Figure("city-curves", "Daily deaths, admissions and infections, simulated and in New York", series.Select(one =>
            new Panel(one.Name, "", "A day, per 100,000") { Start = Start }
                .Line("Lockdown", Daily(lockdown, one.Column))
                .Line("No lockdown", Daily(free, one.Column))
                .Dashed("New York", Smoothed(one.Reported))));

        double[] ratios = [.. series[..2].Select(one => lockdown.PerHead(one.Metric).Average() / one.Reported[^1])];
        context.Claim(
            "With a lockdown, the network gives New York's deaths and admissions (Schneider)",
            "Close",
            $"{ratios[0]:0.00} and {ratios[1]:0.00} times the city's",
            Verdicts.Of([.. ratios.Select(ratio => ratio is >= 0.8 and <= 1.25)]),
            "Each total is 0.8 to 1.25 times the reported one");
    }

    // The city's total since the start at the end of each day, per 100,000.
    private static double[] Reported(string column, int days, double factor)
    {
        Source file = Source.OfFile(StudyContext.Shared("data/cases/nyc_data-by-day.csv"));
        Dictionary<DateOnly, double> totals = CaseFile.Read(file, new CaseOptions { Column = column }).Reports
            .ToDictionary(report => report.Last, report => report.Cumulative);
        double scale = factor * Outcomes.Per / NewYorkers;
        return [.. Enumerable.Range(0, days).Select(day => scale * (totals[Start.AddDays(day)] - totals[Start.AddDays(-1)]))];
    }

    // New counts a day, as the mean of the week around it.
    private static double[] Smoothed(double[] totals) => [.. Enumerable.Range(0, totals.Length).Select(day =>
    {
        int before = Math.Max(0, day - (Week / 2) - 1);
        int last = Math.Min(totals.Length - 1, day + (Week / 2));
        return (totals[last] - totals[before]) / (last - before);
    })];
}
