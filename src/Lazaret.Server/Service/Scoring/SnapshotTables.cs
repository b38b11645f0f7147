using System.Collections;
using Lazaret.Server.Service.Storage;
using Lazaret.Workflows;

namespace Lazaret.Server.Service.Scoring;

/// <summary>Shows stored records to the job as the tables that <c>lazaret risk</c> would be given.</summary>
internal static class SnapshotTables
{
    public static Input Contacts(Snapshot records)
    {
        string[] Row(StoredContact contact) =>
        [
            Cells.Time(contact.Start, records.IsDated), Cells.Time(contact.End, records.IsDated),
            records.People[contact.A].Name, records.People[contact.B].Name,
            Cells.Number(contact.Factor), Cells.Number(contact.Meters),
        ];

        // A table of contacts must have a row. That of someone with themselves is left out, and leaves no trace.
        IReadOnlyList<string[]> rows = records.Contacts.Count > 0
            ? new MadeRows<StoredContact>(records.Contacts, Row)
            : [["0", "0", "nobody", "nobody"]];
        return Input.FromCells("contacts", ["start", "end", "a", "b", "factor", "distance"], rows);
    }

    public static Input Observations(Snapshot records)
    {
        IEnumerable<string[]> rows =
            from seen in records.Observations
            from reading in seen.Readings
            select (string[])
            [
                Cells.Time(seen.Time, records.IsDated), records.People[seen.Person].Name, seen.Kind, reading.Result,
                Cells.Number(reading.Sensitivity), Cells.Number(reading.Specificity),
            ];
        return Input.FromCells("observations", ["time", "person", "kind", "result", "sensitivity", "specificity"], [.. rows]);
    }

    public static Input? People(Snapshot records)
    {
        List<StoredPerson> listed = records.People.FindAll(person => person.Traits is not null);
        string[] traits = [.. listed.SelectMany(person => person.Traits!.Keys).Distinct().Where(trait => trait != "person")];
        string[] Row(StoredPerson person) =>
            [person.Name, .. traits.Select(trait => person.Traits!.GetValueOrDefault(trait, ""))];
        return listed.Count == 0
            ? null
            : Input.FromCells("people", ["person", .. traits], new MadeRows<StoredPerson>(listed, Row));
    }

    // As text, all rows at once would take five times the memory.
    private sealed class MadeRows<T>(List<T> records, Func<T, string[]> cells) : IReadOnlyList<string[]>
    {
        public int Count => records.Count;

        public string[] this[int index] => cells(records[index]);

        public IEnumerator<string[]> GetEnumerator() => records.Select(cells).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
