using System.Collections;
using System.Runtime.InteropServices;
using Lazaret.Settings;

namespace Lazaret.Risk.Records;

/// <summary>One piece of the evidence behind a score.</summary>
/// <param name="Person">Whose score.</param>
/// <param name="Kind">The kind of observation, <c>contact</c> for one contact, <c>contacts</c> for all others, or
/// <c>none</c>.</param>
/// <param name="Text">The reason in words.</param>
/// <param name="Contact">The other person, for a contact.</param>
/// <param name="Hours">The time together in the window, for contacts.</param>
internal sealed record Reason(int Person, string Kind, string Text, int? Contact = null, double Hours = double.NaN);

/// <summary>
/// The main evidence behind the highest scores: a person's own results, then the contacts that weigh most, by the
/// time together times the other's risk, a known case counting as 1. It describes the evidence, whatever the method.
/// </summary>
internal sealed class Reasons(Assessment assessment)
{
    private const int MostObservations = 3, MostContacts = 3;

    // A contact is named if it holds this share of the person's weighted contact time.
    private const double LeastShare = 0.1;

    private readonly RecordedEvidence evidence = assessment.Evidence;
    private readonly ILookup<int, Observation> seenOf = assessment.Evidence.Observations
        .Where(seen => seen.Day >= assessment.ReplayFrom)
        .Reverse()
        .ToLookup(seen => seen.Person);

    /// <summary>The reasons of the first people in the ranking whose risk is above zero.</summary>
    public List<Reason> OfHighest(int count)
    {
        int[] people = [.. assessment.Ranking.Take(count).Where(person => assessment.Risk[person] > 0)];
        var met = people.ToDictionary(person => person, _ => new Dictionary<int, (double Hours, int LastDay)>());
        var wanted = new BitArray(evidence.Names.Count);
        Array.ForEach(people, person => wanted[person] = true);
        void Note(int person, int other, double hours, int day) =>
            met.GetValueOrDefault(person)?[other] = (met[person].GetValueOrDefault(other).Hours + hours, day);

        for (int day = assessment.ContactsFrom; day <= evidence.LastDay && assessment.Plan.Method != RiskMethod.TestOnly; day++)
        {
            foreach (List<ContactSpell> block in evidence.SpellsOn(day))
            {
                foreach (ref readonly ContactSpell spell in CollectionsMarshal.AsSpan(block))
                {
                    if (wanted[spell.A] || wanted[spell.B])
                    {
                        Note(spell.A, spell.B, (spell.End - spell.Start) / 3600.0, day);
                        Note(spell.B, spell.A, (spell.End - spell.Start) / 3600.0, day);
                    }
                }
            }
        }

        const string NoReason = "No contact or result in the window, so this is the background risk";
        IEnumerable<Reason> Known(int person) => OwnResults(person).Concat(Contacts(person, met[person]));
        return [.. people.SelectMany(person => Known(person).DefaultIfEmpty(new Reason(person, "none", NoReason)))];
    }

    private static string Capitalized(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    private static string Length(double hours) =>
        hours >= 1.5 ? $"{hours:0.#} hours" : hours * 60 >= 1.5 ? $"{hours * 60:0} minutes" : $"{hours * 3600:0} seconds";

    private IEnumerable<Reason> OwnResults(int person) => seenOf[person]
        .Where(seen => seen.Positive || seen.Kind is ObservationKind.Test or ObservationKind.Antigen)
        .OrderByDescending(seen => seen.Positive)
        .Take(MostObservations)
        .Select(seen => new Reason(person, SettingKeys.NameOf(seen.Kind), Capitalized(Describe(seen))));

    private IEnumerable<Reason> Contacts(int person, Dictionary<int, (double Hours, int LastDay)> met)
    {
        double Weight(int other) =>
            met[other].Hours * (seenOf[other].Any(seen => seen.ConfirmsCase) ? 1 : assessment.Risk[other]);
        double total = met.Keys.Sum(Weight);
        IEnumerable<int> weighty = met.Keys.Where(other => Weight(other) > LeastShare * total);
        int[] named = [.. weighty.OrderByDescending(Weight).Take(MostContacts)];
        foreach (int other in named)
        {
            string why = seenOf[other].FirstOrDefault(seen => seen.ConfirmsCase) is { Positive: true } seen
                ? Describe(seen)
                : $"risk {assessment.Risk[other]:0.####}";
            string last = evidence.Clock.DayAt((24.0 * met[other].LastDay) + 12);
            string text = $"{Length(met[other].Hours)} with {evidence.Names[other]} ({why}), last on {last}";
            yield return new Reason(person, "contact", text, other, met[other].Hours);
        }

        int[] rest = [.. met.Keys.Except(named)];
        if (rest.Sum(Weight) > LeastShare * total)
        {
            double hours = rest.Sum(other => met[other].Hours);
            int cases = rest.Count(other => seenOf[other].Any(seen => seen.ConfirmsCase));
            string who = $"{rest.Length:N0} {(named.Length > 0 ? "other " : "")}{(rest.Length == 1 ? "person" : "people")}";
            string known = cases > 0 ? $", {cases:N0} of them known to be infected" : "";
            yield return new Reason(person, "contacts", $"{Length(hours)} with {who}{known}", null, hours);
        }
    }

    private string Describe(Observation seen) => seen.Kind switch
    {
        ObservationKind.Test => $"{(seen.Positive ? "positive" : "negative")} test",
        ObservationKind.Antigen => $"{(seen.Positive ? "positive" : "negative")} antigen test",
        ObservationKind.Serology => "antibodies found",
        ObservationKind.Temperature => "raised temperature",
        ObservationKind.Symptoms => "symptoms",
        ObservationKind.Hospital => "admitted to hospital",
        _ => "died",
    } + $" on {evidence.Clock.DayAt(seen.TimeHours)}";
}
