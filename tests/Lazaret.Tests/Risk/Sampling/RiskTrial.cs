using Lazaret.Mobility;
using Lazaret.Risk;

namespace Lazaret.Tests.Risk.Sampling;

/// <summary>How one scorer did over a trial's outbreaks, among the people who never tested positive.</summary>
/// <param name="Areas">The area under the ROC curve of each outbreak that has one.</param>
/// <param name="Risks">The sum of risks in each outbreak.</param>
/// <param name="Infectious">The number infectious in each outbreak.</param>
internal sealed record TrialScore(double[] Areas, double[] Risks, double[] Infectious)
{
    public double Area => Areas.Average();

    public double RiskOverPrevalence => Risks.Sum() / Infectious.Sum();
}

/// <summary>Outbreaks of <see cref="IndependentOutbreak"/>, scored through Lazaret's public interface.</summary>
internal sealed class RiskTrial
{
    /// <summary>The share of cases with symptoms who ask for a test. It makes about 60% of all cases.</summary>
    public const double UsualForwardShare = 0.9;

    private readonly ContactLog log;
    private readonly List<IndependentOutbreak> outbreaks = [];

    /// <summary>Runs outbreaks until so many have someone to find. Those with nobody still count for the mean risk.</summary>
    public RiskTrial(TrialContacts contacts, double ratePerDay, int count, double forwardShare = UsualForwardShare)
    {
        // A contact of no length at the last midnight makes that the moment of scoring.
        RecordedContact[] records = [.. contacts.Contacts
            .Select(contact => new RecordedContact(contact.A, contact.B, contact.StartHours, contact.EndHours))
            .Append(new RecordedContact(0, 1, 24 * TrialContacts.Days, 24 * TrialContacts.Days))];
        log = new ContactLog([.. Enumerable.Range(0, contacts.People).Select(person => $"{person}")], records);
        while (outbreaks.Count(outbreak => Unconfirmed(outbreak).Any(person => outbreak.IsInfectious[person])) < count)
        {
            outbreaks.Add(new IndependentOutbreak(
                contacts.People, contacts.Contacts, TrialContacts.Days, ratePerDay, forwardShare, seed: outbreaks.Count + 1));
        }
    }

    /// <summary>The mean share of people who were ever infected.</summary>
    public double AttackRate => outbreaks.Average(outbreak => outbreak.Infected) / log.People.Count;

    /// <summary>The chance that someone with the outcome scores above someone without it, a tie counting half.</summary>
    public static double AreaUnderCurve(IEnumerable<(double Score, bool Outcome)> people)
    {
        ILookup<bool, double> scores = people.ToLookup(person => person.Outcome, person => person.Score);
        double wins = scores[true].Sum(own => scores[false].Sum(other => own > other ? 1 : own == other ? 0.5 : 0));
        return wins / scores[true].Count() / scores[false].Count();
    }

    /// <param name="scorer">What is judged.</param>
    /// <param name="knowsTests">Whether it is told how often the simulator's tests err.</param>
    public TrialScore Score(RiskScorer scorer, bool knowsTests = false)
    {
        RecordedObservation Recorded(Swab swab) => new(swab.Person, swab.Hours, ObservationKind.Test, swab.Positive)
        {
            Sensitivity = knowsTests ? IndependentOutbreak.Sensitivity : null,
            Specificity = knowsTests ? IndependentOutbreak.Specificity : null,
        };

        List<double> areas = [];
        List<double> risks = [];
        List<double> infectious = [];
        foreach (IndependentOutbreak outbreak in outbreaks)
        {
            IReadOnlyList<double> risk = scorer.Score(log, outbreak.Swabs.Select(Recorded));
            (double Risk, bool IsInfectious)[] people =
                [.. Unconfirmed(outbreak).Select(person => (risk[person], outbreak.IsInfectious[person]))];
            areas.Add(AreaUnderCurve(people));
            risks.Add(people.Sum(person => person.Risk));
            infectious.Add(people.Count(person => person.IsInfectious));
        }

        return new TrialScore([.. areas.Where(double.IsFinite)], [.. risks], [.. infectious]);
    }

    private static IEnumerable<int> Unconfirmed(IndependentOutbreak outbreak) => Enumerable.Range(0, outbreak.IsInfectious.Length)
        .Except(outbreak.Swabs.Where(swab => swab.Positive).Select(swab => swab.Person));
}
