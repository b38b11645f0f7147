using Lazaret.Risk.Sampling;

namespace Lazaret.Risk.Records;

/// <summary>One method's risks for the people in recorded evidence.</summary>
internal sealed class Assessment
{
    /// <param name="evidence">What is known.</param>
    /// <param name="roster">The people's ages and traits.</param>
    /// <param name="plan">The method and its settings.</param>
    /// <param name="parallelism">Threads, and what interrupts them.</param>
    /// <param name="progress">Hears the share of the work that is done.</param>
    public Assessment(
        RecordedEvidence evidence, Roster roster, AssessmentPlan plan, ParallelOptions parallelism,
        Action<double>? progress = null)
    {
        Evidence = evidence;
        Plan = plan;
        Estimator = plan.CreateEstimator(roster, parallelism);

        // Sampling leaves the days of its window until it is asked for scores.
        double days = evidence.LastDay + 1 - evidence.FirstDay;
        double whileFed = Estimator is SamplingEstimator ? (ContactsFrom - evidence.FirstDay) / days : 1;
        (Estimator as SamplingEstimator)?.Progress = share => progress?.Invoke(whileFed + (share * (1 - whileFed)));
        Run(share => progress?.Invoke(share * whileFed), parallelism.CancellationToken);
        Risk = new float[roster.Count];
        Estimator.Score(Risk);
        Ranking = Rank();
    }

    public RecordedEvidence Evidence { get; }

    public AssessmentPlan Plan { get; }

    public IRiskEstimator Estimator { get; }

    /// <summary>The first day whose contacts the method looks back on.</summary>
    public int ContactsFrom => Plan.FirstDayKept(Evidence, Plan.WindowDays);

    /// <summary>The first day whose observations a later run needs.</summary>
    public int ReplayFrom => Plan.FirstDayKept(Evidence, Plan.ObservedDays);

    /// <summary>What the estimator had learnt before that day, if it keeps more than its window and the plan asks.</summary>
    public RiskSummary? Summary { get; private set; }

    public float[] Risk { get; }

    /// <summary>
    /// The people, highest risk first. Equal risks go by name, so the order of the files' rows does not matter.
    /// </summary>
    public int[] Ranking { get; }

    private void Run(Action<double> progress, CancellationToken cancellation)
    {
        ISummarizes? remembering = Plan.KeepsSummary ? Estimator as ISummarizes : null;
        if (Evidence.Summary is { } saved)
        {
            (Estimator as ISummarizes)?.Resume(saved);
        }

        ILookup<int, Observation> byDay = Evidence.Observations.ToLookup(seen => Math.Max(Evidence.FirstDay, seen.Day));
        Meeting[] buffer = [];
        for (int day = Evidence.FirstDay; day <= Evidence.LastDay; day++)
        {
            cancellation.ThrowIfCancellationRequested();
            Summary = day == ReplayFrom ? remembering?.Summarize() : Summary;
            Memory<Meeting> meetings = Evidence.Contacts.MeetingsOn(Evidence.Clock.Origin + day, Plan.HazardPerHour, ref buffer);
            Estimator.Advance(new DailyEvidence(day, meetings, [.. byDay[day]]));
            progress((day + 1.0 - Evidence.FirstDay) / (Evidence.LastDay + 1 - Evidence.FirstDay));
        }

        // A filter's summary is of the present; that of a smoother trails it by the window.
        Summary = Summary is null || Summary.Day == ReplayFrom ? Summary : remembering!.Summarize();
    }

    private int[] Rank()
    {
        IReadOnlyList<string> names = Evidence.Names;
        int[] order = [.. Enumerable.Range(0, Risk.Length)];
        float[] keys = Array.ConvertAll(Risk, risk => -risk);
        Array.Sort(keys, order);
        Comparison<int> byName = (a, b) => NameOrder.Compare(names[a], names[b]);
        for (int first = 0, end = 1; first < order.Length; first = end++)
        {
            while (end < order.Length && keys[end] == keys[first])
            {
                end++;
            }

            order.AsSpan(first..end).Sort(byName);
        }

        return order;
    }
}
