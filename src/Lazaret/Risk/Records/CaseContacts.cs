using System.Collections;
using System.Runtime.InteropServices;

namespace Lazaret.Risk.Records;

/// <summary>A known case's time with one other person in the window.</summary>
internal readonly record struct CaseContact(int Case, int Contact, bool ContactIsCase, double Hours);

/// <summary>The part of the contact graph that a reader can take in: the latest known cases and their closest contacts.</summary>
internal static class CaseContacts
{
    private const int MostCases = 25;
    private const int MostContacts = 60;

    // Of one case. Those with other cases count apart, since they show the chains.
    private const int MostContactsEach = 12;
    private const int MostCasesEach = 2;

    public static List<CaseContact> Of(Assessment assessment)
    {
        RecordedEvidence evidence = assessment.Evidence;
        int[] cases = [.. evidence.Observations
            .Where(seen => seen.ConfirmsCase && seen.Day >= assessment.ContactsFrom)
            .Select(seen => seen.Person).Distinct().Reverse()];
        var isCase = new BitArray(evidence.Names.Count);
        Array.ForEach(cases, person => isCase[person] = true);
        int[] shown = cases[..Math.Min(MostCases, cases.Length)];
        Dictionary<int, Dictionary<int, double>> hours = HoursOf(shown, assessment);

        int each = Math.Min(MostContactsEach, MostContacts / Math.Max(1, shown.Length));
        IEnumerable<CaseContact> Closest(int person, bool amongCases, int count) => hours[person]
            .Where(other => isCase[other.Key] == amongCases)
            .OrderByDescending(other => other.Value)
            .Take(count)
            .Select(other => new CaseContact(person, other.Key, amongCases, other.Value));
        return [.. shown
            .SelectMany(person => Closest(person, true, MostCasesEach).Concat(Closest(person, false, each)))
            .DistinctBy(pair => (Math.Min(pair.Case, pair.Contact), Math.Max(pair.Case, pair.Contact)))];
    }

    private static Dictionary<int, Dictionary<int, double>> HoursOf(int[] people, Assessment assessment)
    {
        Dictionary<int, Dictionary<int, double>> hours =
            people.ToDictionary(person => person, _ => new Dictionary<int, double>());
        var isWanted = new BitArray(assessment.Evidence.Names.Count);
        Array.ForEach(people, person => isWanted[person] = true);
        void Note(int person, int other, in ContactSpell spell)
        {
            if (isWanted[person])
            {
                CollectionsMarshal.GetValueRefOrAddDefault(hours[person], other, out _) += (spell.End - spell.Start) / 3600.0;
            }
        }

        for (int day = assessment.ContactsFrom; day <= assessment.Evidence.LastDay; day++)
        {
            foreach (List<ContactSpell> block in assessment.Evidence.SpellsOn(day))
            {
                foreach (ref readonly ContactSpell spell in CollectionsMarshal.AsSpan(block))
                {
                    Note(spell.A, spell.B, spell);
                    Note(spell.B, spell.A, spell);
                }
            }
        }

        return hours;
    }
}
