using Lazaret.Risk.Ensemble;
using Lazaret.Risk.Ilm;
using Lazaret.Settings;

namespace Lazaret.Risk;

/// <summary>A way to turn evidence into risk.</summary>
public enum RiskMethod
{
    /// <summary>Belief propagation over a sliding window: a probability for each state.</summary>
    MessagePassing,

    /// <summary>The ensemble adjustment Kalman filter of Schneider et al.</summary>
    EnsembleKalman,

    /// <summary>Flags people who tested positive.</summary>
    TestOnly,

    /// <summary>Flags people who tested positive, and their recent contacts.</summary>
    Tracing,

    /// <summary>The probability of exposure by known cases, after Lorch et al.</summary>
    Exposure,

    /// <summary>The individual-level model of Colubri et al.</summary>
    Ilm,

    /// <summary>Samples everyone's history of infection: a probability for each state, and the likeliest sources.</summary>
    Sampling,
}

/// <summary>Estimates of each person's risk, and the policies that act on them.</summary>
public sealed record RiskSettings : IChecked
{
    /// <summary>The usual rule for a close contact, in minutes a day.</summary>
    internal const double UsualTraceMinutes = 15;

    /// <summary>The estimators to score against the truth. If empty, those that a policy uses, or else message passing.</summary>
    public IReadOnlyList<RiskMethod> Methods { get; init; } = [];

    /// <summary>The days at whose start, after that midnight's tests, they are scored. If empty, every seventh day.</summary>
    public IReadOnlyList<Day> ScoreOn { get; init; } = [];

    /// <summary>The estimator whose flags isolate people. If absent, nobody isolates for their risk.</summary>
    public RiskMethod? IsolateBy { get; init; }

    /// <summary>The estimator whose highest risks are tested. If absent, no tests are aimed.</summary>
    public RiskMethod? TestBy { get; init; }

    /// <summary>The first day of isolating and testing by risk. If absent, the start.</summary>
    public Day? From { get; init; }

    /// <summary>The last such day. If absent, the end.</summary>
    public Day? To { get; init; }

    /// <summary>People whose risk is above this are flagged. Schneider et al. use 0.01.</summary>
    [Within(0, 1)]
    public double Threshold { get; init; } = 0.01;

    /// <summary>
    /// The largest share of users in isolation for their risk at one time; the highest risks go first. If absent, no
    /// limit.
    /// </summary>
    [Within(0, 1)]
    public double? IsolationBudget { get; init; }

    /// <summary>Days of isolation after the latest flag. Schneider et al. use 5, and 14 for tracing.</summary>
    [Within(1, 365)]
    public int IsolationDays { get; init; } = 5;

    /// <summary>Days from a flag to the isolation that it starts.</summary>
    [Within(0, 60)]
    public int DelayDays { get; init; }

    /// <summary>
    /// The flagged cannot be infected, but keep their contacts and infect them, as in the simulator of Colubri et al.
    /// </summary>
    public bool IsolationOnlyProtects { get; init; }

    /// <summary>The share of users who isolate when flagged. The same people do so throughout a rollout.</summary>
    [Within(0, 1)]
    public double Compliance { get; init; } = 1;

    /// <summary>The share of users sent for a test each day by <c>test_by</c>.</summary>
    [Within(0, 1)]
    public double TestSharePerDay { get; init; } = 0.01;

    /// <summary>Days before the same person is sent for another such test.</summary>
    [Within(1, 365)]
    public int RetestDays { get; init; } = 3;

    /// <summary>
    /// Days of contacts that message passing keeps and revises. Sampling revises at least as many, and up to twice as many.
    /// </summary>
    [Within(1, 60)]
    public int WindowDays { get; init; } = 14;

    /// <summary>
    /// Passes back and forth over that window each day. More follow chains of infection further back, sooner. If absent,
    /// 1 in a simulation and 2 on files.
    /// </summary>
    [Within(1, 100)]
    public int? PassesPerDay { get; init; }

    /// <summary>Days of contacts that <c>tracing</c> and <c>exposure</c> look back on.</summary>
    [Within(1, 60)]
    public int TraceDays { get; init; } = 10;

    /// <summary>
    /// Minutes of contact above which <c>tracing</c> flags. If absent, 15 in a day, or 1.875 in three hours on a
    /// simulated network, as in the runs of Schneider et al.
    /// </summary>
    [Within(0, 1440)]
    public double? TraceMinutes { get; init; }

    /// <summary>
    /// Days for which <c>test-only</c> and <c>tracing</c> keep a flag. If absent, 1 in a simulation, as in Schneider et
    /// al., and 10 on files.
    /// </summary>
    [Within(1, 60)]
    public int? FlagDays { get; init; }

    /// <summary>
    /// The share of people whom the estimators take to be infectious at the start. If absent, the scenario's seeds, or
    /// 0.005 on files, where sampling learns it.
    /// </summary>
    [Within(1e-9, 0.5)]
    public double? Prevalence { get; init; }

    /// <summary>
    /// The daily chance of infection from no recorded contact that the estimators assume. If absent, 0.00001 plus the
    /// scenario's imports; on files, what sustains the prevalence, or what sampling learns.
    /// </summary>
    [Within(1e-9, 0.5)]
    public double? BackgroundPerDay { get; init; }

    /// <summary>A factor on the transmission rate that the estimators assume, to study what a wrong rate costs.</summary>
    [Within(0.01, 100)]
    public double AssumedRateFactor { get; init; } = 1;

    /// <summary>
    /// Tell the estimators only the mean contact of users with non-users, one for those in isolation and one for the
    /// rest. If false, each user's own is known.
    /// </summary>
    public bool AverageOutsideContacts { get; init; }

    /// <summary>Temperature sensors among simulated users.</summary>
    public SensorSettings? Sensors { get; init; }

    /// <summary>Random tests for past infection among simulated users.</summary>
    public SerologySettings? Serology { get; init; }

    /// <summary>
    /// The share of simulated users who report each day which symptoms they have, as <c>ilm.symptoms</c> describes.
    /// </summary>
    [Within(0, 1)]
    public double SymptomReportShare { get; init; }

    /// <summary>The method <c>sampling</c>.</summary>
    public SamplingSettings Sampling { get; init; } = new();

    /// <summary>The method <c>ensemble-kalman</c>.</summary>
    public EnsembleSettings Ensemble { get; init; } = new();

    /// <summary>The method <c>ilm</c>.</summary>
    public IlmSettings Ilm { get; init; } = new();

    void IChecked.Check(Scenario scenario)
    {
        SettingsCheck.RequirePeriod(From, To, scenario);
        SettingsCheck.Require(Methods.Distinct().Count() == Methods.Count, "methods", "A method is named twice. Name each once.");
        SettingsCheck.Require(
            TestBy is null || scenario.Testing is not null, "test_by",
            "Aimed tests join the queue for tests. Add a [testing] table.");
        SettingsCheck.Require(
            IsolationBudget is null || IsolateBy is not null, "isolation_budget",
            "Nobody isolates for their risk. Add 'isolate_by'.");
        SettingsCheck.Require(
            !IsolationOnlyProtects || IsolateBy is not null, "isolation_only_protects",
            "Nobody isolates for their risk. Add 'isolate_by'.");
        foreach ((int i, Day day) in ScoreOn.Index())
        {
            SettingsCheck.Require(
                day.Since(scenario.Start) >= 1 && day.Since(scenario.Start) < scenario.Days,
                $"score_on[{i + 1}]",
                $"Scores are taken as a day starts, from day 1 to day {scenario.Days - 1}, and {day} is not among them. "
                + "Change it, or raise 'days'.");
        }
    }

    internal IEnumerable<int> ScoreDays(Scenario scenario) => ScoreOn.Count > 0
        ? ScoreOn.Select(day => day.Since(scenario.Start))
        : Enumerable.Range(1, scenario.Days - 1).Where(day => day % 7 == 0 || day == Math.Min(7, scenario.Days - 1));
}
