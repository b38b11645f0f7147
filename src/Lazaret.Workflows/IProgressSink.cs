namespace Lazaret.Workflows;

/// <summary>Hears from a job while it works. Implement what you need. Calls come from any thread, one at a time.</summary>
public interface IProgressSink
{
    /// <summary>A long stage has begun or advanced. Stages follow one another and do not overlap.</summary>
    /// <param name="stage">Its title, such as "Simulating".</param>
    /// <param name="share">The part of it that is done, from 0 to 1.</param>
    /// <param name="status">A few words on where it stands, or none.</param>
    void Progress(string stage, double share, string status)
    {
    }

    /// <summary>The stage is over, whether it succeeded or not.</summary>
    void EndStage()
    {
    }

    /// <summary>Something doubtful, which did not stop the job. Each warning comes once.</summary>
    void Warn(Notice warning)
    {
    }

    /// <summary>A remark on what the job read or is doing.</summary>
    void Note(string text)
    {
    }

    /// <summary>Names an option in warnings, notes and reports as this host's users know it; by default as in C#.</summary>
    string Word(Fix fix) => $"{fix}";
}
