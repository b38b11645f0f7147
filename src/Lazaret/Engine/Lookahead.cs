using System.Runtime.CompilerServices;

namespace Lazaret.Epidemics;

/// <summary>
/// Asks in good time for the memory of people whose turn is coming. A person's record takes two reads and their case a
/// third, each of which says where the next is, so each is asked for in a step of its own. Results do not depend on any of it.
/// </summary>
internal static class Lookahead
{
    /// <summary>How many turns it takes for memory to arrive.</summary>
    public const int Steps = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Events(Epidemic epidemic, ReadOnlySpan<Event> upcoming)
    {
        if (upcoming.Length <= 2 * Steps)
        {
            return;
        }

        ref readonly Event later = ref upcoming[2 * Steps], sooner = ref upcoming[Steps];
        if (later.Kind != EventKind.Reminder && later.Subject != Case.None)
        {
            epidemic.Health.AnticipateSlot(later.Person);
            epidemic.People.AnticipateAge(later.Person);
            Prefetch.ThreeLines(in epidemic.Cases[later.Subject]);
        }

        if (sooner.Kind != EventKind.Reminder && sooner.Subject != Case.None)
        {
            epidemic.Health.Anticipate(sooner.Person);
            if (sooner.Kind == EventKind.Exposure)
            {
                epidemic.Health.AnticipateIfHeld(epidemic.Cases[sooner.Subject].Person);
                epidemic.Contacts.Anticipate(sooner);
            }
        }
    }

    /// <summary>Asks for the records and latest cases of a few dozen people.</summary>
    public static void People(Epidemic epidemic, ReadOnlySpan<int> people)
    {
        HealthTable health = epidemic.Health;
        foreach (int person in people)
        {
            health.Anticipate(person);
        }

        Span<Case> cases = epidemic.Cases;
        for (int i = 0; i < people.Length && cases.Length > 0; i++)
        {
            Prefetch.ThreeLines(in cases[Math.Max(0, health[people[i]].Case)]);
        }
    }
}
