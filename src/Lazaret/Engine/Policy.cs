using Lazaret.Experiments;

namespace Lazaret.Epidemics;

/// <summary>Why someone is tested, the most urgent first.</summary>
internal enum TestReason : byte
{
    Symptoms,
    Household,
    Contact,
    Risk,
    Random,
}

/// <summary>A test's outcome as the health authority learns it.</summary>
/// <param name="Person">Who was tested.</param>
/// <param name="SampledAt">When, in hours.</param>
/// <param name="Positive">The result, right or wrong.</param>
/// <param name="Reason">Why they were tested.</param>
/// <param name="IsNewCase">Whether it is the first positive result of this episode.</param>
internal readonly record struct TestResult(int Person, double SampledAt, bool Positive, TestReason Reason, bool IsNewCase);

/// <summary>What the parts of a rollout add to its result.</summary>
internal sealed class RolloutReport
{
    /// <summary>Columns of <c>rollouts.csv</c>. Every rollout of an arm gives the same ones.</summary>
    public OrderedDictionary<string, double> Metrics { get; } = new(32);

    public List<ResultTable> Tables { get; } = [];
}

/// <summary>
/// Something that watches or acts on one rollout. Each midnight brings <see cref="OnMidnight"/>, then the samples
/// and results due at that moment, then <see cref="AfterMidnightTests"/>, and then the day's contacts.
/// </summary>
internal abstract class Policy
{
    /// <summary>
    /// Called before the first day. Large buffers belong here, because a scenario's check builds policies without
    /// running them.
    /// </summary>
    public virtual void OnStart()
    {
    }

    public virtual void OnMidnight(int day)
    {
    }

    public virtual void AfterMidnightTests(int day)
    {
    }

    public virtual void OnSymptoms(int person)
    {
    }

    public virtual void OnResult(in TestResult result)
    {
    }

    public virtual void OnAdmission(int person)
    {
    }

    /// <summary>Called when a patient leaves hospital, alive or dead.</summary>
    public virtual void OnDischarge(int person)
    {
    }

    public virtual void OnDeath(int person)
    {
    }

    /// <summary>Called at the time asked of <see cref="Epidemic.Remind"/>.</summary>
    public virtual void OnReminder(int person, int detail)
    {
    }

    /// <summary>Called after the last day, unless the rollout is only wanted for its daily counts.</summary>
    public virtual void Report(RolloutReport report)
    {
    }
}
