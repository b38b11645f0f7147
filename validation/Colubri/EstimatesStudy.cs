using Lazaret.Inference.ParticleFilters;
using Lazaret.Randomness;
using Lazaret.Workflows;
using MathNet.Numerics.Statistics;

namespace Lazaret.Validation.Colubri;

/// <summary>Tables 1 and 2: the paper's search on its own counts, beside a fit to the outcomes of contacts.</summary>
internal sealed class EstimatesStudy() : Study("ilm-estimates", "colubri", "Coefficients from the authors' counts and contacts.")
{
    private const int Best = 10;

    private static readonly string[] Names = ["c00", "c01", "c10", "c11"];

    private static readonly (double Mean, double Spread)[][] Published =
    [
        [(0.063, 0.036), (0.839, 0.411), (0.603, 0.346), (5.452, 1.825)],
        [(0.629, 0.216), (0.347, 0.384), (1.690, 0.538), (1.438, 0.667)],
        [(0.381, 0.120), (1.409, 0.322), (2.088, 0.901), (2.113, 1.218)],
    ];

    public override void Run(StudyContext context)
    {
        List<string[]> rows = [];
        List<Panel> panels = [];
        List<bool> agree = [];
        List<double> countErrors = [];
        List<double> contactErrors = [];
        foreach (ParameterSet set in ParameterSet.All)
        {
            double[] truth = set.Truth.Products;
            (double Mean, double Spread)[] paper = Published[set.Number - 1];
            (double Mean, double Spread)[] counts = FromCounts(context, set);
            (double Mean, double Spread)[] contacts = FromContacts(context, set);
            (double Mean, double Spread)[][] sources = [paper, counts, contacts];
            rows.AddRange(Names.Select((name, i) => (string[])
            [
                i == 0 ? $"{set.Number}" : "", name, $"{truth[i]:0.00}",
                .. sources.Select(c => $"{c[i].Mean:0.000} ± {c[i].Spread:0.000}"),
            ]));
            rows.Add(["", "a₀/a₁, b₀/b₁", Ratios(truth), .. sources.Select(c => Ratios([.. c.Select(one => one.Mean)]))]);

            IEnumerable<Interval> Relative((double Mean, double Spread)[] c) =>
                c.Select((one, i) => new Interval(one.Mean, one.Mean - one.Spread, one.Mean + one.Spread) * (1 / truth[i]));
            panels.Add(new Panel(set.Name, "", "Estimate over truth") { Categories = Names, YRange = (0, 5) }.Level(1)
                .Points("The paper", Relative(paper))
                .Points("Lazaret, counts", Relative(counts))
                .Points("Lazaret, contacts", Relative(contacts)));
            agree.AddRange(counts.Zip(paper, (ours, theirs) => Math.Abs(ours.Mean - theirs.Mean) <= theirs.Spread + ours.Spread));
            countErrors.AddRange(Relative(counts).Select(ratio => Math.Abs(ratio.Value - 1)));
            contactErrors.AddRange(Relative(contacts).Select(ratio => Math.Abs(ratio.Value - 1)));
        }

        context.Table("table", ["Set", "", "Truth", "The paper", "Lazaret, counts", "Lazaret, contacts"], rows);
        context.Figure("plot", "Each estimate over its true value", panels);
        context.Text("starts", $"{PaperModel.Search.Starts}");
        context.Text("errors", $"{countErrors.Average():0%} from counts and {contactErrors.Average():0%} from contacts");
        context.Claim(
            "Coefficients of infection from case counts (Colubri, Table 1)",
            "Twelve means ± spread",
            $"{agree.Count(holds => holds)} of {agree.Count} overlap",
            Verdicts.Of([.. agree]),
            "Each of our means ± spread overlaps the paper's");
    }

    // Eq. 31.
    private static string Ratios(double[] c) =>
        $"{((c[1] / c[3]) + (c[0] / c[2])) / 2:0.00}, {((c[2] / c[3]) + (c[0] / c[1])) / 2:0.00}";

    private static (double, double)[] FromCounts(StudyContext context, ParameterSet set)
    {
        string folder = StudyContext.Shared("data/ilm");
        SearchSettings search = PaperModel.Search with { Parallelism = context.Parallelism };
        search = context.Size(search, search with { Starts = 2, Particles = 50, Iterations = 1 });
        string[] files = [$"{folder}/set{set.Number}_cases.csv", $"{folder}/set{set.Number}_beta_table.csv"];
        var key = new { files = files.Select(StudyContext.Hash), search.Starts, search.Particles, search.Iterations };
        double[][] best = context.Cached("searches", key, () => IteratedFilter
            .FromManyStarts(PaperModel.OfSet(set.Number, folder), search, RandomKey.FromSeed(1))
            .OrderByDescending(found => found.Score.LogLikelihood).Take(Best).Select(found => found.Values).ToArray());
        return [.. Names.Select((_, i) => best.Select(values => values[i]).MeanStandardDeviation())];
    }

    private static (double, double)[] FromContacts(StudyContext context, ParameterSet set)
    {
        var request = new FitContactsRequest(set.OutcomesFile) { NoReport = true, Overwrite = true };
        Results fit = context.Job("fit-contacts", StudyContext.Hash(set.OutcomesFile), (folder, sink) =>
            FitContactsJob.Run(request with { Out = folder }, sink));
        return [.. Names.Select(name => fit["estimates"].Single(row => row.Text("parameter") == name))
            .Select(row => (row["estimate"], row["standard_error"]))];
    }
}
