using Lazaret.Inference.Optimization;
using Lazaret.Randomness;
using MathNet.Numerics.Distributions;

namespace Lazaret.Tests.Inference.Optimization;

public class KnowledgeGradientTests
{
    private static readonly RandomKey Key = RandomKey.FromSeed(1);

    [Fact]
    public void Two_lines_give_the_closed_form()
    {
        Assert.Equal(Math.Sqrt(2 / Math.PI), KnowledgeGradient.OfLines([0, 0], [1, -1]), 1e-12);
        Assert.Equal(
            2 * (Normal.PDF(0, 1, 0.5) - (0.5 * Normal.CDF(0, 1, -0.5))), KnowledgeGradient.OfLines([3, 4], [0, 2]), 1e-12);
        Assert.Equal(0, KnowledgeGradient.OfLines([1, 2, 0], [5, 5, 5]));
    }

    [Fact]
    public void Many_lines_with_ties_agree_with_quadrature()
    {
        RandomStream random = Key.Stream();
        for (int trial = 0; trial < 30; trial++)
        {
            double[] a = [.. Enumerable.Range(0, 9).Select(_ => random.Below(6) / 3.0)];
            double[] b = [.. Enumerable.Range(0, 9).Select(_ => random.Below(7) - 3.0)];
            Assert.Equal(a.Min() - Expectation(z => a.Zip(b).Min(line => line.First + (line.Second * z))),
                KnowledgeGradient.OfLines(a, b), 1e-4);
        }
    }

    [Fact]
    public void Independent_alternatives_give_the_closed_form()
    {
        // The posterior is N(0.5, 0.5) at 0 and N(−0.25, 0.75) at 1. The first is measured again with noise 1.
        var process = new GaussianProcess([new([0], [1], 1), new([1], [-1], 3)], new MaternKernel([0.001], 1, 0));
        double shift = 0.5 / Math.Sqrt(1.5), z = 0.75 / shift;
        Assert.Equal(
            shift * (Normal.PDF(0, 1, z) - (z * Normal.CDF(0, 1, -z))),
            new ScalarSurrogate(process).KnowledgeGradient([process.At([1])], 1, Key)(process.At([0])),
            1e-12);
    }

    [Fact]
    public void The_composite_loss_and_its_knowledge_gradient_agree_with_quadrature()
    {
        // The second output is twice the first, so one normal deviate moves both.
        var process = new GaussianProcess(GaussianProcessTests.Sample(5, point => [1 + (3 * point[0]), 2 + (6 * point[0])]),
            new MaternKernel([0.4, 0.4], 2, 0));
        double[] targets = [5, 24], weights = [0.7, 0.3];
        var surrogate = new CompositeSurrogate(process, targets, weights) { Fantasies = 100_000 };
        Belief[] choices = [process.At([0.3, 0.1]), process.At([0.5, 0.9]), process.At([0.45, 0.4])];
        double[] shifts = process.Shifts(choices, choices[2], 0.05);

        Assert.All(choices, choice => Assert.Equal(Loss(choice, 0, 0), surrogate.ExpectedLoss(choice), 1e-6));
        double expected = choices.Min(surrogate.ExpectedLoss)
            - Expectation(z => choices.Select((choice, i) => Loss(choice, shifts[i], z)).Min(), 0.05);
        Assert.InRange(surrogate.KnowledgeGradient(choices[..2], 0.05, Key)(choices[2]) / expected, 0.97, 1.03);

        double Loss(Belief belief, double shift, double surprise) => Expectation(
            z => targets.Select((target, t) =>
            {
                double deviation = (shift * surprise) + (Math.Sqrt(belief.Variance - (shift * shift)) * z);
                return weights[t]
                    * Math.Pow(target - Math.Pow(belief.Means[t] + (Math.Sqrt(surrogate.OutputScales[t]) * deviation), 2), 2);
            }).Sum(),
            0.5);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Both_forms_find_a_noisy_minimum_and_propose_from_the_observations_alone(bool composite)
    {
        double[] targets = Curve([0.62, 0.27]);
        RandomStream random = Key.With("noise").Stream();
        BayesianOptimizer optimizer = Create();
        List<Measurement> seen = [];
        while (seen.Count < 35)
        {
            double[] point = optimizer.Propose(seen);
            double[] values = composite
                ? [.. Curve(point).Select(Math.Sqrt)]
                : [Math.Log(1 + Curve(point).Zip(targets, (a, b) => (a - b) * (a - b)).Sum())];
            seen.Add(new Measurement(point, [.. values.Select(value => value + (0.03 * random.Normal()))], 0.03 * 0.03));
        }

        Assert.Equal(0.62, optimizer.Recommend(seen)[0], 0.03);
        Assert.Equal(0.27, optimizer.Recommend(seen)[1], 0.03);
        Assert.Equal(seen[^1].Point, Create().Propose(seen[..^1]));

        static double[] Curve(double[] point) => [5 + (20 * point[0]), 10 * Math.Exp(point[0] + point[1]), 30 - (20 * point[1])];

        BayesianOptimizer Create() => new(
            2, 8, process => composite ? new CompositeSurrogate(process, targets, [1, 1, 1]) : new ScalarSurrogate(process), Key);
    }

    private static double Expectation(Func<double, double> function, double step = 0.005) =>
        Enumerable.Range(0, (int)(18 / step) + 1).Select(i => (i * step) - 9).Sum(z => function(z) * Normal.PDF(0, 1, z) * step);
}
