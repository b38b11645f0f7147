namespace Lazaret.Epidemics;

/// <summary>
/// Something that changes one rollout, through the <see cref="Epidemic"/> that it is built with. Each midnight brings
/// <see cref="OnMidnight"/>, then the samples and results due at that moment, then <see cref="AfterMidnightTests"/>,
/// and then the day's contacts. What only watches is an <see cref="Observer"/>.
/// </summary>
internal abstract class Intervention : IReporter
{
    /// <summary>
    /// Called before the first day. Large buffers belong here, because a scenario's check builds interventions without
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

    /// <summary>Called at the time asked of <see cref="Epidemic.Remind"/>.</summary>
    public virtual void OnReminder(int person, int detail)
    {
    }

    public virtual void Report(RolloutReport report)
    {
    }
}
