namespace Lazaret.Epidemics;

/// <summary>The days from <paramref name="First"/> to <paramref name="Last"/>, both included.</summary>
internal readonly record struct Period(int First, int Last)
{
    /// <summary>The period that a scenario's <c>from</c> and <c>to</c> mean.</summary>
    public static Period Of(Day? from, Day? to, Scenario scenario) =>
        new(from?.Since(scenario.Start) ?? 0, to?.Since(scenario.Start) ?? scenario.Days - 1);

    public bool Contains(int day) => day >= First && day <= Last;
}
