using Lazaret.Analysis;
using Lazaret.Reports.Charts;

namespace Lazaret.Reports.Runs;

/// <summary>What the charted arms need of <c>daily.csv</c>, read in one pass and in bounded memory.</summary>
internal sealed class DailyCurves
{
    /// <summary>Not in the file: each day's rise in <c>cumulative_infected</c>. Day 0, with the seeds, is NaN.</summary>
    public const string NewInfections = "new_infected";

    private const int MostSampled = 1000;
    private const int MostSampledDays = 150_000;

    private static readonly string[] Columns =
    [
        NewInfections, "cumulative_infected", "infectious", "hospitalized", "intensive_care", "dead", "isolated",
        "cumulative_positive", "cumulative_doses",
    ];

    private readonly Dictionary<string, ArmDays> arms;

    private DailyCurves(ResultFiles files)
    {
        using ResultScanner table = files.Scan("daily");
        arms = RunResults.Of(files).Charted.ToDictionary(arm => arm.Name, arm => new ArmDays(arm.Days, SampleOf(arm)));
        Dictionary<string, ArmDays>.AlternateLookup<ReadOnlySpan<char>> byName = arms.GetAlternateLookup<ReadOnlySpan<char>>();
        int[] positions = [.. Columns.Select(name => table.Column(name == NewInfections ? "cumulative_infected" : name))];
        int armColumn = table.Column("arm");
        int dayColumn = table.Column("day");
        while (table.Next())
        {
            if (byName.TryGetValue(table.Text(armColumn), out ArmDays? arm))
            {
                int day = table.Index(dayColumn, arm.Seen.Length);
                int seen = arm.Seen[day]++;
                for (int column = 0; column < positions.Length; column++)
                {
                    double value = table.Number(positions[column]);
                    if (column == 0)
                    {
                        double cumulative = value;
                        value = day == 0 ? double.NaN : cumulative - arm.InfectedSoFar;
                        arm.InfectedSoFar = cumulative;
                    }

                    arm.Sums[column][day] += value;
                    if (seen < arm.Sampled)
                    {
                        arm.Samples[column][(day * arm.Sampled) + seen] = (int)value;
                    }
                }
            }
        }

        if (RunResults.Of(files).Charted.FirstOrDefault(arm => arms[arm.Name].Seen.Any(seen => seen != arm.Rollouts)) is { } cut)
        {
            throw files.LacksRows("daily", cut.Name);
        }
    }

    public static DailyCurves Of(ResultFiles files) => files.Shared(files => new DailyCurves(files));

    /// <summary>How many of an arm's first rollouts its bands come from. Means come from all.</summary>
    public static int SampleOf(ArmResults arm) => Math.Min(arm.Rollouts, Math.Min(MostSampled, MostSampledDays / arm.Days));

    public double[] Mean(ArmResults arm, string column) =>
        [.. arms[arm.Name].Sums[Array.IndexOf(Columns, column)].Select(sum => sum / arm.Rollouts)];

    /// <summary>The mean, in a band from the 5% to the 95% quantile of each day.</summary>
    public Series Curve(ArmResults arm, string column)
    {
        ArmDays days = arms[arm.Name];
        double[] low = new double[arm.Days];
        double[] high = new double[arm.Days];
        int[] samples = days.Samples[Array.IndexOf(Columns, column)];
        for (int day = 0; day < arm.Days; day++)
        {
            double[] sample = [.. samples.Skip(day * days.Sampled).Take(days.Sampled).Select(count => (double)count)];
            Array.Sort(sample);
            low[day] = sample.Length < 2 ? double.NaN : Quantiles.OfSorted(sample, 0.05);
            high[day] = sample.Length < 2 ? double.NaN : Quantiles.OfSorted(sample, 0.95);
        }

        return Series.Indexed("", Mean(arm, column)) with { Low = low, High = high };
    }

    private sealed class ArmDays(int days, int sampled)
    {
        public int Sampled => sampled;

        /// <summary>In the row before, which is the same rollout's previous day.</summary>
        public double InfectedSoFar { get; set; }

        public int[] Seen { get; } = new int[days];

        public double[][] Sums { get; } = [.. Columns.Select(_ => new double[days])];

        public int[][] Samples { get; } = [.. Columns.Select(_ => new int[days * sampled])];
    }
}
