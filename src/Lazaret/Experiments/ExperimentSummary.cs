using Lazaret.Settings;

namespace Lazaret.Experiments;

/// <summary>Every metric of every arm, summed up over rollouts: the content of <c>summary.csv</c>.</summary>
public sealed class ExperimentSummary
{
    private readonly Dictionary<(string Arm, string Metric), MetricSummary> byName;

    private ExperimentSummary(List<MetricSummary> rows)
    {
        Rows = rows;
        byName = rows.ToDictionary(row => (row.Arm, row.Metric));
    }

    /// <summary>One row for each arm and metric, arm by arm.</summary>
    public IReadOnlyList<MetricSummary> Rows { get; }

    /// <summary>One metric, such as <c>infected</c>, of one arm.</summary>
    /// <exception cref="KeyNotFoundException">There is no such arm or metric.</exception>
    public MetricSummary this[string arm, string metric] =>
        Find(arm, metric) ?? throw new KeyNotFoundException(
            Rows.Any(row => row.Arm == arm)
                ? Names.Unknown("metric", metric, [.. Rows.Where(row => row.Arm == arm).Select(row => row.Metric)])
                : Names.Unknown("arm", arm, [.. Rows.Select(row => row.Arm).Distinct()]));

    /// <summary>Sums up results that come arm by arm, as <see cref="Experiment.Run"/> gives them.</summary>
    public static ExperimentSummary Of(IEnumerable<RolloutResult> results)
    {
        var builder = new Builder();
        foreach (RolloutResult result in results)
        {
            foreach ((string metric, double value) in result.Metrics)
            {
                builder.Add(result.Arm, result.Rollout, metric, value);
            }
        }

        return builder.Build();
    }

    internal MetricSummary? Find(string arm, string metric) => byName.GetValueOrDefault((arm, metric));

    /// <summary>
    /// Takes values arm by arm. Exact quantiles and pairs need those of two arms at a time: eight bytes a value.
    /// </summary>
    internal sealed class Builder
    {
        private readonly List<MetricSummary> rows = [];
        private OrderedDictionary<string, List<double>>? first;
        private OrderedDictionary<string, List<double>> current = [];
        private string? currentArm;

        public void Add(string arm, int rollout, string metric, double value)
        {
            if (arm != currentArm)
            {
                EndArm();
                currentArm = arm;
            }

            if (!current.TryGetValue(metric, out List<double>? values))
            {
                current[metric] = values = [];
            }

            while (values.Count <= rollout)
            {
                values.Add(double.NaN);
            }

            values[rollout] = value;
        }

        public ExperimentSummary Build()
        {
            EndArm();
            return new ExperimentSummary(rows);
        }

        private void EndArm()
        {
            if (currentArm is not null)
            {
                rows.AddRange(current.Select(metric =>
                    MetricSummary.Of(currentArm, metric.Key, metric.Value, first?.GetValueOrDefault(metric.Key))));
                first ??= current;
                current = [];
                currentArm = null;
            }
        }
    }
}
