namespace Lazaret.Risk.Sampling;

/// <summary>What one chain leaves behind: each person's mean chances, and the draws of all that has an interval.</summary>
internal sealed class ChainTally
{
    // Neighbouring sweeps are much alike, so whole outbreaks are looked at in no more than this many of them.
    private const int MostOutbreaks = 250;
    private const int LeastSweepsBetween = 3;

    private readonly Sums[] sums;
    private readonly int days;
    private readonly int sweepsBetween;

    public ChainTally(SamplingProblem problem, Effort effort)
    {
        sums = new Sums[problem.People];
        days = problem.Days;
        sweepsBetween = Math.Max(LeastSweepsBetween, (effort.Kept + MostOutbreaks - 1) / MostOutbreaks);
    }

    public List<double> Rates { get; } = [];

    /// <summary>The daily chances of infection from no recorded contact.</summary>
    public List<double> Backgrounds { get; } = [];

    public List<double> ForwardShares { get; } = [];

    public List<double> StartPrevalences { get; } = [];

    /// <summary>For each outbreak that was looked at, the people infected on each day.</summary>
    public List<int[]> InfectedByDay { get; } = [];

    /// <summary>The same for the people who were infectious.</summary>
    public List<int[]> InfectiousByDay { get; } = [];

    public void AddPerson(int person, in StateChances chances, int weight)
    {
        ref Sums own = ref sums[person];
        own.Susceptible += weight * chances.Susceptible;
        own.Exposed += weight * chances.Exposed;
        own.Infectious += weight * chances.Infectious;
        own.Removed += weight * chances.Removed;
    }

    /// <summary>Notes the end of a sweep, and says whether its outbreak is one to look at.</summary>
    public bool AddSweep(Outbreak outbreak, Parameters parameters)
    {
        bool isLookedAt = Rates.Count % sweepsBetween == 0;
        Rates.Add(parameters.Rate);
        Backgrounds.Add(1 - Math.Exp(-parameters.Background));
        ForwardShares.Add(parameters.ForwardShare);
        StartPrevalences.Add(parameters.Start.Infectious);
        if (isLookedAt)
        {
            CountByDay(outbreak.Histories);
        }

        return isLookedAt;
    }

    public StateChances ChancesOf(int person)
    {
        Sums own = sums[person];
        double total = own.Susceptible + own.Exposed + own.Infectious + own.Removed;
        return new StateChances(
            (float)(own.Susceptible / total), (float)(own.Exposed / total), (float)(own.Infectious / total),
            (float)(own.Removed / total));
    }

    private void CountByDay(ReadOnlySpan<History> histories)
    {
        int[] infected = new int[days];
        int[] infectious = new int[days];
        foreach (History history in histories)
        {
            if ((uint)history.InfectedOn < days)
            {
                infected[history.InfectedOn]++;
            }

            for (int day = history.Onset; day < Math.Min(history.End, days); day++)
            {
                infectious[day]++;
            }
        }

        InfectedByDay.Add(infected);
        InfectiousByDay.Add(infectious);
    }

    private struct Sums
    {
        public double Susceptible, Exposed, Infectious, Removed;
    }
}
