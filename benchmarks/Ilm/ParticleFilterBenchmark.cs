using System.Numerics.Tensors;
using Lazaret.Inference.ParticleFilters;
using Lazaret.Randomness;
using Lazaret.Validation.Colubri;

namespace Lazaret.Benchmarks.Ilm;

internal sealed class ParticleFilterBenchmark : IBenchmark
{
    private const int Particles = 2000;
    private const int Filters = 20;

    public string Name => "particle-filter";

    public string Description => "The particle filter on the model of Colubri et al., against a scalar filter.";

    public void Run(string[] arguments)
    {
        SeirModel model = PaperModel.OfSet(2, Timing.Shared("data/ilm"));
        var filter = new ParticleFilter(model, Particles);
        RandomKey key = RandomKey.FromSeed(1);
        FilterScore tabled = null!, scalar = null!;
        void Tabled() => tabled = filter.Score(PaperModel.BestOfSet2, Filters, key);
        (double, Collapse?) OneScalar(int filter) => (ScalarFilter(model, PaperModel.BestOfSet2, key.With(filter)), null);
        void Scalar() => scalar = FilterScore.Of([.. Enumerable.Range(0, Filters).Select(OneScalar)]);

        // The runtime optimises the library's vector routines only after they have run for a while.
        Timing.MedianSeconds(10, Tabled);
        double steps = (double)Filters * Particles * model.Counts.Count * model.StepsPerDay;
        double fast = CoreSeconds(9, Tabled) / steps * 1e9, slow = CoreSeconds(3, Scalar) / steps * 1e9;
        Console.WriteLine(
            $"Lazaret  {fast,6:0.0} ns per particle-step, log-likelihood {tabled.LogLikelihood:0.00} ± {tabled.Error:0.00}");
        Console.WriteLine(
            $"scalar   {slow,6:0.0} ns per particle-step, log-likelihood {scalar.LogLikelihood:0.00} ± {scalar.Error:0.00}");
        Console.WriteLine($"ratio    {slow / fast,6:0.0}");
    }

    // Processor time rather than wall time, so that other work on the machine matters less.
    private static double CoreSeconds(int repeats, Action work) =>
        Enumerable.Range(0, repeats).Select(_ => Timing.ProcessorSeconds(work)).Order().ElementAt(repeats / 2);

    // One particle at a time with the general samplers, for reports that match the infectious exactly.
    private static double ScalarFilter(SeirModel model, double[] values, RandomKey key)
    {
        RandomStream random = key.Stream();
        (int S, int E, int I)[] swarm = [.. Enumerable.Repeat((model.Population - model.Exposed, model.Exposed, 0), Particles)];
        var matching = new List<(int, int, int)>(Particles);
        double step = 1.0 / model.StepsPerDay, onset = 1 - Math.Exp(-values[model.Sigma] * step);
        double removal = 1 - Math.Exp(-values[model.Gamma] * step);
        double total = 0;
        foreach (CaseCount count in model.Counts)
        {
            ContactSample sample = model.Sample!;
            double HazardIn(int cell) => TensorPrimitives.Dot<double>(sample.Design.Cells[cell], values.AsSpan(0, 4));
            double beta = sample.On(count.LastDay).Select((contacts, cell) => contacts * (1 - Math.Exp(-HazardIn(cell)))).Sum();
            matching.Clear();
            foreach ((int S, int E, int I) particle in swarm)
            {
                (int s, int e, int i) = particle;
                for (int k = 0; k < model.StepsPerDay; k++)
                {
                    int infected = random.Binomial(s, 1 - Math.Exp(-beta * i / model.Population * step));
                    int onsets = random.Binomial(e, onset), removed = random.Binomial(i, removal);
                    s -= infected;
                    e += infected - onsets;
                    i += onsets - removed;
                }

                if (i == count.Count)
                {
                    matching.Add((s, e, i));
                }
            }

            total += Math.Log((double)matching.Count / Particles);
            double offset = random.Uniform();
            for (int i = 0; i < Particles && matching.Count > 0; i++)
            {
                swarm[i] = matching[(int)((i + offset) * matching.Count / Particles)];
            }
        }

        return total;
    }
}
