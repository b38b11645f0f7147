namespace Lazaret.Inference.Calibration;

/// <summary>
/// The papers' loss: the mean squared error over the reported days, here averaged over targets by their weights.
/// A curve holds one count for each fitted day of each target. Immutable.
/// </summary>
internal sealed class CurveLoss
{
    // A rollout is stopped once it must end up this much further from the data than a curve of zeros is.
    private const double StopFactor = 3, StopMarginCases = 20;

    private readonly IReadOnlyList<Target> targets;
    private readonly int[] firstCell;
    private readonly int[] simulatedDay;
    private readonly int lastDay;
    private readonly double stopLoss;

    public CurveLoss(IReadOnlyList<Target> targets)
    {
        this.targets = targets;
        double total = targets.Sum(target => target.Weight);
        Observed = [.. targets.SelectMany(target => target.FittedDays.Select(day => target.Observed[day]))];
        double WeightOfDay(Target target) => target.Weight / total / target.FittedDays.Length;
        Weights = [.. targets.SelectMany(target => Enumerable.Repeat(WeightOfDay(target), target.FittedDays.Length))];
        simulatedDay = [.. targets.SelectMany(target => target.FittedDays.Select(day => day + target.ShiftDays))];
        int CellsOfFirst(int count) => targets.Take(count).Sum(target => target.FittedDays.Length);
        firstCell = [.. Enumerable.Range(0, targets.Count + 1).Select(CellsOfFirst)];
        lastDay = simulatedDay.Max();
        ErrorOfZeros = Error(new double[Observed.Length]);
        stopLoss = Math.Pow((StopFactor * ErrorOfZeros) + StopMarginCases, 2);
    }

    public double[] Observed { get; }

    /// <summary>The weight of each squared error. They sum to 1.</summary>
    public double[] Weights { get; }

    /// <summary>The error of predicting no cases at all.</summary>
    public double ErrorOfZeros { get; }

    /// <summary>The root of the loss, in cases.</summary>
    public double Error(double[] curve)
    {
        double loss = 0;
        for (int cell = 0; cell < curve.Length; cell++)
        {
            loss += SquaredError(cell, curve[cell]);
        }

        return Math.Sqrt(loss);
    }

    /// <summary>
    /// One rollout's curve. If it is stopped far past the data it is censored: the days that it did not reach get
    /// the best counts that it could still have had, so its error is a lower bound.
    /// </summary>
    public (double[] Curve, bool Censored) Run(Simulator simulator, int rollout, bool mayStop)
    {
        double[] curve = [.. Observed];
        int[] next = firstCell[..^1];
        double lossSoFar = 0;
        bool censored = false;
        TargetCounter[] counters = [.. targets.Select(target => new TargetCounter(target))];
        simulator(rollout, (day, counts) =>
        {
            double lossToCome = 0;
            for (int i = 0; i < targets.Count; i++)
            {
                int count = counters[i].Next(day, counts);
                int end = firstCell[i + 1];
                if (next[i] < end && simulatedDay[next[i]] == day)
                {
                    lossSoFar += SquaredError(next[i], count);
                    curve[next[i]++] = count;
                }

                for (int cell = next[i]; targets[i].IsCumulative && cell < end && count > Observed[cell]; cell++)
                {
                    lossToCome += SquaredError(cell, count);
                    curve[cell] = count;
                }
            }

            censored = mayStop && day < lastDay && lossSoFar + lossToCome > stopLoss;
            return censored || day >= lastDay;
        });
        return (curve, censored);
    }

    private double SquaredError(int cell, double count) => Weights[cell] * (count - Observed[cell]) * (count - Observed[cell]);
}
