using System.Globalization;
using Lazaret.Server.Hosting;
using Lazaret.Workflows;

namespace Lazaret.Server.Service.Scoring;

/// <summary>The moment that a scoring is asked for.</summary>
/// <param name="Text">As it was given, which is what the job reads.</param>
/// <param name="Seconds">The last instant on the records' clock that it covers.</param>
/// <param name="IsDated">Whether it has a date.</param>
internal sealed record Moment(string Text, double Seconds, bool IsDated)
{
    public static Moment Parse(string text)
    {
        text = text.Trim();
        try
        {
            Input row = Input.FromCells("as_of", ["start", "end", "a", "b"], [[text, text, "a", "b"]]);
            Table read = RiskRecords.Contacts(row, new RecordingReading { StepSeconds = 1 }, mostRows: 1)["records"];
            double seconds = read.Numbers("start")[0];
            bool isDate = !text.Contains(':') && !double.TryParse(text, CultureInfo.InvariantCulture, out _);
            double last = isDate ? Math.BitDecrement(seconds + Times.SecondsPerDay) : seconds;
            return new Moment(text, last, read.Flags("dated")[0] == true);
        }
        catch (InputException)
        {
            throw new ProblemException(
                400, "bad-value", "'as_of' is not a time. Give a date such as 2020-03-31, a timestamp, or plain seconds.");
        }
    }
}
