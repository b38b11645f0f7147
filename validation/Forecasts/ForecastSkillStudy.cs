using Lazaret.Diseases;
using Lazaret.Experiments;
using Lazaret.Inference.Forecasts;
using Lazaret.Workflows;
using MathNet.Numerics.Statistics;

namespace Lazaret.Validation.Forecasts;

/// <summary>Backtests of new outbreaks: the series of 2020, and epidemics in a town that nobody reacts to.</summary>
internal sealed class ForecastSkillStudy()
    : Study("forecast-skill", "forecasts", "Forecasts one and two weeks into new outbreaks.")
{
    private const string Districts = "RKI_COVID19_2020-05-11_five_districts.csv";
    private const string Countries = "owid-covid-data_five_countries.csv";
    private const string World = "time_series_covid19_confirmed_global.csv";

    private static readonly ForecastOutcome[] Cantonal =
        [ForecastOutcome.Positives, ForecastOutcome.Deaths, ForecastOutcome.Occupancy];
    private static readonly ForecastOutcome[] Events =
        [ForecastOutcome.Positives, ForecastOutcome.Admissions, ForecastOutcome.Deaths];

    private static readonly (string Name, string Label, Series[] Series)[] Groups =
    [
        ("Bern, Jura and Ticino: positives, deaths, occupancy", "Cantons",
        [
            .. Cantonal.Select(outcome => new Series("Bern", "COVID19_Fallzahlen_Kanton_BE_total.csv", null, 1_040_000, outcome)),
            .. Cantonal.Select(outcome => new Series("Jura", "COVID19_Fallzahlen_Kanton_JU_total.csv", null, 73_584, outcome)),
            .. Cantonal.Select(outcome => new Series("Ticino", "COVID19_Fallzahlen_Kanton_TI_total.csv", null, 351_491, outcome)),
        ]),
        ("New York City: positives, admissions, deaths", "New York",
            [.. Events.Select(outcome => new Series("New York", "nyc_data-by-day.csv", null, 8_340_000, outcome))]),
        ("Switzerland, Germany, Spain and the United States", "Countries",
        [
            new("Switzerland", Countries, "iso_code=CHE", 8_650_000),
            new("Germany", Countries, "iso_code=DEU", 83_800_000),
            new("Spain", Countries, "iso_code=ESP", 46_800_000),
            new("The United States", Countries, "iso_code=USA", 331_000_000),
        ]),
        ("Five German districts", "Districts",
        [
            new("Tübingen", Districts, "IdLandkreis=8416", 227_000),
            new("Kaiserslautern", Districts, "IdLandkreis=7312", 100_000),
            new("Rheingau-Taunus", Districts, "IdLandkreis=6439", 187_000),
            new("Heinsberg", Districts, "IdLandkreis=5370", 254_000),
            new("Tirschenreuth", Districts, "IdLandkreis=9377", 72_000),
        ]),
        ("Italy, Austria, Sweden, Brazil, India and King County", "Held out",
        [
            new("Italy", World, "Country/Region=Italy", 60_000_000),
            new("Austria", World, "Country/Region=Austria", 8_900_000),
            new("Sweden", World, "Country/Region=Sweden", 10_300_000),
            new("Brazil", World, "Country/Region=Brazil", 212_000_000),
            new("India", World, "Country/Region=India", 1_380_000_000),
            new("King County", "us-counties_NY_WA.csv", "county=King", 2_250_000),
        ]),
    ];

    private static readonly Town[] Towns =
    [
        new("sars-cov-2", Disease.SarsCov2, 1.5, 200),
        new("sars-cov-2", Disease.SarsCov2, 2.5, 110),
        new("influenza", Disease.Influenza, 1.4, 120),
        new("measles", Disease.Measles, 3, 200),
    ];

    public override void Run(StudyContext context)
    {
        (string Name, string Label, Skill[] Skills)[] real = [.. Groups.Skip(context.Size(0, Groups.Length - 1)).Select(group =>
            (group.Name, group.Label,
                group.Series.Take(context.Size(int.MaxValue, 1)).Select(one => Real(context, one)).ToArray()))];
        Skill[] all = [.. real.SelectMany(group => group.Skills)];
        int people = context.Size(50_000, 1000);
        Skill[] simulated = [.. Towns.Take(context.Size(Towns.Length, 1)).Select(town => Simulated(context, town, people))];
        context.Table(
            "scores",
            ["Series of 2020", "Score at one week", "At two weeks", "In the 90% interval at one; at two"],
            [
                .. real.Select(group => Cells(group.Name, group.Skills)),
                Cells($"All {all.Length}", all),
                Cells($"Four simulated towns of {people:N0} in which nobody reacts: SARS-CoV-2, influenza, measles", simulated),
            ]);
        IEnumerable<string> losses = all.SelectMany(skill => skill.Scores.Index()
            .Where(week => week.Item > 1)
            .Select(week => $"{skill.Name} at {(week.Index == 0 ? "one week" : "two weeks")} ({week.Item:0.00})"));
        context.Text("losses", string.Join("; ", losses.DefaultIfEmpty("none")));

        (string Label, Skill[] Skills)[] groups =
            [.. real.Select(group => (group.Label, group.Skills)), ("Simulated", simulated)];
        Panel PanelOf(string title, int week) => groups.Aggregate(
            new Panel(title, "Counts in the 90% interval, %", "Score over the baseline's") { YRange = (0, 1.4) },
            (panel, group) => panel.Points(
                group.Label,
                group.Skills.Select(skill => skill.Scores[week]),
                group.Skills.Select(skill => 100 * skill.Coverages[week])))
            .Level(1);
        context.Figure(
            "plot", "Each series' score against its coverage", PanelOf("One week ahead", 0), PanelOf("Two weeks ahead", 1));
    }

    private static string[] Cells(string name, Skill[] skills)
    {
        string Score(int week)
        {
            double[] scores = [.. skills.Select(skill => skill.Scores[week])];
            return $"{new Interval(scores.GeometricMean(), scores.Min(), scores.Max()):0.00}";
        }

        string Coverage(int week) => $"{skills.Average(skill => skill.Coverages[week]):0%}";
        return [name, Score(0), Score(1), $"{Coverage(0)}; {Coverage(1)}"];
    }

    private static Skill Real(StudyContext context, Series series)
    {
        string path = StudyContext.Shared($"data/cases/{series.File}");
        var settings = new ForecastSettings
        {
            Disease = "sars-cov-2",
            Outcome = series.Outcome,
            Population = series.People,
            Weeks = 2,
            Reading = new() { Where = series.Where is null ? [] : [series.Where] },
        };
        DateOnly? last = context.Size<DateOnly?>(null, new(2020, 2, 15));
        return context.Cached("series", new { series, file = StudyContext.Hash(path), last }, () =>
            Backtest(context, $"{series.Name}'s {$"{series.Outcome}".ToLowerInvariant()}", new(path, settings) { To = last }));
    }

    private static Skill Simulated(StudyContext context, Town town, int people)
    {
        int days = context.Size(town.Days, 24);
        return context.Cached("town", new { town.Preset, town.R0, days, people }, () =>
        {
            var scenario = new Scenario
            {
                Population = people,
                Country = "CH",
                Disease = town.Disease,
                R0 = town.R0,
                Days = days,
                Seeds = new() { Exposed = 20 },
                Testing = new() { SymptomaticShare = 0.3, Isolate = false },
            };
            var rows = new Simulation(scenario).Run(0).Daily
                .Select((counts, day) => new { Date = scenario.Start.AddDays(day), Cumulative = counts.CumulativePositive });
            var settings = new ForecastSettings { Disease = town.Preset, Population = people, Weeks = 2 };
            return Backtest(context, town.Preset, new(Input.FromRecords("town", rows), settings));
        });
    }

    private static Skill Backtest(StudyContext context, string name, BacktestRequest request)
    {
        Table skill = BacktestJob.Run(request with { Threads = context.Threads })["skill"];
        return new Skill(name, [.. skill.Numbers("relative_wis").Take(2)], [.. skill.Numbers("coverage_90").Take(2)]);
    }

    private sealed record Series(string Name, string File, string? Where, long People, ForecastOutcome Outcome = default);

    private sealed record Town(string Preset, Disease Disease, double R0, int Days);

    /// <summary>A series' score over the flat baseline's, and its coverage, one and two weeks ahead.</summary>
    private sealed record Skill(string Name, double[] Scores, double[] Coverages);
}
