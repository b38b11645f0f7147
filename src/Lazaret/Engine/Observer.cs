namespace Lazaret.Epidemics;

/// <summary>
/// Something that watches one rollout. It is built with a <see cref="RolloutView"/> and never with the epidemic, so
/// adding one changes nothing that happens. It hears of each event after every intervention has.
/// </summary>
internal abstract class Observer : IReporter
{
    /// <summary>Called as a day begins, before its tests. The day before is finished.</summary>
    public virtual void OnMidnight(int day)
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

    public virtual void Report(RolloutReport report)
    {
    }
}
