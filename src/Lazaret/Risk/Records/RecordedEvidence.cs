namespace Lazaret.Risk.Records;

/// <summary>All that is known from a user's files, and from a saved state, for the days from the first to the last.</summary>
/// <param name="Names">The people.</param>
/// <param name="Clock">What the days are in the files.</param>
/// <param name="FirstDay">The first day to go through.</param>
/// <param name="LastDay">The day at whose end people are scored.</param>
/// <param name="Contacts">Their joined contacts, by day of the files' clock.</param>
/// <param name="Observations">Their observations in order of time.</param>
internal sealed record RecordedEvidence(
    IReadOnlyList<string> Names, RecordClock Clock, int FirstDay, int LastDay, ContactDiary Contacts,
    IReadOnlyList<Observation> Observations)
{
    /// <summary>What the estimator learnt from the days before the first, if it was saved.</summary>
    public RiskSummary? Summary { get; init; }

    /// <summary>The people with a positive test or an admission.</summary>
    public int KnownCases => Observations.Where(seen => seen.ConfirmsCase).DistinctBy(seen => seen.Person).Count();

    public IReadOnlyList<List<ContactSpell>> SpellsOn(int day) => Contacts.On(Clock.Origin + day);

    public int CountOn(int day) => Contacts.CountOn(Clock.Origin + day);
}
