using Lazaret.NetworkWorld;
using Lazaret.Randomness;
using Lazaret.Risk.Ensemble;
using Lazaret.Risk.MessagePassing;
using Lazaret.Risk.Sampling;

namespace Lazaret.Risk.Records;

/// <summary>The size of a body of recorded evidence, as far as memory goes.</summary>
/// <param name="People">The people.</param>
/// <param name="Spells">The records of contacts.</param>
/// <param name="Observations">The observations.</param>
/// <param name="PairsInWindow">The pairs who met on each day, summed over the busiest window.</param>
/// <param name="PairsInDay">The pairs who met on the busiest day.</param>
/// <param name="Days">The days that it spans.</param>
internal readonly record struct EvidenceSize(
    long People, long Spells, long Observations = 0, long PairsInWindow = 0, long PairsInDay = 0, int Days = 1);

/// <summary>How recorded evidence is to be scored: all that follows from the method and the settings alone.</summary>
internal sealed class AssessmentPlan
{
    // Real tests are not taken at random, so real files start from a higher prevalence than the paper's first day.
    private const double UsualPrevalence = 0.005;
    private const int UsualFlagDays = 10, UsualPassesPerDay = 2;

    private readonly Assumptions disease;
    private readonly long seed;
    private readonly double transmissionPerDay;
    private readonly bool hasDisease;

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
        transmissionPerDay = network.TransmissionPerDay;
        hasDisease = scenario.Disease is not null;
    }

    public RiskMethod Method { get; }

    public RiskSettings Settings { get; }

    /// <summary>Sampling applies the rate itself, so its hazards are days of contact.</summary>
    public double HazardPerHour => (Method == RiskMethod.Sampling ? 1 : transmissionPerDay) / 24;

    /// <summary>Whether the user chose the scenario's transmission rate. If not, sampling learns it.</summary>
    public bool IsRateGiven { get; init; }

    /// <summary>Whether the user chose the network's course of disease. If not, sampling assumes a looser one.</summary>
    public bool IsCourseGiven { get; init; }

    /// <summary>Whether sampling is to find out who infected whom.</summary>
    public bool TracesSources { get; init; }

    /// <summary>Whether a later run is to continue from this one.</summary>
    public bool KeepsSummary { get; init; }

    /// <summary>The most days of contacts that the method looks back on.</summary>
    public int WindowDays => Method switch
    {
        RiskMethod.TestOnly or RiskMethod.Tracing or RiskMethod.Exposure => Settings.TraceDays,
        RiskMethod.Ilm => Settings.Ilm.WindowDays + 1,
        RiskMethod.Sampling => 2 * Settings.WindowDays,
        _ => Settings.WindowDays,
    };

    /// <summary>The days of observations that it looks back on.</summary>
    public int ObservedDays => Method switch
    {
        RiskMethod.TestOnly or RiskMethod.Tracing => Math.Max(WindowDays, Settings.FlagDays ?? UsualFlagDays),
        RiskMethod.Ilm => WindowDays + Settings.Ilm.InfectiousDaysAfter,
        _ => WindowDays,
    };

    /// <summary>The first of some days that the method still looks back on at the end of the last.</summary>
    /// <param name="evidence">The days.</param>
    /// <param name="mostDays"><see cref="WindowDays"/> or <see cref="ObservedDays"/>.</param>
    public int FirstDayKept(RecordedEvidence evidence, int mostDays) => Method == RiskMethod.Sampling
        ? evidence.FirstDay + SamplingEstimator.DaysSummedUp(evidence.LastDay + 1 - evidence.FirstDay, Settings.WindowDays)
        : Math.Max(evidence.FirstDay, evidence.LastDay + 1 - mostDays);

    /// <summary>The share of people whom message passing takes to be infected in some days by no recorded contact.</summary>
    public double BackgroundOver(int days) =>
        disease.Prevalence + (days * (Settings.BackgroundPerDay ?? disease.BackgroundPerDay));

    public IRiskEstimator CreateEstimator(Roster roster, ParallelOptions parallelism)
    {
        var key = RandomKey.FromSeed(seed);
        if (Method != RiskMethod.Sampling)
        {
            return new Estimators(roster, Settings, disease, key)
            {
                FlagDays = UsualFlagDays,
                PassesPerDay = UsualPassesPerDay,
                Parallelism = parallelism,
            }.Create(Method);
        }

        double? rate = IsRateGiven || Settings.AssumedRateFactor != 1 ? transmissionPerDay * Settings.AssumedRateFactor : null;
        var model = SamplingModel.OnRecords(roster, disease, hasDisease || IsCourseGiven, rate, Settings);
        return new SamplingEstimator(model with { TracesSources = TracesSources }, Settings.WindowDays, key, parallelism);
    }

    /// <summary>Roughly the most memory that reading, scoring and ranking this much evidence take.</summary>
    public double EstimateBytes(EvidenceSize size)
    {
        // As measured: a person's name and rank, an observation with its checks, and the day in hand as spells and pairs.
        const double Program = 70e6, PerPerson = 130, PerSpell = 24, PerObservation = 400, PerPairInDay = 48;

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
            RiskMethod.Sampling => (SamplingEstimator.BytesPerPair * size.PairsInWindow)
                + (size.People * SamplingEstimator.BytesPerPerson(size.People, Math.Min(size.Days, WindowDays))),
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
            evidence.Names.Count, evidence.Contacts.Count, evidence.Observations.Count, inWindow, pairs.Max(), days);
    }
}
