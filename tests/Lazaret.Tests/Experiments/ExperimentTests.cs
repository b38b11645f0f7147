using Lazaret.Experiments;

namespace Lazaret.Tests.Experiments;

public sealed class ExperimentTests
{
    private static readonly Scenario Open = new()
    {
        Population = 1000,
        Days = 30,
        Rollouts = 6,
        Seeds = new() { Exposed = 20 },
        Transmission = new() { SiteRatePerHour = 0.05 },
    };

    private static readonly Arm[] Arms =
        [new("open", Open), new("testing", Open with { Testing = new() { DelayHours = 0, EveryHours = 0 } })];

    [Fact]
    public void Results_come_in_order_and_do_not_depend_on_threads()
    {
        RolloutResult[] one = [.. new Experiment(Arms) { Threads = 1 }.Run()],
            many = [.. new Experiment(Arms) { Threads = 5 }.Run()];

        Assert.Equal(Arms.SelectMany(arm => Enumerable.Range(0, 6).Select(rollout => (arm.Name, rollout))),
            many.Select(result => (result.Arm, result.Rollout)));
        Assert.Equal(one.SelectMany(result => result.Daily), many.SelectMany(result => result.Daily));
        Assert.Equal(one.SelectMany(result => result.Metrics), many.SelectMany(result => result.Metrics));
    }

    [Fact]
    public void A_summary_compares_each_arm_with_the_first()
    {
        ExperimentSummary summary = new Experiment(Arms).Summarize();

        Assert.Null(summary["open", "infected"].Difference);
        Assert.True(summary["testing", "infected"].Difference!.Value.High < 0);
        Assert.Contains(
            "Did you mean 'infected'?", Assert.Throws<KeyNotFoundException>(() => summary["open", "infectd"]).Message);
    }

    [Fact]
    public void A_drawn_rollout_equals_that_rollout_of_its_scenario()
    {
        Arm drawn = Arms[0] with { Draw = rollout => Arms[rollout % 2].Scenario };

        double[] all =
            [.. new Experiment([.. Arms, drawn with { Name = "drawn" }]).Run().Select(result => result.Metrics["infected"])];

        Assert.Equal([all[0], all[7], all[2], all[9], all[4], all[11]], all[12..]);
    }

    [Fact]
    public void Only_a_few_rollouts_run_ahead_of_the_reader()
    {
        int begun = 0;
        var endless = new Arm("endless", Open with { Rollouts = 1_000_000 })
        {
            Draw = _ => Open with { Days = Math.Min(1, Interlocked.Increment(ref begun)) },
        };

        Assert.Equal(3, new Experiment(endless) { Threads = 2 }.Run().Take(3).Count());
        Assert.InRange(begun, 3, 3 + 8);
    }

    [Fact]
    public void Cancelling_ends_a_run()
    {
        using var stop = new CancellationTokenSource();

        Assert.ThrowsAny<OperationCanceledException>(() =>
        {
            foreach (RolloutResult result in new Experiment(Open with { Rollouts = 1_000_000 }).Run(stop.Token))
            {
                stop.Cancel();
            }
        });
    }

    [Fact]
    public void Mistakes_show_before_anything_runs()
    {
        Assert.Throws<InputException>(() => new Experiment());
        Assert.Throws<InputException>(() => new Experiment(Arms[0], Arms[0]));
        Assert.Equal("days",
            Assert.Throws<InputException>(() => new Experiment(Arms[0], new Arm("bad", Open with { Days = 0 })).Run()).Place);
    }

    [Fact]
    public void Workers_do_each_task_once_and_stop_at_the_first_failure()
    {
        int[] done = new int[1000];
        Workers.Each(Enumerable.Range(0, done.Length), (task, _) => Interlocked.Increment(ref done[task]), 4, default);
        Assert.All(done, times => Assert.Equal(1, times));

        Assert.Throws<IOException>(() => Workers.Each(Enumerable.Range(0, int.MaxValue), FailAtSeven, 4, default));

        static void FailAtSeven(int task, CancellationToken stop) => _ =
            task == 7 ? throw new IOException() : task > 7 && stop.WaitHandle.WaitOne();
    }

    [Fact]
    public void The_paired_difference_is_that_of_Students_sleep_data()
    {
        MetricSummary summary = MetricSummary.Of("b", "sleep", [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4, double.NaN],
            [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0, 9, 9]);

        PairedDifference difference = summary.Difference!.Value;
        Assert.Equal((10, 10), (summary.Rollouts, difference.Pairs));
        Assert.Equal([1.58, 0.700114, 2.459886, 2.33, 2.002249, -0.055, 0.875, 1.75, 4.15, 5.2975],
            new[]
            {
                difference.Mean,
                difference.Low,
                difference.High,
                summary.Mean,
                summary.StandardDeviation,
                summary.Low,
                summary.LowerQuartile,
                summary.Median,
                summary.UpperQuartile,
                summary.High,
            }
                .Select(value => Math.Round(value, 6)));
    }

    [Theory]
    [InlineData(2, 12.706205)]
    [InlineData(1002, 1.962337)]
    public void The_interval_uses_Students_quantile(int pairs, double quantile)
    {
        MetricSummary summary = MetricSummary.Of(
            "b", "x", [.. Enumerable.Range(0, pairs).Select(i => i % 2 == 0 ? 1.0 : -1)], [.. new double[pairs]]);

        Assert.Equal(quantile, summary.Difference!.Value.High * Math.Sqrt(pairs - 1), 1e-6);
    }
}
