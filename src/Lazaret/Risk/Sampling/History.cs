namespace Lazaret.Risk.Sampling;

/// <summary>
/// What happened to one person. Days count from the window's first, a person's state on a day is that at its noon, and
/// whatever comes after the day that follows the window stands one day later still.
/// </summary>
/// <param name="InfectedOn">The day of infection, <see cref="Earlier"/> or <see cref="NoDay"/>.</param>
/// <param name="Onset">The first infectious day.</param>
/// <param name="End">The first day from the onset on which the person is not infectious in the community.</param>
/// <param name="Course">A position in <see cref="NaturalHistory.Courses"/>.</param>
/// <param name="Class">A lane of <see cref="InfectiousnessClasses"/>.</param>
internal readonly record struct History(short InfectedOn, short Onset, short End, byte Course, byte Class)
{
    /// <summary>Before the window.</summary>
    public const short Earlier = -1;
    public const short NoDay = short.MaxValue;

    private const byte NoCourse = byte.MaxValue;

    public static History Susceptible => new(NoDay, 0, 0, NoCourse, 0);

    /// <summary>Immune, in hospital or dead before the window began.</summary>
    public static History Removed => new(Earlier, 0, 0, NoCourse, 0);

    /// <summary>Whether the person has an infection at some time in the window.</summary>
    public bool IsCase => Course != NoCourse;
}
