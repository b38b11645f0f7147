namespace Lazaret.Epidemics;

/// <summary>The days from <paramref name="First"/> to <paramref name="Last"/>, both included.</summary>
internal readonly record struct Period(int First, int Last)
{
    public static Period FirstWeek => new(0, 6);

    /// <summary>The period that a scenario's <c>from</c> and <c>to</c> mean.</summary>
    public static Period Of(Day? from, Day? to, Scenario scenario) =>
        new(from?.Since(scenario.Start) ?? 0, to?.Since(scenario.Start) ?? scenario.Days - 1);

    /// <summary>
    /// The days of a recording that stand for all: the whole of one that repeats, or else its first week from day 0 on.
    /// </summary>
    public static Period TypicalOfRecording(int firstDay, int days, bool repeats)
    {
        int first = Math.Max(0, firstDay);
        return repeats ? new Period(0, days - 1) : new Period(first, Math.Min(first + FirstWeek.Last, firstDay + days - 1));
    }

    public bool Contains(int day) => day >= First && day <= Last;
}
