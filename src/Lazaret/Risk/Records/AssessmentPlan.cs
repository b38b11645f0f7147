using Lazaret.NetworkWorld;
using Lazaret.Randomness;
using Lazaret.Risk.Ensemble;
using Lazaret.Risk.MessagePassing;

namespace Lazaret.Risk.Records;

/// <summary>The size of a body of recorded evidence, as far as memory goes.</summary>
/// <param name="People">The people.</param>
/// <param name="Spells">The records of contacts.</param>
/// <param name="Observations">The observations.</param>
/// <param name="PairsInWindow">The pairs who met on each day, summed over the busiest window.</param>
/// <param name="PairsInDay">The pairs who met on the busiest day.</param>
internal readonly record struct EvidenceSize(
    long People, long Spells, long Observations = 0, long PairsInWindow = 0, long PairsInDay = 0);

/// <summary>How recorded evidence is to be scored: all that follows from the method and the settings alone.</summary>
internal sealed class AssessmentPlan
{
    // Real tests are not taken at random, so real files start from a higher prevalence than the paper's first day.
    private const double UsualPrevalence = 0.005;
    private const int UsualFlagDays = 10, UsualPassesPerDay = 2;

    private readonly Assumptions disease;
    private readonly long seed;

    /// <param name="method">The estimator.</param>
    /// <param name="scenario">Gives the risk settings, the disease, the transmission rate and the seed.</param>
    public AssessmentPlan(RiskMethod method, Scenario scenario)
    {
        Method = method;
        Settings = scenario.Risk ?? new RiskSettings();
        seed = scenario.Seed;
        NetworkSettings network = scenario.Network ?? new NetworkSettings();
        var paper = new SeihrdCourses(network.Course);
        Assumptions course = scenario.Disease is { } own ? Assumptions.Of(own, paper.AgeGroups) : Assumptions.Of(paper);
        double prevalence = Settings.Prevalence ?? UsualPrevalence;
        disease = course with { Prevalence = prevalence, BackgroundPerDay = Math.Min(0.5, prevalence / course.InfectiousDays) };
        HazardPerHour = network.TransmissionPerDay / 24;
    }

    public RiskMethod Method { get; }

    public RiskSettings Settings { get; }

    public double HazardPerHour { get; }

    /// <summary>Whether a later run is to continue from this one.</summary>
    public bool KeepsSummary { get; init; }

    /// <summary>The days of contacts that the method looks back on.</summary>
    public int WindowDays => Method switch
    {
        RiskMethod.TestOnly or RiskMethod.Tracing or RiskMethod.Exposure => Settings.TraceDays,
        RiskMethod.Ilm => Settings.Ilm.WindowDays + 1,
        _ => Settings.WindowDays,
    };

    /// <summary>The days of observations that it looks back on.</summary>
    public int ObservedDays => Method switch
    {
        RiskMethod.TestOnly or RiskMethod.Tracing => Math.Max(WindowDays, Settings.FlagDays ?? UsualFlagDays),
        RiskMethod.Ilm => WindowDays + Settings.Ilm.InfectiousDaysAfter,
        _ => WindowDays,
    };

    public IRiskEstimator CreateEstimator(Roster roster, ParallelOptions parallelism) =>
        new Estimators(roster, Settings, disease, RandomKey.FromSeed(seed))
        {
            FlagDays = UsualFlagDays,
            PassesPerDay = UsualPassesPerDay,
            Parallelism = parallelism,
        }.Create(Method);

    /// <summary>Roughly the most memory that reading, scoring and ranking this much evidence take.</summary>
    public double EstimateBytes(EvidenceSize size)
    {
        // As measured: a person's name and rank, an observation with its checks, and the day in hand as spells and pairs.
        const double Program = 70e6, PerPerson = 130, PerSpell = 20, PerObservation = 400, PerPairInDay = 48;

        // The simple methods keep twelve bytes a pair, in lists that grow by doubling.
        const double PerListedPair = 24;
        int states = disease.States, kept = KeepsSummary ? sizeof(float) : 0;
        double PassingPerPerson() => MessagePassingEstimator.BytesPerPerson(states, WindowDays) + (2 * kept * (states + 1));
        double KalmanPerPerson() => EnsembleKalmanEstimator.BytesPerPerson(Settings.Ensemble)
            + (kept * EnsembleKalmanEstimator.SummaryWidth(Settings.Ensemble.Members));
        double estimator = Method switch
        {
            RiskMethod.MessagePassing => (Links.BytesPerPair * size.PairsInWindow) + (size.People * PassingPerPerson()),
            RiskMethod.EnsembleKalman => (PerPairInDay * size.PairsInDay) + (size.People * KalmanPerPerson()),
            RiskMethod.TestOnly => 0,
            _ => (PerListedPair * size.PairsInWindow) + (PerPerson / 2 * size.People),
        };
        return Program + (PerPerson * size.People) + (PerSpell * size.Spells) + (PerObservation * size.Observations)
            + (PerPairInDay * size.PairsInDay) + estimator;
    }

    /// <summary>The size of evidence whose contacts are joined.</summary>
    public EvidenceSize SizeOf(RecordedEvidence evidence)
    {
        int days = evidence.LastDay + 1 - evidence.FirstDay;
        long[] pairs = [.. Enumerable.Range(evidence.Clock.Origin + evidence.FirstDay, days).Select(evidence.Contacts.PairsOn)];
        long inWindow = Enumerable.Range(0, days).Max(first => pairs.Skip(first).Take(WindowDays).Sum());
        return new EvidenceSize(
            evidence.Names.Count, evidence.Contacts.Count, evidence.Observations.Count, inWindow, pairs.Max());
    }
}
