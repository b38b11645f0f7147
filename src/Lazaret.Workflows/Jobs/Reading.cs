using Lazaret.Formats.Cases;
using Lazaret.Formats.Recordings;
using Lazaret.Formats.Tables;

namespace Lazaret.Workflows.Jobs;

/// <summary>Turns what a request says about its inputs into the readers' options.</summary>
internal static class Reading
{
    public static CaseOptions Cases(CaseReading reading) => new()
    {
        Where = CaseOptions.ParseWhere(reading.Where),
        Column = reading.Column,
        Counts = Ranges.Choice(reading.Counts, "counts"),
        DateColumn = reading.DateColumn,
        DateOrder = Ranges.Choice(reading.DateOrder, "date-order"),
    };

    public static RecordingOptions Visits(DateOrder? order) => new() { DateOrder = Ranges.Choice(order, "date-order") };

    public static ContactOptions Contacts(DateOrder? order, int? recordSeconds)
    {
        var options = new ContactOptions { DateOrder = Ranges.Choice(order, "date-order") };
        return Ranges.Whole(recordSeconds, "record-seconds", 1, ContactOptions.MostRecordSeconds) is { } seconds
            ? options with { RecordSeconds = seconds }
            : options;
    }
}
