using Lazaret.Experiments;
using Lazaret.Risk.Ensemble;

namespace Lazaret.Analysis.Scoring;

/// <summary>
/// Sets risks against the truth, for one rollout's rows of <c>scores.csv</c>, <c>roc.csv</c>,
/// <c>reliability.csv</c> and <c>learnt.csv</c>.
/// </summary>
internal sealed class Scoreboard(double threshold)
{
    private const double PaperShare = 0.08;
    private const string Method = "method";

    private static readonly double[] FlaggedShares =
    [
        0, 0.001, 0.002, 0.005,
        .. Enumerable.Range(1, 10).Select(i => i / 100.0),
        0.12, 0.15, 0.2, 0.25,
        .. Enumerable.Range(3, 8).Select(i => i / 10.0),
    ];

    // Most risks are tiny, so the bins are narrow at the bottom.
    private static readonly double[] BinEdges = [0, 0.001, 0.003, 0.01, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.45, 0.6, 0.8, 1];

    private readonly List<Row> scores = [], curves = [], bins = [], learnt = [];

    public void Add(int day, string method, ReadOnlySpan<float> risk, ReadOnlySpan<bool> infectious)
    {
        var curve = new RocCurve(risk, infectious);
        var binned = new (double People, double Expected, double Infectious)[BinEdges.Length - 1];
        double flagged = 0, found = 0, squaredError = 0;
        for (int person = 0; person < risk.Length; person++)
        {
            double score = risk[person];
            int truth = infectious[person] ? 1 : 0;
            int edge = Array.BinarySearch(BinEdges, score);
            ref var bin = ref binned[Math.Min(edge < 0 ? ~edge - 1 : edge, binned.Length - 1)];
            bin = (bin.People + 1, bin.Expected + score, bin.Infectious + truth);
            flagged += score > threshold ? 1 : 0;
            found += score > threshold ? truth : 0;
            squaredError += (score - truth) * (score - truth);
        }

        scores.Add(new Row(
            day,
            method,
            curve.TruePositiveRate(PaperShare),
            curve.Auc,
            squaredError / risk.Length,
            (double)curve.Infectious / risk.Length,
            binned.Sum(bin => bin.Expected) / risk.Length,
            flagged / risk.Length,
            found / curve.Infectious));
        curves.AddRange(FlaggedShares.Select(share => new Row(day, method, share, curve.TruePositiveRate(share))));
        for (int i = 0; i < binned.Length; i++)
        {
            var bin = binned[i];
            if (bin.People > 0)
            {
                bins.Add(new Row(day, method, BinEdges[i], BinEdges[i + 1], bin.People, bin.Expected, bin.Infectious));
            }
        }
    }

    public void Add(int day, LearntParameter belief) =>
        learnt.Add(new Row(day, belief.Name, belief.Truth, belief.Mean, belief.Low, belief.High, belief.Spread));

    public IEnumerable<ResultTable> Tables()
    {
        if (scores.Count > 0)
        {
            yield return Table(
                "scores", scores, Method,
                "tpr_at_8pct", "auc", "brier", "prevalence", "mean_risk", "flagged_share", "tpr_flagged");
            yield return Table("roc", curves, Method, "flagged_share", "tpr");
            yield return Table("reliability", bins, Method, "risk_from", "risk_to", "people", "expected", "infectious");
        }

        if (learnt.Count > 0)
        {
            yield return Table("learnt", learnt, "parameter", "truth", "mean", "low", "high", "spread");
        }
    }

    private static ResultTable Table(string name, List<Row> rows, string label, params string[] columns) => new(
        name,
        [
            new ResultColumn("day", [.. rows.Select(row => (double)row.Day)]),
            new ResultColumn(label, [.. rows.Select(row => row.Label)]),
            .. columns.Select((column, i) => new ResultColumn(column, [.. rows.Select(row => Math.Round(row.Values[i], 8))])),
        ]);

    private sealed record Row(int Day, string Label, params double[] Values);
}
