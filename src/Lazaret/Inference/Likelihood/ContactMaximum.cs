using Lazaret.Analysis;
using MathNet.Numerics.LinearAlgebra;

namespace Lazaret.Inference.Likelihood;

/// <summary>The maximum of a <see cref="ContactLikelihood"/>, and which quantities the contacts determine there.</summary>
internal sealed class ContactMaximum
{
    // A rate below this share of the crude rate is held off zero only by the barrier.
    private const double ZeroShare = 1e-4;

    private readonly ContactLikelihood likelihood;
    private readonly Matrix<double> covariance;
    private readonly Curvature fromFiniteCells;
    private readonly Curvature fromInnerCells;

    public ContactMaximum(ContactOutcomes outcomes, RateForm form, bool sparks)
    {
        likelihood = new ContactLikelihood(outcomes, form, sparks);
        Parameters = likelihood.Maximize();
        Rates = likelihood.Rates(Parameters);
        Saturated = likelihood.Saturated(Rates);
        AtZero = [.. Rates.Select((rate, cell) => rate < ZeroShare * likelihood.CrudeRate(cell))];
        covariance = likelihood.Information(Parameters).Inverse();
        fromFiniteCells = Span(cell => !Saturated[cell]);
        fromInnerCells = Span(cell => !Saturated[cell] && !AtZero[cell]);
        Score = new ModelScore(CovariateDesign.NameOf(form), Span(_ => true).Rank, likelihood.LogLikelihood(Parameters));
    }

    public double[] Parameters { get; }

    /// <summary>Each cell's rate, and last the sparks if they are estimated.</summary>
    public double[] Rates { get; }

    /// <summary>The cells whose rate has no upper bound.</summary>
    public bool[] Saturated { get; }

    /// <summary>The cells whose rate is estimated as zero.</summary>
    public bool[] AtZero { get; }

    public ModelScore Score { get; }

    /// <summary>One parameter. A <paramref name="rate"/> cannot be negative, so its interval is taken on the log scale.</summary>
    public Estimate Parameter(int index, string name, string meaning, bool rate) =>
        Quantity(new Estimate(name, meaning, Parameters[index]), rate, (index, 1));

    /// <summary>The identifiable quantities of the product form.</summary>
    public Estimate[] ProductQuantities(CovariateDesign design)
    {
        (string Name, string Meaning)[] names = [.. design.ProductQuantities];
        int b0 = likelihood.FirstB;
        var product = new Estimate(names[0].Name, names[0].Meaning, Parameters[0] * Parameters[b0]);
        Estimate rate = Quantity(product, true, (0, Parameters[b0]), (b0, Parameters[0]));
        return [rate, .. names.Skip(1).Select((name, i) =>
        {
            bool isOfFirstFactor = i + 1 < b0;
            int top = isOfFirstFactor ? i + 1 : i + 2;
            int bottom = isOfFirstFactor ? 0 : b0;
            double ratio = Parameters[top] / Parameters[bottom];
            var quotient = new Estimate(name.Name, name.Meaning, ratio);
            Estimate estimate = Quantity(quotient, false, (top, 1 / Parameters[bottom]), (bottom, -ratio / Parameters[bottom]));

            // Relative to a rate of zero, a ratio is only as large as the barrier happened to leave it.
            return rate.Value == 0 && double.IsNaN(estimate.StandardError)
                ? estimate with { Value = double.NaN, Note = "not determined" }
                : estimate;
        })];
    }

    private Estimate Quantity(Estimate estimate, bool rate, params (int Parameter, double Derivative)[] derivatives)
    {
        double[] gradient = new double[Parameters.Length];
        Array.ForEach(derivatives, entry => gradient[entry.Parameter] = entry.Derivative);
        if (!fromFiniteCells.Determines(gradient))
        {
            return estimate with { Value = double.NaN, Note = "not determined" };
        }

        double value = estimate.Value;
        if (!fromInnerCells.Determines(gradient))
        {
            return estimate with
            {
                Value = Math.Abs(value) < ZeroShare * likelihood.CrudeRate(0) ? 0 : value,
                Note = "a rate is at its limit of 0",
            };
        }

        Vector<double> slope = Vector<double>.Build.Dense(gradient);
        double error = Math.Sqrt(slope * covariance * slope);
        double margin = IntervalEstimate.Z * error;
        return rate && value > margin
            ? estimate with
            {
                StandardError = error,
                Low = value * Math.Exp(-margin / value),
                High = value * Math.Exp(margin / value),
            }
            : estimate with { StandardError = error, Low = rate && value > 0 ? 0 : value - margin, High = value + margin };
    }

    // The directions in which the parameters move the rates of these cells.
    private Curvature Span(Func<int, bool> included)
    {
        var span = new Curvature(Parameters.Length);
        double[] gradient = new double[Parameters.Length];
        foreach (int cell in Enumerable.Range(0, likelihood.Cells).Where(included))
        {
            likelihood.Rate(cell, Parameters, gradient);
            span.Add(gradient, 1);
        }

        return span;
    }
}
