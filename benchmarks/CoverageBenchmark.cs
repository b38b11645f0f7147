using Lazaret.Formats.Scenarios;
using Lazaret.Inference.Calibration;
using Lazaret.Tests.Support;
using Lazaret.Workflows.Calibration;

namespace Lazaret.Benchmarks;

/// <summary>How often a calibration's 90% intervals hold the parameters that made its data.</summary>
internal sealed class CoverageBenchmark : IBenchmark
{
    public string Name => "coverage";

    public string Description =>
        "Calibrates to simulated data with known parameters. Arguments: scenario, data sets (40), threads.";

    public void Run(string[] arguments)
    {
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = arguments.Length > 2 ? int.Parse(arguments[2], null) : Environment.ProcessorCount,
        };
        string path = arguments.FirstOrDefault() ?? "validation/calibration/coverage.toml";
        var setUp = new CalibrationSetUp(ScenarioDocument.Load(path), parallel);
        var trials = new CoverageTrial[arguments.Length > 1 ? int.Parse(arguments[1], null) : 40];
        IReadOnlyList<FittedParameter> parameters = setUp.Problem.Parameters;

        // Fresh rollouts at the estimate play no part in the intervals.
        CalibrationMethod method = setUp.Settings with { FitRollouts = 2 };
        Parallel.For(0, trials.Length, parallel, number =>
        {
            trials[number] = CoverageTrial.Run(setUp.Problem, method, number);
            (double[] truth, CalibrationResult result) = trials[number];
            IEnumerable<string> findings = result.Estimates.Select((row, axis) =>
                $"{truth[axis]:G3} {(trials[number].Covers(axis) ? "in" : "NOT in")} {row.Low:G3} to {row.High:G3}");
            double cases = result.Fits[0].Target.Observed[^1];
            Console.Error.WriteLine($"data set {number}, {cases} cases: {string.Join("; ", findings)}");
        });

        foreach ((int axis, FittedParameter parameter) in parameters.Index())
        {
            Console.WriteLine(
                $"{parameter.Key}: the interval holds the truth in {trials.Count(trial => trial.Covers(axis))}"
                + $" of {trials.Length} data sets (5% to 95%: {Central(axis, 0.05)}; 25% to 75%: {Central(axis, 0.25)}),"
                + $" and spans {trials.Average(trial => trial.Width(axis)) * 100:0}% of the bounds on average.");
        }

        int misfits = trials.Count(trial => trial.Result.Posterior is { Misfit: true });
        Console.WriteLine($"False warnings that the model cannot produce the data: {misfits}.");

        int Central(int axis, double tail) => trials.Count(trial =>
            trial.Result.Posterior is { } posterior
            && posterior.Quantile(axis, tail) <= trial.Truth[axis]
            && trial.Truth[axis] <= posterior.Quantile(axis, 1 - tail));
    }
}
