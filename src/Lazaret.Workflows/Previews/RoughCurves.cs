using Lazaret.Experiments;

namespace Lazaret.Workflows.Previews;

/// <summary>The mean and spread of a few rollouts, day by day. Measures are named as in <c>daily.csv</c>.</summary>
internal static class RoughCurves
{
    public static readonly string[] Columns = ["arm", "measure", "date", "mean", "low", "high"];

    private static readonly (string Name, Func<DailyCounts, int> Of)[] Measures =
    [
        ("infectious", day => day.Infectious),
        ("cumulative_infected", day => day.CumulativeInfected),
        ("hospitalized", day => day.Hospitalized),
        ("dead", day => day.Dead),
        ("isolated", day => day.Isolated),
    ];

    public static IEnumerable<object?[]> Rows(Arm arm, IReadOnlyList<DailyCounts>[] rollouts)
    {
        int outer = rollouts.Length / 10;
        foreach ((string name, Func<DailyCounts, int> of) in Measures)
        {
            for (int day = 0; day < arm.Scenario.Days; day++)
            {
                int[] values = [.. rollouts.Select(daily => of(daily[day])).Order()];
                DateOnly date = arm.Scenario.Start.AddDays(day);
                yield return [arm.Name, name, date, values.Average(), values[outer], values[^(outer + 1)]];
            }
        }
    }
}
