using Lazaret.Risk;
using Lazaret.Tests.Risk.Sampling;

namespace Lazaret.Validation.RiskScores;

/// <summary>A scorer, and the name under which its scores are kept.</summary>
internal sealed record Scoring(string Name, RiskScorer Scorer, bool KnowsTests = false);

/// <summary>Contacts, and what they were made from.</summary>
internal sealed record Venue(TrialContacts Contacts, string Key)
{
    public string Name => Contacts.Name;

    public static Venue Households(int people) => new(TrialContacts.Households(people), $"households {people}");

    public static Venue Read(string name, string file, double firstHour = 0)
    {
        string path = StudyContext.Shared($"data/contacts/{file}");
        return new Venue(TrialContacts.Read(name, path, firstHour), $"{StudyContext.Hash(path)} {firstHour}");
    }

    public double RateFor(StudyContext context, double reproduction) => context.Cached("rate", new { Key, reproduction }, () =>
        IndependentOutbreak.RateFor(reproduction, Contacts.People, Contacts.Contacts, TrialContacts.Days));
}

/// <summary>A <see cref="RiskTrial"/> that is simulated only if the cache lacks something of it.</summary>
internal sealed class Outbreaks(
    StudyContext context, Venue venue, double rate, int count, double forwardShare = RiskTrial.UsualForwardShare)
{
    private readonly Lazy<RiskTrial> trial = new(() => new RiskTrial(venue.Contacts, rate, count, forwardShare));
    private readonly object key = new { venue.Key, rate, count, forwardShare };

    public Venue Venue => venue;

    public double Rate => rate;

    public double AttackRate => context.Cached("infected", key, () => trial.Value.AttackRate);

    public TrialScore Score(Scoring scoring) => context.Cached(scoring.Name, new { key, scoring.KnowsTests }, () =>
    {
        RiskScorer scorer = scoring.Scorer;
        RiskSettings quick = scorer.Settings with { Sampling = scorer.Settings.Sampling with { Sweeps = 30 } };
        return trial.Value.Score(context.Size(scorer, scorer with { Settings = quick }), scoring.KnowsTests);
    });
}
