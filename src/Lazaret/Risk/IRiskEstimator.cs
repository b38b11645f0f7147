namespace Lazaret.Risk;

/// <summary>
/// Turns evidence into each person's risk of being infectious. It is built from a <see cref="Roster"/> and settings
/// and is fed <see cref="DailyEvidence"/>: nothing that it can reach holds a world's true states.
/// </summary>
internal interface IRiskEstimator
{
    /// <summary>Takes in one day. Days come in order and without gaps; the first need not be day 0.</summary>
    void Advance(DailyEvidence evidence);

    /// <summary>Writes each person's risk, from 0 to 1 and never NaN, at the midnight that ended the last day.</summary>
    void Score(Span<float> risk);
}

/// <summary>The chances of one person's states. Removed means recovered, in hospital or dead.</summary>
internal readonly record struct StateChances(float Susceptible, float Exposed, float Infectious, float Removed);

/// <summary>An estimator that has a probability for every state.</summary>
internal interface IKnowsStates
{
    StateChances StatesOf(int person);
}

/// <summary>
/// What an estimator has learnt from the days before <paramref name="Day"/>, as <paramref name="Width"/> numbers a
/// person.
/// </summary>
internal sealed record RiskSummary(int Day, int Width, float[] Values)
{
    /// <summary>What it has learnt of pairs who met on that day or later.</summary>
    public PairSummary Pairs { get; init; } = new([], []);

    public int People => Width == 0 ? 0 : Values.Length / Width;

    public Span<float> Of(int person) => Values.AsSpan(person * Width, Width);

    public void RequireWidth(int width) => Settings.SettingsCheck.Require(
        Width == width,
        Mention.Option("state"),
        "It was saved with another disease or size of ensemble. Use the same settings, or start without it.",
        Codes.RunMismatch);
}

/// <summary>The same count of numbers for each of some pairs.</summary>
/// <param name="People">The two people of each pair in turn.</param>
/// <param name="Values">The numbers of each pair in turn.</param>
internal sealed record PairSummary(int[] People, float[] Values);

/// <summary>
/// An estimator that remembers more than its window of evidence. Any other is restored by replaying that window.
/// </summary>
internal interface ISummarizes
{
    RiskSummary Summarize();

    /// <summary>Starts from a summary, before the first day. People beyond its end are new, and start from the prior.</summary>
    void Resume(RiskSummary summary);
}
