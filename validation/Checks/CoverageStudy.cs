using Lazaret.Inference.Calibration;
using Lazaret.Tests.Support;
using Lazaret.Workflows.Calibration;

namespace Lazaret.Validation.Checks;

/// <summary>How often a calibration's intervals hold the parameters that made its data.</summary>
internal sealed class CoverageStudy() : Study("coverage", "checks", "Calibrations to simulated data with known rates.")
{
    private static readonly string[] Symbols = ["β", "ξ"];

    public override void Run(StudyContext context)
    {
        string[] set = context.Size<string[]>(
            [],
            [
                "population=100", "days=15",
                "calibration.evaluations=6", "calibration.rollouts=4", "calibration.posterior_rollouts=1000",
            ]);
        var setUp = new CalibrationSetUp(StudyContext.Load("validation/calibration/coverage.toml", set), context.Parallelism);

        // Fresh rollouts at the estimate play no part in the intervals.
        CalibrationMethod method = setUp.Settings with { FitRollouts = 2 };
        Finding[] trials = context.Cached("data-set", setUp.Fingerprint(), context.Size(100, 1), number =>
            Finding.Of(CoverageTrial.Run(setUp.Problem, method, number)));

        string Share(Func<Finding, bool> holds) => $"{Interval.Share(trials.Count(holds), trials.Length):0%}";
        context.Text("size", $"{trials.Length} data sets from a town of {setUp.People:N0} people");
        context.Text("false-warnings", $"{trials.Count(trial => trial.Misfit)}");
        context.Table(
            "shares",
            ["Rate", "In the 90% interval", "Between the quartiles", "The interval's mean share of the bounds"],
            Symbols.Select(string[] (symbol, axis) =>
            [
                symbol,
                Share(trial => trial.Rates[axis].Interval.Holds(trial.Rates[axis].Truth)),
                Share(trial => trial.Rates[axis].Quartiles.Holds(trial.Rates[axis].Truth)),
                $"{trials.Average(trial => trial.Rates[axis].Width):0%}",
            ]));

        Panel PanelOf(string symbol, int axis)
        {
            ILookup<bool, Rate> rates = trials
                .Select(trial => trial.Rates[axis])
                .ToLookup(rate => rate.Interval.Holds(rate.Truth));
            double[] bounds = [setUp.Problem.Parameters[axis].Min, setUp.Problem.Parameters[axis].Max];
            return new Panel(symbol, "True rate per hour", "Posterior")
                .Points("Holds the truth", rates[true].Select(rate => rate.Interval), rates[true].Select(rate => rate.Truth))
                .Points("Misses it", rates[false].Select(rate => rate.Interval), rates[false].Select(rate => rate.Truth))
                .Dashed("", bounds, bounds);
        }

        context.Figure("plot", "Each posterior's median and 90% interval against the true rate", Symbols.Select(PanelOf));
    }

    private sealed record Rate(double Truth, Interval Interval, Interval Quartiles, double Width);

    private sealed record Finding(Rate[] Rates, bool Misfit)
    {
        public static Finding Of(CoverageTrial trial)
        {
            // Without a posterior, no interval holds the truth.
            Rate RateOf(double truth, int axis)
            {
                double At(double level) => trial.Result.Posterior?.Quantile(axis, level) ?? double.NaN;
                (double low, double high) = trial.Result.Posterior?.Interval(axis) ?? (double.NaN, double.NaN);
                return new Rate(truth, new(At(0.5), low, high), new(At(0.5), At(0.25), At(0.75)), trial.Width(axis));
            }

            return new Finding([.. trial.Truth.Select(RateOf)], trial.Result.Posterior is { Misfit: true });
        }
    }
}
