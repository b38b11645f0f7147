using static Lazaret.Validation.Lorch.TownFit;

namespace Lazaret.Validation.Lorch;

/// <summary>The calibrations of the 2021 paper, and Bern's again with the lockdown's strength free.</summary>
internal sealed class TownFitsStudy() : Study("town-fits", "lorch", "Both rates of six towns, fitted to their reported cases.")
{
    // Name, scenario, and β and ξ from the 2021 paper's Table 4, with the least error in the authors' logs.
    private static readonly (string Town, string Scenario, string Rates, double Error)[] Towns =
    [
        ("Bern", "../shared/scenarios/bern-calibration.toml", "0.0337, 0.0038", 18.0),
        ("Tübingen", PathOf("tuebingen"), "0.0402, 0.0664", 31.6),
        ("Jura", PathOf("jura"), "0.0131, 0.0080", 14.5),
        ("Kaiserslautern", PathOf("kaiserslautern"), "0.0279, 0.0061", double.NaN),
        ("Rheingau-Taunus", PathOf("rheingau-taunus"), "0.0010, 0.0500", double.NaN),
        ("Locarno", PathOf("locarno"), "–", double.NaN),
    ];

    public static TownFit Bern(StudyContext context) => Of(context, Towns[0].Scenario);

    public static TownFit BernFree(StudyContext context) => Of(context, PathOf("bern-free"));

    public override void Run(StudyContext context)
    {
        TownFit[] fits = [.. Towns.Select(town => Of(context, town.Scenario))];
        TownFit bernFree = BernFree(context);

        context.Table(
            "rates",
            ["Town", "People", "β", "ξ", "Error", "The paper's β, ξ", "Its error"],
            Towns.Zip(fits, (town, fit) => new[]
            {
                town.Town, $"{fit.People:N0}", fit.Cell(SiteRate), fit.Cell(HouseholdRate), $"{fit.Error:0.0}", town.Rates,
                Markdown.Number(town.Error, "0.0"),
            }));
        context.Figure("curves", "Reported and fitted positives", Towns.Zip(fits, (town, fit) => fit.Plot(town.Town)));

        (string Name, TownFit Fit)[] both = [("Fixed", fits[0]), ("Free", bernFree)];
        context.Table(
            "free",
            ["Lockdown", "β", "ξ", "Visits skipped", "Error", "Best fit within the intervals"],
            both.Select(row => new[]
            {
                row.Name, row.Fit.Cell(SiteRate), row.Fit.Cell(HouseholdRate), row.Fit.Cell(Strength), $"{row.Fit.Error:0.0}",
                row.Fit.AgreesWithPosterior ? "yes" : "no",
            }));
        context.Figure(
            "posteriors",
            "Draws from Bern's posterior and the best fit, with the lockdown's strength fixed and free",
            Ridge("Fixed", fits[0], HouseholdRate, "ξ per hour"),
            Ridge("Free", bernFree, HouseholdRate, "ξ per hour"),
            Ridge("Free", bernFree, Strength, "Visits skipped"));
        context.Figure("households", "The error of each of Tübingen's evaluations against its ξ", Plateau(fits[1]));

        int[] logged = [0, 1, 2];
        context.Claim(
            "Two rates fit the cases of Bern, Tübingen and Jura (Lorch 2021)",
            $"Errors of {string.Join(", ", logged.Select(town => $"{Towns[town].Error:0}"))} cases",
            string.Join(", ", logged.Select(town => $"{fits[town].Error:0}")),
            Verdicts.Of([.. logged.Select(town => fits[town].Error <= 1.25 * Towns[town].Error)]),
            "Each error is at most a quarter above the best in the authors' logs");
    }

    // The evaluations that came within twice the least error.
    private static Panel Plateau(TownFit fit)
    {
        Row[] all = fit.Results["evaluations"];
        Row[] near = [.. all.Where(point => point["rmse"] <= 2 * all.Min(other => other["rmse"]))];
        return new Panel("Tübingen's best evaluations", "ξ per hour", "Error in cases") { LogX = true }
            .Points("", near.Select(point => point["rmse"]), near.Select(point => point[HouseholdRate]));
    }

    private static Panel Ridge(string title, TownFit fit, string other, string label)
    {
        Row[] draws = File.Exists(fit.Results.PathOf("posterior.csv")) ? [.. fit.Results["posterior"].Take(300)] : [];
        return new Panel(title, "β per hour", label)
            .Points("Posterior", draws.Select(draw => draw[other]), draws.Select(draw => draw[SiteRate]))
            .Points("Best fit", [fit.Best(other)], [fit.Best(SiteRate)]);
    }
}
