using Lazaret.Formats.Scenarios;
using Lazaret.Workflows.Calibration;

namespace Lazaret.Cli.Tests.Calibration;

public class TownCoverageTests
{
    [Fact]
    public void Intervals_hold_the_rate_of_a_simulated_town()
    {
        using var town = new SmallTown();
        var setUp =
            new CalibrationSetUp(ScenarioDocument.Load(town.Scenario), new ParallelOptions { MaxDegreeOfParallelism = 1 });
        CoverageTrial[] trials = [.. Enumerable.Range(0, 8)
            .Select(trial => CoverageTrial.Run(setUp.Problem, setUp.Settings with { FitRollouts = 2 }, trial))];

        // Exact 90% intervals miss more than three of eight once in 200 studies. Those of the prior span 0.9.
        Assert.InRange(trials.Count(trial => trial.Covers(0)), 5, 8);
        Assert.InRange(trials.Average(trial => trial.Width(0)), 0, 0.7);
    }
}
