using Lazaret.Diseases;

namespace Lazaret.Epidemics;

/// <summary>Who is, and was, in isolation or quarantine. The world decides what that does to their contacts.</summary>
internal sealed class Confinement(Epidemic epidemic)
{
    private readonly HealthTable health = epidemic.Health;
    private readonly List<(double From, double Until, int Earlier)> pastSpells =
        epidemic.Workspace.List<(double, double, int)>("spells");

    /// <summary>Person-hours of confinement within the scenario, those still to come included.</summary>
    public double PersonHours { get; private set; }

    /// <summary>Confines someone from now on. No test result ends it early.</summary>
    public void Isolate(int person, double until)
    {
        if (until > epidemic.Now && !IsDead(person))
        {
            ref Health record = ref health.Hold(person);
            double before = OpenSpell(ref record);
            record.IsolatedUntil = Math.Max(record.IsolatedUntil, until);
            Book(before, record.ConfinedUntil);
            epidemic.Intense.Resume(person);
        }
    }

    /// <summary>Confines someone from now on, until <see cref="Release"/> at the earliest.</summary>
    public void Quarantine(int person, double until)
    {
        if (until > epidemic.Now && !IsDead(person))
        {
            ref Health record = ref health.Hold(person);
            double before = OpenSpell(ref record);
            record.QuarantinedUntil = Math.Max(record.QuarantinedUntil, until);
            record.QuarantineOrdered = epidemic.Now;
            Book(before, record.ConfinedUntil);
            epidemic.Intense.Resume(person);
        }
    }

    /// <summary>Ends someone's quarantine now. An isolation goes on.</summary>
    public void Release(int person)
    {
        if (health[person].QuarantinedUntil > epidemic.Now)
        {
            ref Health record = ref health.Touch(person);
            double before = record.ConfinedUntil;
            record.QuarantinedUntil = epidemic.Now;
            Book(before, record.ConfinedUntil);
            epidemic.ProposeRestOfDay(person);
            epidemic.Intense.Resume(person);
        }
    }

    /// <summary>Ends the isolation and quarantine of someone who dies now.</summary>
    public void EndAtDeath(int person)
    {
        ref Health record = ref health.Touch(person);
        double before = record.ConfinedUntil;
        if (before > epidemic.Now)
        {
            record.IsolatedUntil = Math.Min(record.IsolatedUntil, epidemic.Now);
            record.QuarantinedUntil = Math.Min(record.QuarantinedUntil, epidemic.Now);
            Book(before, epidemic.Now);
        }
    }

    public bool Holds(int person, double time) => FirstFrom(person, time) <= time;

    /// <summary>The first moment from <paramref name="time"/> on at which someone is confined, as far as is known now.</summary>
    public double FirstFrom(int person, double time)
    {
        if (!health.MayBeHeld(person) || health[person].ConfinedUntil <= Math.Max(time, 0))
        {
            return Course.Never;
        }

        double first = health[person].ConfinedFrom;
        int spell = health[person].EarlierSpell;
        while (spell >= 0 && first > time && pastSpells[spell].Until > time)
        {
            first = pastSpells[spell].From;
            spell = pastSpells[spell].Earlier;
        }

        return Math.Max(first, time);
    }

    private bool IsDead(int person) => health.MayBeHeld(person) && epidemic.StateOf(person) == DiseaseState.Dead;

    // Returns the end of the spell that is running now, after starting an empty one if there is none.
    private double OpenSpell(ref Health record)
    {
        if (record.ConfinedUntil >= epidemic.Now)
        {
            return record.ConfinedUntil;
        }

        // Even a spell that ended as it began is kept, since it has cut a visit short.
        if (record.ConfinedUntil > 0)
        {
            pastSpells.Add((record.ConfinedFrom, record.ConfinedUntil, record.EarlierSpell));
            record.EarlierSpell = pastSpells.Count - 1;
        }

        return record.ConfinedFrom = epidemic.Now;
    }

    private void Book(double oldEnd, double newEnd)
    {
        epidemic.Tally.Add(Tally.Isolated, oldEnd);
        epidemic.Tally.Add(Tally.Isolated, newEnd, -1);
        PersonHours += Math.Min(newEnd, epidemic.Scenario.EndHours) - Math.Min(oldEnd, epidemic.Scenario.EndHours);
    }
}
