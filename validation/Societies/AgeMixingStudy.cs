using Lazaret.Cli.Tests.Societies;
using Lazaret.Workflows;
using MathNet.Numerics.Statistics;

namespace Lazaret.Validation.Societies;

/// <summary>Who infects whom by age, beside who meets whom in contact surveys.</summary>
internal sealed class AgeMixingStudy() : Study("age-mixing", "society", "Infections by age beside nine contact surveys.")
{
    private static readonly Country[] Countries =
    [
        new("BEL", "Belgium"), new("DEU", "Germany"), new("FIN", "Finland"), new("GBR", "Britain"), new("ITA", "Italy"),
        new("LUX", "Luxembourg"), new("NLD", "Netherlands"), new("POL", "Poland"), new("PER", "Peru", Aim: 0.7),
    ];

    public override void Run(StudyContext context)
    {
        int people = context.Size(40_000, 2000);
        int rollouts = context.Size(10, 2);
        DataRow[] surveys = [.. DataRow.Read(StudyContext.Shared("data/demography/contacts_survey_matrices.csv.gz"))];
        Comparison[] rows = [.. Countries.Take(context.Size(Countries.Length, 1)).Select(country =>
        {
            double[] reported = DecadeMatrix.RowShares(surveys
                .Where(row => row["survey"].EndsWith(country.Code, StringComparison.Ordinal) && row["contact_age"] != "-1")
                .Select(row => (row.Number("age"), row.Number("contact_age"), row.Number("n"))));
            Matrices[] simulated = Simulate(context, country.Code, people, rollouts);
            return new Comparison(
                country,
                Interval.Mean(simulated.Select(one => Correlation.Pearson(reported, one.Whole))),
                Interval.Mean(simulated.Select(one => Correlation.Pearson(reported, one.FirstThird))));
        })];

        context.Text("size", $"{rollouts} times in a town of {people:N0}");
        context.Table("correlations", ["Survey", "The whole epidemic", "Its first third", "Aim"], rows.Select(string[] (row) =>
        [
            row.Country.Name, Markdown.BoldIf(row.Whole.Value < row.Country.Aim, $"{row.Whole:0.000}"),
            Markdown.BoldIf(row.FirstThird.Value < row.Country.Aim, $"{row.FirstThird:0.000}"), $"{row.Country.Aim}",
        ]));
        context.Claim(
            "Who infects whom, by age, follows contact surveys",
            $"{rows.Length} countries' matrices",
            $"Correlations of {rows.Min(row => row.Whole.Value):0.00} to {rows.Max(row => row.Whole.Value):0.00}",
            Verdicts.Of([.. rows.Select(row => row.Whole.Value >= row.Country.Aim)]),
            "Every country's mean correlation over the whole epidemic reaches its aim; partly, if some do");
    }

    private static Matrices[] Simulate(StudyContext context, string country, int people, int rollouts)
    {
        string scenario = $$"""
            country = "{{country}}"
            population = {{people}}
            days = 200
            seeds.exposed = 40
            output = { infections = true, people = true }
            """;
        return context.Cached("matrices", new { scenario, rollouts }, Matrices[] () =>
        {
            Results run = context.Run(Input.FromText($"{country}.toml", scenario), rollouts);
            Dictionary<string, double> ages = run["people"].ToDictionary(row => row.Text("person"), row => row["age"]);
            return [.. DataRow.Read(run.PathOf("infections.csv"))
                .Where(row => row["infector"] != "")
                .GroupBy(row => row["rollout"], row => (ages[row["infector"]], ages[row["person"]], 1.0))
                .Select(pairs => new Matrices(
                    DecadeMatrix.RowShares(pairs), DecadeMatrix.RowShares(pairs.Take(pairs.Count() / 3))))];
        });
    }

    private sealed record Country(string Code, string Name, double Aim = 0.8);

    private sealed record Matrices(double[] Whole, double[] FirstThird);

    private sealed record Comparison(Country Country, Interval Whole, Interval FirstThird);
}
