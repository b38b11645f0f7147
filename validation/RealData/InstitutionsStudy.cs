using Lazaret.Diseases;
using Lazaret.Experiments;
using Lazaret.Inference;
using Lazaret.Policies;
using Lazaret.Randomness;
using Lazaret.Regions;

namespace Lazaret.Validation.RealData;

/// <summary>Simulated outbreaks beside published ones, and beside those of Reed and Frost's model.</summary>
internal sealed class InstitutionsStudy() : Study("institutions", "real-data", "Outbreaks in schools and care homes.")
{
    private const string Rival = "Reed and Frost";

    // The share of people whom one and two doses of measles vaccine leave open.
    private const double OpenAfterOne = 0.07, OpenAfterTwo = 0.03;

    public override void Run(StudyContext context)
    {
        int rollouts = context.Size(2000, 10);
        IEnumerable<DataRow> Rows(string file) =>
            DataRow.Read(StudyContext.Shared($"data/settings/{file}")).Take(context.Size(int.MaxValue, 1));
        Outbreak[] schools = [.. Rows("measles_school_outbreaks.csv").Select(row => InSchool(context, row, rollouts))];
        Outbreak[] homes =
            [.. Rows("care_homes_bc_2020.csv")
                .OrderBy(row => row.Number("capacity"))
                .Select(row => InCareHome(context, row, rollouts))];
        context.Text("rollouts", $"{rollouts:N0}");
        Show(context, "schools", ["School", "Pupils", "Open to infection"], ["Lazaret", Rival], schools);
        Show(context, "homes", ["Beds"], ["Isolation alone", "With control", Rival], homes);
        Claim(context, "Sizes of measles outbreaks in schools, with nothing fitted", schools, model: 0);
        Claim(context, "Sizes of COVID-19 outbreaks in care homes, with isolation alone", homes, model: 0);
        Claim(context, "The same, if the first case halves transmission", homes, model: 1);
    }

    private static void Show(StudyContext context, string name, string[] columns, string[] models, Outbreak[] outbreaks)
    {
        string[] Tally(string label, Func<Interval, int, bool> counts) =>
        [
            label, .. columns.Select(_ => ""),
            .. models.Select((_, model) =>
                $"{outbreaks.Count(one => counts(one.Sizes[model], one.Cases))} of {outbreaks.Length}"),
        ];
        context.Table(name, [.. columns, "Cases", .. models],
        [
            .. outbreaks.Select(string[] (one) => [.. one.Cells, $"{one.Cases}", .. one.Sizes.Select(size => $"{size:0}")]),
            Tally("**In the range**", (size, cases) => size.Holds(cases)),
            Tally("**Above it**", (size, cases) => cases > size.High),
            Tally("**Below the median**", (size, cases) => cases < size.Value),
        ]);

        var panel = new Panel("", outbreaks[0].Cells.Length > 1 ? "Pupils" : "Beds", "Cases")
        {
            LogY = true,
            Categories = [.. outbreaks.Select(one => $"{one.People}")],
        };
        context.Figure($"{name}-plot", "Published cases beside the simulated medians and 90% ranges", models.Index()
            .Aggregate(panel, (drawn, model) => drawn.Points(model.Item, outbreaks.Select(one => one.Sizes[model.Index])))
            .Points("Published", outbreaks.Select(one => (double)one.Cases)));
    }

    private static void Claim(StudyContext context, string claim, Outbreak[] outbreaks, int model)
    {
        int held = outbreaks.Count(one => one.Sizes[model].Holds(one.Cases));
        int below = outbreaks.Count(one => one.Cases < one.Sizes[model].Value);
        bool isCentred = Interval.Share(below, outbreaks.Length).Holds(0.5);
        context.Claim(
            claim,
            $"{outbreaks.Length} outbreaks of {outbreaks.Min(one => one.Cases)} to {outbreaks.Max(one => one.Cases)} cases",
            $"{held} in the 90% range, {below} below the median",
            Interval.Share(held, outbreaks.Length).High < 0.9 ? Verdict.Differs : isCentred ? Verdict.Agrees : Verdict.Partly,
            "The 95% interval of the share in the range reaches 90%, and that of the share below the median holds 50%; "
                + "partly, if only the first is so");
    }

    private static Outbreak InSchool(StudyContext context, DataRow row, int rollouts)
    {
        double Share(string column) => row[column] == "" ? 0 : row.Number(column) / 100;
        int pupils = (int)row.Number("students");

        // Where only those without a record are counted, the rest are taken to have one dose.
        double twice = Share("pct_two_doses");
        double atLeastOnce = row["pct_no_record"] == "" ? twice + Share("pct_one_dose") : 1 - Share("pct_no_record");
        double open = 1 - atLeastOnce + (OpenAfterOne * (atLeastOnce - twice)) + (OpenAfterTwo * twice);
        double[][] sizes = context.Cached("school", new { pupils, atLeastOnce, twice, open, rollouts }, double[][] () =>
        [
            Sizes(context, School(pupils, atLeastOnce, twice), "infected", rollouts),
            ReedFrost((int)(open * pupils), Disease.Measles.TypicalR0 / pupils, rollouts),
        ]);
        string[] cells = [$"{row["place"]}, {row["year"]}", $"{pupils:N0}", $"{open:0%}"];
        return new Outbreak(cells, pupils, (int)row.Number("total_cases"), Spreads(sizes, smallest: 2));
    }

    private static Outbreak InCareHome(StudyContext context, DataRow row, int rollouts)
    {
        int beds = (int)row.Number("capacity");
        int people = (int)(1.8 * beds);
        Scenario home = CareHome(beds);
        Scenario controlled = home with
        {
            Measures = [new ReduceTransmission { By = 0.5, WhenIncidence = new() { Above = 0, MinDays = 28 } }],
        };
        double[][] sizes = context.Cached("home", new { beds, rollouts }, double[][] () =>
        [
            Sizes(context, home, "positive", rollouts),
            Sizes(context, controlled, "positive", rollouts),
            ReedFrost(people, Disease.SarsCov2.TypicalR0 / people, rollouts),
        ]);
        return new Outbreak([$"{beds}"], beds, (int)row.Number("cases"), Spreads(sizes, smallest: 3));
    }

    private static Scenario School(int pupils, double atLeastOnce, double twice) => new()
    {
        Institution = new() { Kind = InstitutionKind.School, Pupils = pupils, Staff = 0, MinAge = 12, MaxAge = 17 },
        Disease = Disease.Measles,
        Days = 270,
        Seeds = new() { Exposed = 1 },
        Measures = [new StayHomeWhenIll()],
        PriorVaccination =
        [
            new() { Coverage = atLeastOnce, AgainstInfection = 1 - OpenAfterOne, AllOrNothing = true },
            new() { Coverage = twice, AgainstInfection = 1 - OpenAfterTwo, AllOrNothing = true },
        ],
    };

    private static Scenario CareHome(int beds) => new()
    {
        Institution = new() { Kind = InstitutionKind.CareHome, Residents = beds },
        Days = 150,
        Seeds = new() { Exposed = 1 },
        Testing = new() { DelayHours = 24 },
    };

    private static double[] Sizes(StudyContext context, Scenario scenario, string metric, int rollouts)
    {
        var simulation = new Simulation(scenario);
        return context.Parallelism.Map(rollouts, rollout => simulation.Run(rollout, new() { CountsOnly = true }).Metrics[metric]);
    }

    // Everyone meets everyone, and nothing is done.
    private static double[] ReedFrost(int open, double hazard, int count) => [.. Enumerable.Range(0, count).Select(rollout =>
    {
        RandomStream random = RandomKey.FromSeed(rollout).Stream();
        int left = open - 1;
        for (int cases = 1; cases > 0; left -= cases)
        {
            cases = random.Binomial(left, 1 - Math.Exp(-hazard * cases));
        }

        return (double)(open - left);
    })];

    // No outbreak below the smallest was published, so simulated ones of that size are left out too.
    private static Interval[] Spreads(double[][] sizes, int smallest) =>
        [.. sizes.Select(model => Interval.Spread(model.Where(size => size >= smallest)))];

    /// <summary>A published outbreak, with each model's median size and 90% range.</summary>
    private sealed record Outbreak(string[] Cells, int People, int Cases, Interval[] Sizes);
}
