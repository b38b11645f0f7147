using Lazaret.Analysis;
using Lazaret.Tests.Inference.Sensitivity;

namespace Lazaret.Validation.Checks;

internal sealed class SensitivityStudy() : Study("sensitivity", "checks", "Sobol indices of the Ishigami function.")
{
    private static readonly string[] Inputs = ["x₁", "x₂", "x₃"];

    public override void Run(StudyContext context)
    {
        int samples = context.Size(8192, 64);
        IntervalEstimate[] found = Ishigami.Shares(Ishigami.Indices(Inputs.Length, noise: 0, samples, seed: 1));
        double[] exact = Ishigami.Exact(Inputs.Length, noise: 0);
        string[] Cells(int index) =>
            [$"{new Interval(found[index].Value, found[index].Low, found[index].High):0.000}", $"{exact[index]:0.000}"];
        context.Text("samples", $"{samples:N0}");
        context.Table(
            "indices",
            ["Input", "First order", "Exact", "Total", "Exact"],
            Inputs.Select(string[] (input, index) => [input, .. Cells(index), .. Cells(Inputs.Length + index)]));

        int trials = context.Size(200, 2);
        IntervalEstimate[][] noisy =
            [.. Enumerable.Range(0, trials).Select(seed => Ishigami.Shares(Ishigami.Indices(4, noise: 3, samples: 256, seed)))];
        int[] covered = [.. Ishigami.Exact(4, noise: 3)
            .Select((truth, index) => noisy.Count(shares => shares[index].Low <= truth && truth <= shares[index].High))];
        context.Text("covered", $"{covered.Min()} to {covered.Max()} of {trials}");
    }
}
