using Lazaret.Workflows;
using MathNet.Numerics.Distributions;

namespace Lazaret.Validation.RealData;

internal sealed class OffspringStudy() : Study("offspring", "real-data", "Superspreading in Hong Kong's clusters of 2020.")
{
    // Adam et al. (2020).
    private static readonly double[] Published = [0.58, 0.43];

    public override void Run(StudyContext context)
    {
        JobResult result = AnalyzeOffspringJob.Run(new(StudyContext.Shared("data/outbreaks/hong_kong_2020_offspring.csv")));
        Interval[] fits =
            [.. Row.AllOf(result["estimates"]).Select(row => new Interval(row["estimate"], row["low"], row["high"]))];
        Row[] counts = Row.AllOf(result["offspring"]);
        int cases = (int)counts.Sum(row => row["count"]);
        (double r, double k) = (fits[0].Value, fits[1].Value);
        context.Table("fit", [$"Of {cases} cases", "Published", "Lazaret"],
        [
            ["Mean secondary cases, r", $"{Published[0]}", $"{fits[0]:0.000}"],
            ["Dispersion, k", $"{Published[1]}", $"{fits[1]:0.000}"],
        ]);

        int[] sizes = [.. Enumerable.Range(0, (int)counts[^1]["secondary_cases"] + 1)];
        context.Figure(
            "plot",
            "The share of cases by their number of secondary cases, with the negative binomial and Poisson fits",
            new Panel("", "Secondary cases", "Share of cases") { LogY = true, YRange = (0.0001, 1) }
                .Points(
                    "Hong Kong",
                    counts.Select(row => Interval.Share((int)row["count"], cases)),
                    counts.Select(row => row["secondary_cases"]))
                .Line("Negative binomial", sizes.Select(size => NegativeBinomial.PMF(k, k / (k + r), size)))
                .Dashed("Poisson", sizes.Select(size => Poisson.PMF(r, size))));
        context.Claim(
            "Superspreading in Hong Kong, 2020",
            $"r = {Published[0]}, k = {Published[1]}",
            $"r = {r:0.00}, k = {k:0.00}",
            Verdicts.Of([.. fits.Zip(Published, (fit, published) => Math.Abs(fit.Value - published) <= 0.005)]),
            "Both estimates round to the published ones");
    }
}
