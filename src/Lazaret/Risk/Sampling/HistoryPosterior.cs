using Lazaret.Randomness;

namespace Lazaret.Risk.Sampling;

/// <summary>A posterior's mean and median with its 95% interval.</summary>
internal readonly record struct Credible(double Mean, double Median, double Low, double High)
{
    public const double Level = 0.95;

    public static Credible Of(IEnumerable<double> draws)
    {
        double[] sorted = [.. draws.Order()];
        double At(double share) => sorted[(int)Math.Round(share * (sorted.Length - 1))];
        return new Credible(sorted.Average(), At(0.5), At((1 - Level) / 2), At((1 + Level) / 2));
    }
}

/// <summary>What several chains over one window say together. Immutable.</summary>
internal sealed class HistoryPosterior
{
    private readonly ChainTally[] chains;

    private HistoryPosterior(SamplingProblem problem, Effort effort, ChainTally[] chains, SourceTally? sources)
    {
        Problem = problem;
        Effort = effort;
        Sources = sources;
        this.chains = chains;
    }

    public SamplingProblem Problem { get; }

    public Effort Effort { get; }

    /// <summary>Who infected whom, if the problem asked.</summary>
    public SourceTally? Sources { get; }

    public IReadOnlyList<ChainTally> Chains => chains;

    /// <summary>Runs the chains, each on one thread and with its own draws.</summary>
    /// <param name="problem">What is known.</param>
    /// <param name="effort">How long to sample.</param>
    /// <param name="key">The root of the draws.</param>
    /// <param name="parallelism">Threads, and what interrupts them.</param>
    /// <param name="progress">Hears the share that is done, from one thread at a time.</param>
    public static HistoryPosterior Sample(
        SamplingProblem problem, Effort effort, RandomKey key, ParallelOptions parallelism, Action<double>? progress = null)
    {
        var chains = new ChainTally[effort.Chains];
        SourceTally? sources = problem.TracesSources ? new SourceTally(problem) : null;
        int sweepsPerReport = Math.Max(1, effort.Sweeps / 50);
        int sweeps = 0;
        void Swept()
        {
            parallelism.CancellationToken.ThrowIfCancellationRequested();
            if (progress is not null && Interlocked.Increment(ref sweeps) % sweepsPerReport == 0)
            {
                lock (chains)
                {
                    progress((double)sweeps / effort.Sweeps / effort.Chains);
                }
            }
        }

        CloseGroup[] groups = CloseGroups.Of(problem);
        Parallel.For(0, effort.Chains, parallelism, number =>
            chains[number] = new Chain(problem, groups, effort, number, key).Run(sources, Swept));
        return new HistoryPosterior(problem, effort, chains, sources);
    }

    /// <summary>The chances of a person's states at the moment of scoring.</summary>
    public StateChances ChancesOf(int person)
    {
        float susceptible = 0, exposed = 0, infectious = 0, removed = 0;
        foreach (ChainTally chain in chains)
        {
            StateChances own = chain.ChancesOf(person);
            susceptible += own.Susceptible;
            exposed += own.Exposed;
            infectious += own.Infectious;
            removed += own.Removed;
        }

        int count = chains.Length;
        return new StateChances(susceptible / count, exposed / count, infectious / count, removed / count);
    }

    /// <summary>A number's posterior over all chains.</summary>
    public Credible Of(Func<ChainTally, IEnumerable<double>> draws) => Credible.Of(chains.SelectMany(draws));

    public Credible InfectedOn(int day) => Of(chain => chain.InfectedByDay.Select(counts => (double)counts[day]));

    public Credible InfectiousOn(int day) => Of(chain => chain.InfectiousByDay.Select(counts => (double)counts[day]));
}
