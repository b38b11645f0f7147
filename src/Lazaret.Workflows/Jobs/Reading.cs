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
        Period = Ranges.Choice(reading.Period, "period"),
        DateColumn = reading.DateColumn,
        DateOrder = Ranges.Choice(reading.DateOrder, "date-order"),
    };

    public static PeriodOptions Visits(DateOrder? order, int? stepSeconds) => new()
    {
        DateOrder = Ranges.Choice(order, "date-order"),
        StepSeconds = Step(stepSeconds),
    };

    public static ContactOptions Contacts(DateOrder? order, int? recordSeconds, int? stepSeconds) => new()
    {
        DateOrder = Ranges.Choice(order, "date-order"),
        RecordSeconds = Ranges.Whole(recordSeconds, "record-seconds", 1, ContactOptions.MostRecordSeconds),
        StepSeconds = Step(stepSeconds),
    };

    private static int? Step(int? seconds) => Ranges.Whole(seconds, "step-seconds", 1, PeriodOptions.MostStepSeconds);
}
