using Lazaret.Randomness;

namespace Lazaret.Risk.Sampling;

/// <summary>
/// Scores people by sampling their histories over a window of one to two blocks of days. When a third block begins, the
/// first is sampled alone and summed up as each person's chances at its end. A summary forgets who was infected together
/// with whom, so making one daily would bring back the echo between people who meet daily.
/// </summary>
/// <param name="model">What is known beforehand.</param>
/// <param name="blockDays">The days of a block.</param>
/// <param name="key">The root of its draws.</param>
/// <param name="parallelism">Threads, and what interrupts them.</param>
internal sealed class SamplingEstimator(SamplingModel model, int blockDays, RandomKey key, ParallelOptions parallelism)
    : IRiskEstimator, IKnowsStates, ISummarizes
{
    /// <summary>The memory of one pair on one day: as it came, from both sides, and for the tally of sources.</summary>
    public const double BytesPerPair = 12 + 16 + 8;

    // A summary lies a block before any score, so it needs less precision.
    private const int MostSweepsForSummary = 500;

    private readonly List<(PairDay[] Pairs, float[] Outside)> window = [];
    private readonly List<Observation> observations = [];
    private EarlierDays? earlier;
    private HistoryPosterior? posterior;

    /// <summary>The first day of the window.</summary>
    public int FirstDay { get; private set; }

    /// <summary>Hears the share of the sampling for a score that is done.</summary>
    public Action<double>? Progress { get; set; }

    /// <summary>What the window says. It is sampled when first asked for, and kept until the next day.</summary>
    public HistoryPosterior Posterior => posterior ??= SampleWindow();

    private int People => model.Hosts.Length;

    /// <summary>How many of some days, counted from the first of a block, have left the window by the last.</summary>
    public static int DaysSummedUp(int days, int blockDays) => blockDays * Math.Max(0, ((days - 1) / blockDays) - 1);

    /// <summary>The memory of one person: their place in the graph on each day, and in each chain their surroundings.</summary>
    public static double BytesPerPerson(long people, int days) =>
        80 + (4 * days) + (Effort.ChainsFor(people) * (40 + (20 * days)));

    public void Advance(DailyEvidence evidence)
    {
        posterior = null;
        FirstDay = window.Count == 0 ? evidence.Day : FirstDay;
        observations.AddRange(evidence.Observations);
        if (window.Count == 2 * blockDays)
        {
            SumUpFirstBlock();
        }

        var pairs = new PairDay[evidence.Meetings.Length];
        ReadOnlySpan<Meeting> meetings = evidence.Meetings.Span;
        for (int i = 0; i < pairs.Length; i++)
        {
            pairs[i] = new PairDay(meetings[i].A, meetings[i].B, meetings[i].Hazard);
        }

        window.Add((pairs, evidence.OutsideHazard.ToArray()));
    }

    public void Score(Span<float> risk)
    {
        for (int person = 0; person < People; person++)
        {
            risk[person] = StatesOf(person).Infectious;
        }
    }

    public StateChances StatesOf(int person) => Posterior.ChancesOf(person);

    public RiskSummary Summarize() => earlier?.ToSummary(FirstDay) ?? new RiskSummary(FirstDay, 0, []);

    public void Resume(RiskSummary summary) => earlier = EarlierDays.From(summary, People);

    private HistoryPosterior SampleWindow()
    {
        SamplingProblem problem =
            ProblemOf(window.Count, model.PendingDays) with { LeadDays = model.LeadDays, TracesSources = model.TracesSources };
        RandomKey own = key.With("window").With(FirstDay + window.Count);
        return HistoryPosterior.Sample(problem, Effort.For(problem.Contacts, model.Sweeps), own, parallelism, Progress);
    }

    private void SumUpFirstBlock()
    {
        int nextDay = FirstDay + blockDays;
        SamplingProblem problem = ProblemOf(blockDays, pendingDays: 0);
        Effort effort = Effort.For(problem.Contacts, model.Sweeps);
        effort = effort with { Sweeps = Math.Min(effort.Sweeps, MostSweepsForSummary) };
        var block = HistoryPosterior.Sample(problem, effort, key.With("summary").With(FirstDay), parallelism);
        earlier ??= new EarlierDays(People);
        earlier.Replace(block, staysImmune: Math.Exp(-blockDays / model.ImmunityDays));
        earlier.NoteCases(observations.Where(seen => seen.Day < nextDay));
        observations.RemoveAll(seen => seen.Day < nextDay);
        window.RemoveRange(0, blockDays);
        FirstDay = nextDay;
    }

    private SamplingProblem ProblemOf(int days, int pendingDays)
    {
        var contacts = new ContactDays(People, [.. window.Take(days).Select(day => day.Pairs)]);
        IEnumerable<Observation> seen = observations
            .Where(seen => seen.Day < FirstDay + days || days == window.Count)
            .Select(seen => seen with { TimeHours = seen.Day < FirstDay ? -1 : seen.TimeHours - (24.0 * FirstDay) })
            .Concat(earlier?.CasesBefore(FirstDay) ?? []);
        var findings = new Findings(People, days, seen, model.Disease.TestsDetectLatent, pendingDays);
        return new SamplingProblem(contacts, findings, model.Disease, model.Hosts)
        {
            Known = model.Known,
            Starts = earlier?.Starts,
            OutsideDose = OutsideDose(contacts),
        };
    }

    private float[] OutsideDose(ContactDays contacts)
    {
        float[] doses = window.Any(day => day.Outside.Length > 0) ? new float[People * contacts.Days] : [];
        for (int day = 0; day < contacts.Days; day++)
        {
            for (int person = 0; person < window[day].Outside.Length; person++)
            {
                doses[contacts.Cell(person, day)] = window[day].Outside[person];
            }
        }

        return doses;
    }
}
