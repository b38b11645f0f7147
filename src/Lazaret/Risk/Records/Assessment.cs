using Lazaret.NetworkWorld;
using Lazaret.Randomness;

namespace Lazaret.Risk.Records;

/// <summary>One method's risks for the people in a user's files.</summary>
internal sealed class Assessment
{
    // Real tests are not taken at random, so real files start from a higher prevalence than the paper's first day.
    private const double UsualPrevalence = 0.005;
    private const int UsualFlagDays = 10, UsualPassesPerDay = 2;

    /// <param name="evidence">What is known.</param>
    /// <param name="roster">The people's ages and traits.</param>
    /// <param name="method">The estimator.</param>
    /// <param name="scenario">Gives the risk settings, the disease, the transmission rate and the seed.</param>
    /// <param name="parallelism">Threads, and what interrupts them.</param>
    /// <param name="progress">Hears the share of the days that is done.</param>
    public Assessment(
        RecordedEvidence evidence, Roster roster, RiskMethod method, Scenario scenario, ParallelOptions parallelism,
            Action<double>? progress = null)
    {
        (Evidence, Method, Settings) = (evidence, method, scenario.Risk ?? new RiskSettings());
        NetworkSettings network = scenario.Network ?? new NetworkSettings();
        var paper = new SeihrdCourses(network.Course);
        Assumptions disease = scenario.Disease is { } own ? Assumptions.Of(own, paper.AgeGroups) : Assumptions.Of(paper);
        double prevalence = Settings.Prevalence ?? UsualPrevalence;
        disease = disease with { Prevalence = prevalence, BackgroundPerDay = Math.Min(0.5, prevalence / disease.InfectiousDays) };
        Estimator = new Estimators(roster, Settings, disease, RandomKey.FromSeed(scenario.Seed))
        {
            FlagDays = UsualFlagDays,
            PassesPerDay = UsualPassesPerDay,
            Parallelism = parallelism,
        }.Create(method);
        WindowDays = method switch
        {
            RiskMethod.TestOnly or RiskMethod.Tracing or RiskMethod.Exposure => Settings.TraceDays,
            RiskMethod.Ilm => Settings.Ilm.WindowDays + 1,
            _ => Settings.WindowDays,
        };
        int observedDays = method switch
        {
            RiskMethod.TestOnly or RiskMethod.Tracing => Math.Max(WindowDays, Settings.FlagDays ?? UsualFlagDays),
            RiskMethod.Ilm => WindowDays + Settings.Ilm.InfectiousDaysAfter,
            _ => WindowDays,
        };
        (ContactsFrom, ReplayFrom) =
            (Math.Max(evidence.FirstDay, evidence.LastDay + 1 - WindowDays),
            Math.Max(evidence.FirstDay, evidence.LastDay + 1 - observedDays));
        Run(network.TransmissionPerDay / 24, progress, parallelism.CancellationToken);
        Risk = new float[roster.Count];
        Estimator.Score(Risk);
        Ranking = Rank();
    }

    public RecordedEvidence Evidence { get; }

    public RiskMethod Method { get; }

    public RiskSettings Settings { get; }

    public IRiskEstimator Estimator { get; }

    /// <summary>The days of contacts that the method looks back on.</summary>
    public int WindowDays { get; }

    /// <summary>The first of those days.</summary>
    public int ContactsFrom { get; }

    /// <summary>The first day whose observations a later run needs.</summary>
    public int ReplayFrom { get; }

    /// <summary>What the estimator had learnt before that day, if it keeps more than its window.</summary>
    public RiskSummary? Summary { get; private set; }

    public float[] Risk { get; }

    /// <summary>
    /// The people, highest risk first. Equal risks go by name, so the order of the files' rows does not matter.
    /// </summary>
    public int[] Ranking { get; }

    private void Run(double hazardPerHour, Action<double>? progress, CancellationToken cancellation)
    {
        var remembering = Estimator as ISummarizes;
        if (Evidence.Summary is { } saved)
        {
            remembering?.Resume(saved);
        }

        ILookup<int, Observation> byDay = Evidence.Observations.ToLookup(seen => Math.Max(Evidence.FirstDay, seen.Day));
        Meeting[] buffer = [];
        for (int day = Evidence.FirstDay; day <= Evidence.LastDay; day++)
        {
            cancellation.ThrowIfCancellationRequested();
            Summary = day == ReplayFrom ? remembering?.Summarize() : Summary;
            Estimator.Advance(
                new DailyEvidence(
                    day, Evidence.Contacts.MeetingsOn(Evidence.Clock.Origin + day, hazardPerHour, ref buffer), [.. byDay[day]]));
            progress?.Invoke((day + 1.0 - Evidence.FirstDay) / (Evidence.LastDay + 1 - Evidence.FirstDay));
        }

        // A filter's summary is of the present; that of a smoother trails it by the window.
        Summary = Summary is null || Summary.Day == ReplayFrom ? Summary : remembering!.Summarize();
    }

    private int[] Rank()
    {
        IReadOnlyList<string> names = Evidence.Names;
        int[] order = [.. Enumerable.Range(0, Risk.Length)];
        Array.Sort(order, (a, b) => Risk[a] != Risk[b] ? Risk[b].CompareTo(Risk[a])
            : names[a].Length != names[b].Length ? names[a].Length - names[b].Length : string.CompareOrdinal(names[a], names[b]));
        return order;
    }
}
