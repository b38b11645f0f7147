using Lazaret.Experiments;
using MathNet.Numerics.Statistics;

namespace Lazaret.Validation.Lorch;

/// <summary>Appendix J of the 2020 paper: ranking sites by the visits of those positives who share them.</summary>
internal sealed class NarrowcastingStudy() : Study("narrowcasting", "lorch", "Narrowcasting when only some take part.")
{
    private const int RankedSites = 100;

    private static readonly double[] Adoptions = [1, 0.5, 0.25, 0.1];

    // The lengths of list that narrowcasting.csv begins with.
    private static readonly double[] Lists = [1, 2, 5, 10, 20, 50, 100];

    public override void Run(StudyContext context)
    {
        TownFit fit = EarlyFitsStudy.Tuebingen(context.Of<EarlyFitsStudy>());
        int rollouts = context.Size(200, 2);
        var arms = new Arms(
            context, fit.Scenario.WithOptions(["analysis.narrowcasting={ from = 2020-03-16, to = 2020-03-29 }"]), rollouts);
        Listing[][] runs = [.. Adoptions.Select(share => arms.Run(Listing.Of, $"analysis.narrowcasting_adoption={share}"))];

        static double MeanAt(Listing[] run, string site) => run.Average(listing => listing.Exposures.GetValueOrDefault(site));
        string[] ranked = [.. runs[0].SelectMany(listing => listing.Exposures.Keys).Distinct()
            .OrderByDescending(site => MeanAt(runs[0], site))];
        double RankCorrelation(Listing[] run, int sites = RankedSites) => Correlation.Spearman(
            ranked.Take(sites).Select(site => MeanAt(run, site)), ranked.Take(sites).Select(site => MeanAt(runs[0], site)));
        static double[] Totals(Listing[] run) => [.. run.Select(listing => listing.Exposures.Values.Sum())];
        static Interval Found(Listing[] run, int list, bool atBest = false) => Interval.Ratio(
            [.. run.Select(listing => (atBest ? listing.Best : listing.Found)[list])], [.. run.Select(listing => listing.All)]);

        int ten = Array.IndexOf(Lists, 10);
        context.Text("size", $"{fit.People:N0} people, {rollouts} rollouts");
        context.Table(
            "table",
            [
                "Taking part", "Rank correlation, all sites", $"The first {RankedSites}", "Exposure over that with all",
                "Infections at the first 10 sites",
            ],
            [
                .. Adoptions.Zip(runs, (share, run) => new[]
                {
                    $"{share:0%}", $"{RankCorrelation(run, ranked.Length):0.00}", $"{RankCorrelation(run):0.00}",
                    $"{Interval.Ratio(Totals(run), Totals(runs[0])):0.00}",
                    $"{Found(run, ten):0%}",
                }),
                ["The true hotspots", "", "", "", $"{Found(runs[0], ten, atBest: true):0%}"],
            ]);
        Panel panel = new Panel("", "Sites on the list", "Infections at sites found, %") { LogX = true }
            .Dashed("The true hotspots", Lists.Select((_, list) => 100 * Found(runs[0], list, atBest: true).Value), Lists);
        context.Figure("found", "The share of infections at listed sites, by adoption", Adoptions.Zip(runs).Aggregate(
            panel,
            (drawn, arm) =>
                drawn.Line($"{arm.First:0%} take part", Lists.Select((_, list) => Found(arm.Second, list) * 100), Lists)));

        Listing[] quarter = runs[Array.IndexOf(Adoptions, 0.25)];
        context.Claim(
            "Narrowcasting ranks sites alike at any adoption, in expectation (Lorch 2020)",
            "The same ranking",
            $"Rank correlation at 25%: {RankCorrelation(quarter, ranked.Length):0.00}, "
            + $"or {RankCorrelation(quarter):0.00} among the first {RankedSites}",
            Verdicts.Of(RankCorrelation(quarter) >= 0.9, Math.Abs((Totals(quarter).Sum() / Totals(runs[0]).Sum()) - 1) <= 0.1),
            $"At 25%, the rank correlation among the first {RankedSites} sites is at least 0.9, "
            + "and the corrected exposure is within a tenth");
    }

    /// <summary>One rollout's exposures per hour by site, and the infections on its lists and on the best ones.</summary>
    private sealed record Listing(Dictionary<string, double> Exposures, double[] Found, double[] Best, double All)
    {
        public static Listing Of(RolloutResult result) => new(
            result.Tables.Single(table => table.Name == "sites").Columns[0].Texts!
                .Zip(Rollout.Column(result, "sites", "exposures_per_hour")).ToDictionary(),
            Rollout.Column(result, "narrowcasting", "infections_found"),
            Rollout.Column(result, "narrowcasting", "infections_best"),
            Rollout.Column(result, "narrowcasting", "infections_all")[0]);
    }
}
