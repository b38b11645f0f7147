using Lazaret.Workflows.Jobs;
using Lazaret.Workflows.Previews;

namespace Lazaret.Workflows;

/// <summary>
/// Quick looks at a job's inputs, for a host in which people edit them. Nothing is written. An instance keeps the set-up and
/// the curves of its last scenario, and no more, to reuse what a change leaves alone. Its calls take turns.
/// </summary>
public sealed class Previewer
{
    private readonly Lock turn = new();
    private readonly RoughRun rough = new();

    /// <summary>
    /// Refuses a scenario that is wrong as written or too large for this machine, without setting it up. The table
    /// <c>inputs</c> has the <c>path</c> of every file that it reads.
    /// </summary>
    /// <exception cref="InputException">The request or an input cannot be used.</exception>
    public static JobResult Inputs(RunRequest request, IProgressSink? sink = null, CancellationToken cancellation = default) =>
        Job.Do(request, sink, RoughRun.Inputs, cancellation);

    /// <summary>
    /// The series that a forecast would read: <c>counts</c> has <c>date, days, count</c>, <c>columns</c> the file's
    /// <c>column</c> names, and <c>reading</c> one row of <c>counts, source</c>.
    /// </summary>
    /// <exception cref="InputException">The request or an input cannot be used.</exception>
    public static JobResult Counts(
        ForecastRequest request, IProgressSink? sink = null, CancellationToken cancellation = default) =>
        Job.Do(request, sink, EvidenceByDay.Counts, cancellation);

    /// <summary>
    /// The files that a scoring would read. <c>contacts</c> has <c>day, date, people, hours</c>, and <c>observations</c> has
    /// <c>day, date, kind, count</c>. Dates are empty where times are plain numbers.
    /// </summary>
    /// <exception cref="InputException">The request or an input cannot be used.</exception>
    public static JobResult Evidence(RiskRequest request, IProgressSink? sink = null, CancellationToken cancellation = default) =>
        Job.Do(request, sink, EvidenceByDay.Evidence, cancellation);

    /// <summary>
    /// The first few rollouts of a run's first arms. <c>curves</c> has <c>arm, measure, date, mean, low, high</c>, which
    /// leaves out up to a tenth of them on each side; <c>arms</c> has <c>arm, people, rollouts</c>; <c>site_types</c> has
    /// <c>type</c>. The text is the first arm in TOML, with every default spelt out.
    /// </summary>
    /// <exception cref="InputException">The request or an input cannot be used.</exception>
    public JobResult Run(RunRequest request, IProgressSink? sink = null, CancellationToken cancellation = default)
    {
        lock (turn)
        {
            return Job.Do(request, sink, rough.Run, cancellation);
        }
    }
}
