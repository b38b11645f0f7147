using Lazaret.Inference.ParticleFilters;
using MathNet.Numerics.Distributions;

namespace Lazaret.Tests.Inference.ParticleFilters;

/// <summary>The likelihood of a tiny model with daily steps and a constant β, by summing over every state.</summary>
internal static class ExactLikelihood
{
    public static SeirModel OracleA { get; } = new()
    {
        Counts = [.. new[] { 1, 0, 1, 2, 1, 3, 1, 0, 1, 0 }.Select((count, i) => new CaseCount(i + 1, i + 1, count))],
        Population = 20,
        Exposed = 2,
        Infectious = 1,
        Reporting = ReportingNoise.Binomial,
        Parameters =
        [
            SeirParameter.Beta,
            SeirParameter.Sigma with { Fixed = 0.5 },
            SeirParameter.Gamma with { Fixed = 0.3 },
            SeirParameter.Rho with { Fixed = 0.7 },
            SeirParameter.Size,
        ],
    };

    public static double[] ValuesAt(double beta) => [beta, 0.5, 0.3, 0.7, 10];

    public static double Of(SeirModel model, double[] values)
    {
        // The last number of a state is the flow since the current count's period began.
        var states = new Dictionary<(int S, int E, int I, int Flow), double>
        {
            [(model.Population - model.Exposed - model.Infectious - model.Immune, model.Exposed, model.Infectious, 0)] = 1,
        };
        for (int day = 1; day <= model.Counts[^1].LastDay; day++)
        {
            CaseCount count = model.Counts.First(count => count.LastDay >= day);
            double[] reportChance = [.. Enumerable.Range(0, model.Population + 1)
                .Select(truth => day == count.LastDay ? Report(model, values, truth, count.Count) : 1)];
            var next = new Dictionary<(int S, int E, int I, int Flow), double>();
            foreach (((int s, int e, int i, int flow), double chance) in states)
            {
                double[] infections = Masses(
                    s, values[0] * i / model.Population), onsets = Masses(e, values[1]), removals = Masses(i, values[2]);
                for (int b = 0; b <= s; b++)
                {
                    for (int c = 0; c <= e; c++)
                    {
                        for (int d = 0; d <= i; d++)
                        {
                            int arrivals = model.Latent ? c : b, infectious = i + arrivals - d;
                            int total = day < count.FirstDay ? 0 : flow + (model.Counted == Counted.Removals ? d : arrivals);
                            double mass = chance * infections[b] * onsets[c] * removals[d]
                                * reportChance[model.Counted == Counted.Infectious ? infectious : total];
                            var state = (s - b, e + b - arrivals, infectious, day == count.LastDay ? 0 : total);
                            next[state] = next.GetValueOrDefault(state) + mass;
                        }
                    }
                }
            }

            states = next;
        }

        return Math.Log(states.Values.Sum());
    }

    private static double[] Masses(int trials, double hazard) =>
        [.. Enumerable.Range(0, trials + 1).Select(k => Binomial.PMF(1 - Math.Exp(-hazard), trials, k))];

    private static double Report(SeirModel model, double[] values, int truth, int reported) =>
        truth == 0 ? (reported == 0 ? 1 : 0)
        : model.Reporting == ReportingNoise.Binomial ? Binomial.PMF(values[3], truth, reported)
        : NegativeBinomial.PMF(values[4], values[4] / (values[4] + (values[3] * truth)), reported);
}
