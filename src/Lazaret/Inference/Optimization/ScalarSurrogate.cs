using Lazaret.Randomness;

namespace Lazaret.Inference.Optimization;

/// <summary>A Gaussian process of the loss itself (Lorch et al. 2021), whose knowledge gradient is exact.</summary>
internal sealed class ScalarSurrogate(GaussianProcess process) : ISurrogate
{
    public GaussianProcess Process => process;

    public double ExpectedLoss(Belief belief) => belief.Means[0];

    public double OptimisticLoss(Belief belief) => belief.Means[0] - (2 * Math.Sqrt(belief.Variance));

    public Func<Belief, double> KnowledgeGradient(
        IReadOnlyList<Belief> alternatives, double noiseVariance, RandomKey key) => measured =>
    {
        Belief[] choices = [.. alternatives, measured];
        double[] losses = [.. choices.Select(ExpectedLoss)];
        return Optimization.KnowledgeGradient.OfLines(losses, process.Shifts(choices, measured, noiseVariance));
    };
}
