using Lazaret.Inference.Calibration;
using MathNet.Numerics.Distributions;

namespace Lazaret.Tests.Inference.Calibration;

public class CalibratorTests
{
    private static readonly double[] FiveADay = CountingModel.Cumulative(_ => 5);
    private static readonly double[] Growing = CountingModel.Cumulative(day => 2 * Math.Exp(0.08 * day));
    private static readonly FittedParameter[] LevelAndGrowth = [new("level", 0, 8), new("growth", 0, 0.4)];

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 0)]
    public void A_Poisson_rate_gets_its_exact_gamma_posterior(bool log, int priorShape)
    {
        var rate = new FittedParameter("rate", 0.01, 40, log ? ParameterScale.Log : ParameterScale.Linear);
        CalibrationResult result = Run(Flat().Problem(FiveADay, rate), CountingModel.Quick with { PosteriorRollouts = 20_000 });
        Assert.Equal(5, result.Estimate[0], 0.15);
        Assert.All([0.05, 0.5, 0.95], share =>
            Assert.Equal(Gamma.InvCDF(150 + priorShape, 30, share), result.Posterior!.Quantile(0, share), 0.15));
        Assert.Empty(CalibrationWarnings.Of(result, CountingModel.Quick));

        // Chance gives a Poisson variance, and the posterior adds as much again.
        (Band chance, Band predictive) = (result.Fits[0].AtEstimate, result.Fits[0].Predictive!);
        Assert.Equal(Math.Sqrt(150), chance.Sd[^1], 1.0);
        Assert.Equal(2 * 1.645 * Math.Sqrt(150), chance.High[^1] - chance.Low[^1], 4.0);
        Assert.Equal(Math.Sqrt(300), predictive.Sd[^1], 1.5);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Both_surrogates_fit_a_growing_curve(bool composite)
    {
        CalibrationMethod method = CountingModel.Quick with
        {
            Evaluations = 60,
            PosteriorRollouts = 0,
            Surrogate = composite ? SurrogateForm.Composite : SurrogateForm.Scalar,
        };
        CalibrationResult result = Run(Exponential().Problem(Growing, LevelAndGrowth), method);
        Assert.InRange(result.Error, 0, composite ? 2 : 8);
        Assert.InRange(result.PredictedError(result.Best.Point), 0, 12);
        Assert.InRange(result.PredictedError([0.9, 0.9]), 200, 1e6);
        Assert.Equal([16, 41, 3], result.Evaluations.CountBy(one => one.Stage).Select(stage => stage.Value));
    }

    [Fact]
    public void Hopeless_points_get_few_short_rollouts_and_the_winner_gets_most()
    {
        (CountingModel frugal, CountingModel thorough) = (Exponential(), Exponential());
        CalibrationMethod method = CountingModel.Quick with { Rollouts = 200, InitialEvaluations = 18, PosteriorRollouts = 0 };
        CalibrationResult result = Run(frugal.Problem(Growing, LevelAndGrowth), method);
        Assert.Contains(result.Evaluations, one => one is { Rollouts: 8, Censored: 8 });
        Assert.Equal((800, 0), (result.Best.Rollouts, result.Best.Censored));

        CalibrationResult plain = Run(thorough.Problem(Growing, LevelAndGrowth), method with { EarlyStopping = false });
        Assert.All(plain.Evaluations, one => Assert.True(one is { Rollouts: >= 200, Censored: 0 }));
        Assert.InRange(frugal.DaysRun, 0, 0.6 * thorough.DaysRun);
    }

    [Fact]
    public void Threads_and_interruptions_do_not_change_the_answer_and_the_seed_does()
    {
        CalibrationProblem problem = Exponential().Problem(Growing, LevelAndGrowth);
        CalibrationMethod method = CountingModel.Quick with { Evaluations = 20, PosteriorRollouts = 1000 };
        var whole = new CalibrationHistory();
        CalibrationResult first = new Calibrator(problem, method, 1) { History = whole }.Run();
        foreach ((int evaluations, int rounds) in new[] { (0, 0), (13, 0), (19, 0), (20, 3) })
        {
            var part = new CalibrationHistory();
            whole.Evaluations.Take(evaluations).ToList().ForEach(part.Add);
            whole.Rounds.Take(rounds).ToList().ForEach(part.Add);
            CalibrationResult again =
                new Calibrator(problem, method, 1) { History = part, Parallelism = new() { MaxDegreeOfParallelism = 3 } }.Run();
            Assert.Equal(first.Estimate, again.Estimate);
            Assert.Equal(first.Posterior!.Draws, again.Posterior!.Draws);
            Assert.Equal(first.Fits[0].Predictive!.Mean, again.Fits[0].Predictive!.Mean);
        }

        Assert.NotEqual(first.Estimate, new Calibrator(problem, method, 2).Run().Estimate);
    }

    [Fact]
    public void A_ridge_and_an_idle_parameter_are_reported()
    {
        var model = new CountingModel((values, _) => values[0] + values[1]);
        CalibrationResult result =
            Run(model.Problem(FiveADay, new("a", 0, 20), new("b", 0, 20), new("idle", 0, 1)), CountingModel.Quick);
        Assert.InRange(result.Posterior!.Correlation(0, 1), -1, -0.9);
        IReadOnlyList<Notice> warnings = CalibrationWarnings.Of(result, CountingModel.Quick);
        Assert.Contains(warnings, warning => warning.Text.StartsWith("a and b trade off", StringComparison.Ordinal));
        Assert.Contains("identify idle", Assert.Single(warnings, warning => warning.Text.Contains("do not identify")).Text);
    }

    [Fact]
    public void A_best_fit_at_a_bound_is_reported_and_does_not_stretch_the_interval()
    {
        CalibrationResult result = Run(Flat().Problem(FiveADay, new FittedParameter("rate", 5.5, 20)), CountingModel.Quick);
        Assert.Contains(CalibrationWarnings.Of(result, CountingModel.Quick), warning =>
            warning.Text.Contains("rate at or next to its lower bound, 5.5"));
        Lazaret.Inference.Estimate row = Assert.Single(result.Estimates);
        Assert.Equal((result.Posterior!.Quantile(0, 0.05), result.Posterior.Quantile(0, 0.95)), (row.Low, row.High));
        Assert.True(row.Value < row.Low);
    }

    [Fact]
    public void Data_that_the_model_cannot_produce_are_reported()
    {
        double[] pulse = CountingModel.Cumulative(day => day < 6 ? 40 : 0);
        CalibrationResult result = Run(Flat().Problem(pulse, new FittedParameter("rate", 0, 40)), CountingModel.Quick);
        Assert.True(result.Posterior!.Misfit);
        Assert.Contains(CalibrationWarnings.Of(result, CountingModel.Quick), warning =>
            warning.Text.Contains("positives lie outside the 90% band"));
    }

    [Fact]
    public void Held_out_days_are_scored_and_not_fitted()
    {
        CalibrationProblem problem =
            Flat().Problem(CountingModel.Cumulative(day => day < 20 ? 5 : 50), new FittedParameter("rate", 0, 40));
        CalibrationResult result =
            Run(problem with { Targets = [problem.Targets[0] with { FirstHeldOutDay = 20 }] }, CountingModel.Quick);
        TargetFit fit = result.Fits[0];
        Assert.Equal(5, result.Posterior!.Quantile(0, 0.5), 0.3);
        Assert.Equal(45 * Math.Sqrt(38.5), fit.Error(fit.Target.HeldOutDays), 8.0);
        Assert.Equal((1, 0), (fit.ShareInBand(fit.Target.FittedDays), fit.ShareInBand(fit.Target.HeldOutDays)));
    }

    [Fact]
    public void Bounds_that_allow_only_hopeless_points_are_refused() => Assert.Contains("ran far past the data",
        Assert.Throws<InputException>(() =>
            Run(Flat().Problem(FiveADay, new FittedParameter("rate", 200, 400)), CountingModel.Quick)).Message);

    [Fact]
    public void Whole_numbers_share_the_axis_equally()
    {
        var seeds = new FittedParameter("seeds", 1, 4, IsWhole: true);
        Assert.Equal([1, 1, 2, 2, 3, 3, 4, 4], Enumerable.Range(0, 8).Select(i => seeds.ValueAt((i + 0.5) / 8)));
        Assert.Equal(0.1, new FittedParameter("rate", 0.01, 1, ParameterScale.Log).ValueAt(0.5), 1e-12);
    }

    [Fact]
    public void Intervals_hold_the_truth_in_about_nine_of_ten_data_sets()
    {
        CalibrationProblem problem = Exponential().Problem(FiveADay, new("level", 1, 8), new("growth", -0.05, 0.1));
        CalibrationMethod method =
            CountingModel.Quick with { Evaluations = 14, InitialEvaluations = 12, PosteriorRollouts = 2400, FitRollouts = 2 };
        CoverageTrial[] trials = [.. Enumerable.Range(0, 60).Select(trial => CoverageTrial.Run(problem, method, trial))];

        // Exact intervals would fall outside 48 to 59 of 60 once in a hundred studies.
        Assert.All([0, 1], axis => Assert.InRange(trials.Count(trial => trial.Covers(axis)), 48, 59));
        Assert.All([0, 1], axis => Assert.InRange(trials.Average(trial => trial.Width(axis)), 0, 0.4));
    }

    private static CountingModel Flat() => new((values, _) => values[0]);

    private static CountingModel Exponential() => new((values, day) => values[0] * Math.Exp(values[1] * day));

    private static CalibrationResult Run(CalibrationProblem problem, CalibrationMethod method) =>
        new Calibrator(problem, method, 1).Run();
}
