using Lazaret.Formats.Tables;
using Lazaret.Workflows.Inspection;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows;

/// <summary><c>lazaret inspect</c>: shows how an input is understood. Each method returns one table, of its own name.</summary>
public static class InspectJob
{
    /// <summary>A series of cases as it is read. Dates without a count are left out.</summary>
    /// <exception cref="InputException">The input cannot be used.</exception>
    public static JobResult Cases(
        Input cases, CaseReading? reading = null, IProgressSink? sink = null, CancellationToken cancellation = default) =>
        Job.Do(cases, sink, (_, job) => Inspector.Cases(cases.Source, Reading.Cases(reading ?? new()), job), cancellation);

    /// <summary>The people, pairs and hours of contact in a recording.</summary>
    /// <param name="contacts">A table of <c>start, end, a, b</c>, or a <c>t i j</c> list.</param>
    /// <param name="dateOrder">The order in dates such as 01/02/2020, if the input does not tell.</param>
    /// <param name="recordSeconds">The seconds that a row of a <c>t i j</c> list covers; one step or 20 by default.</param>
    /// <param name="stepSeconds">The seconds in one step, if the times count steps.</param>
    /// <param name="sink">Hears of warnings.</param>
    /// <param name="cancellation">Stops the job before it begins.</param>
    /// <exception cref="InputException">The input cannot be used.</exception>
    public static JobResult Contacts(
        Input contacts,
        DateOrder? dateOrder = null,
        int? recordSeconds = null,
        int? stepSeconds = null,
        IProgressSink? sink = null,
        CancellationToken cancellation = default) => Job.Do(
            contacts,
            sink,
            (_, job) => Inspector.Contacts(contacts.Source, Reading.Contacts(dateOrder, recordSeconds, stepSeconds), job),
            cancellation);

    /// <summary>The people, sites, visits and hours of visits in a recording.</summary>
    /// <exception cref="InputException">The input cannot be used.</exception>
    public static JobResult Visits(
        Input visits,
        DateOrder? dateOrder = null,
        int? stepSeconds = null,
        IProgressSink? sink = null,
        CancellationToken cancellation = default) => Job.Do(
            visits,
            sink,
            (_, job) => Inspector.Visits(visits.Source, Reading.Visits(dateOrder, stepSeconds), job),
            cancellation);

    /// <summary>A region's people, and its sites in all and by type.</summary>
    /// <exception cref="InputException">The folder cannot be used.</exception>
    public static JobResult Region(string folder, IProgressSink? sink = null, CancellationToken cancellation = default) =>
        Job.Do(folder, sink, Inspector.Region, cancellation);
}
