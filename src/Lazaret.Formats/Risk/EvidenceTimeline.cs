using Lazaret.Risk.Records;

namespace Lazaret.Formats.Risk;

/// <summary>
/// The time that a body of evidence covers, between a saved state's window and the as-of moment. It sees that all inputs
/// keep one clock, and numbers the days. Times are seconds on that clock.
/// </summary>
internal sealed class EvidenceTimeline
{
    private const double Day = ContactDiary.SecondsPerDay;
    private const double LongestSeconds = Scenario.MostDays * Day;

    private readonly RiskState? state;
    private readonly AsOf? asOf;
    private (bool IsDated, string Place)? clock;
    private double earliest = double.PositiveInfinity;

    public EvidenceTimeline(RiskState? state, AsOf? asOf)
    {
        this.state = state;
        this.asOf = asOf;
        OffsetSeconds = state?.Clock.OffsetSeconds ?? asOf?.OffsetSeconds ?? 0;
        Closes = asOf?.Seconds ?? double.PositiveInfinity;
        if (state is not null)
        {
            clock = (state.Clock.IsDated, state.Path);
            Opens = state.Clock.SecondsAt(24.0 * state.FirstDay);
            earliest = Opens;
            Latest = state.LatestSeconds;
        }

        if (asOf is not null)
        {
            RequireClock(asOf.IsDated, AsOf.Place);
        }

        if (Closes < Latest)
        {
            throw new InputException(
                Codes.RunMismatch,
                AsOf.Place,
                $"The state in {state!.Path} already holds later evidence. Give a later time, or start from the files alone.");
        }
    }

    /// <summary>The time of day at which one day ends and the next begins.</summary>
    public double OffsetSeconds { get; }

    /// <summary>The start of the saved state's window. Anything earlier is in its summary already.</summary>
    public double Opens { get; } = double.NegativeInfinity;

    /// <summary>The as-of moment, or infinity.</summary>
    public double Closes { get; }

    /// <summary>The latest moment that any evidence bears.</summary>
    public double Latest { get; private set; } = double.NegativeInfinity;

    /// <summary>Whether new files alone span too many days, as placeholder dates make them do.</summary>
    public bool MayHavePlaceholders => state is null && Latest - earliest > LongestSeconds;

    private double End => asOf?.Seconds ?? Latest;

    /// <summary>Whether an instant is before the window. The midnight that opens it belongs to the day before, if any.</summary>
    public bool IsTooOld(double seconds) => seconds < Opens || (seconds == Opens && state!.FirstDay > 0);

    public bool IsTooLate(double seconds) => asOf?.Covers(seconds) == false;

    /// <summary>Widens the span to hold a record.</summary>
    public void Include(double start, double end)
    {
        earliest = double.MinNative(earliest, start);
        Latest = double.MaxNative(Latest, end);
    }

    /// <summary>Gives up the days before this one, and returns its first moment.</summary>
    public double StartOn(int dayNumber) => earliest = OffsetSeconds + (dayNumber * Day);

    public int DayNumber(double seconds) => (int)Math.Floor((seconds - OffsetSeconds) / Day);

    /// <summary>The day of a moment, in words.</summary>
    public string DayName(double seconds) => new RecordClock(clock!.Value.IsDated, seconds, 0).DayAt(0);

    /// <summary>Refuses dates after plain seconds, and the reverse.</summary>
    public void RequireClock(bool isDated, string place)
    {
        static string Kind(bool dated) => dated ? "dates" : "plain seconds";
        clock ??= (isDated, place);
        if (clock.Value.IsDated != isDated)
        {
            throw new InputException(
                Codes.MixedTimes,
                place,
                $"Time is given in {Kind(isDated)} here, but in {Kind(!isDated)} in {clock.Value.Place}. "
                + "Write all times one way.");
        }
    }

    /// <summary>The estimators' clock and days. Refuses evidence that is empty or spans too many days.</summary>
    public (RecordClock Clock, int FirstDay, int LastDay) NumberDays(string contactsPlace)
    {
        RequireUsableSpan(asOf is null ? contactsPlace : AsOf.Place);
        RecordClock days = state?.Clock ?? new RecordClock(clock!.Value.IsDated, OffsetSeconds, DayNumber(earliest));
        int lastDay = (int)Math.Ceiling((End - days.SecondsAt(0)) / Day) - 1;
        return (days, state?.FirstDay ?? 0, Math.Max(state?.LastDay ?? 0, lastDay));
    }

    private void RequireUsableSpan(string place)
    {
        if (earliest > Latest)
        {
            string problem = asOf is null
                ? "There is no contact of two people and no observation. Give at least one."
                : "Every contact and observation is later than this. Give a later time.";
            throw new InputException(Codes.NoData, place, problem);
        }

        if (End - earliest > LongestSeconds)
        {
            throw new InputException(
                Codes.TooLarge,
                place,
                $"The records from {DayName(earliest)} to {DayName(End)} span more than {Scenario.MostDays:N0} days. "
                + "Check for placeholder dates in all files, and that plain times count seconds.");
        }
    }
}
