using System.Runtime.InteropServices;
using Lazaret.Diseases;
using Lazaret.Mobility;
using Lazaret.Randomness;

namespace Lazaret.Epidemics;

/// <summary>A stretch of time in which one person is exposed so often that listing the exposures would cost too much.</summary>
/// <param name="Exposure">Who exposes whom, and where. Its time is the start, and its key that of all draws.</param>
/// <param name="Until">The end, in hours.</param>
/// <param name="RatePerHour">The highest rate of exposures, as <see cref="ContactLayer.Transmit"/> would propose them.</param>
/// <param name="Source">At a site, the infector's visit.</param>
/// <param name="Target">At a site, the other person's.</param>
internal readonly record struct IntenseContact(
    Exposure Exposure, double Until, double RatePerHour, Visit Source = default, Visit Target = default);

/// <summary>A factor from 0 to 1 on a rate of exposure.</summary>
/// <param name="Now">Its value now.</param>
/// <param name="Most">It stays at or below this until <paramref name="Until"/>, unless a confinement changes.</param>
/// <param name="Until">When to ask again.</param>
internal readonly record struct RateShare(double Now, double Most, double Until);

/// <summary>
/// Samples intense contacts one exposure at a time, by thinning with a bound that adapts (Ogata's method). An exposure
/// that infects ends the contact. One that fails lowers the bound to what is possible for now, so that time in which
/// nothing can pass is skipped. The cost then follows the pairs of people, whatever the rate.
/// </summary>
/// <remarks>Its buffers are the workspace's. They grow to the most contacts that were under way at once.</remarks>
internal sealed class IntenseContacts(Epidemic epidemic, Calendar calendar)
{
    /// <summary>A contact is intense if it would bring one person more exposures than this.</summary>
    public const double LeastExposures = 2;

    private readonly StructList<Slot> slots = epidemic.Workspace.StructList<Slot>("intense contacts");
    private readonly StructList<int> freeSlots = epidemic.Workspace.StructList<int>("free intense contacts");

    // The contacts that today found their people apart, as a linked list for each person.
    private readonly StructList<Pause> pauses = epidemic.Workspace.StructList<Pause>("paused contacts");
    private readonly Dictionary<int, int> lastPause = epidemic.Workspace.Keep("last pauses", () => new Dictionary<int, int>());

    /// <summary>Roughly how many more exposures would have followed those that infected.</summary>
    public double ExposuresForgone { get; private set; }

    /// <summary>Takes on what is left of a contact, unless the person cannot be infected in it.</summary>
    public void Propose(in IntenseContact contact)
    {
        double from = Math.Max(contact.Exposure.Time, epidemic.Now);
        if (from >= contact.Until || !IsOpen(contact))
        {
            return;
        }

        int number = slots.Count;
        int turn = 0;
        if (freeSlots.Count > 0)
        {
            number = freeSlots.Items[^1];
            turn = slots.Items[number].Turn;
            freeSlots.Count--;
        }
        else
        {
            slots.Add();
        }

        slots.Items[number] = new Slot { Contact = contact, Random = contact.Exposure.Key.Stream(), Turn = turn };
        Queue(number, from, bound: 1, contact.Until);
    }

    // No pause outlasts its day.
    public void OnMidnight()
    {
        pauses.Clear();
        lastPause.Clear();
    }

    /// <summary>
    /// Looks again at the paused contacts of someone whose confinement has just changed. Even a new one can bring them
    /// home sooner, by ending a visit.
    /// </summary>
    public void Resume(int person)
    {
        if (pauses.Count == 0)
        {
            return;
        }

        for (int link = lastPause.Remove(person, out int last) ? last : -1; link >= 0; link = pauses.Items[link].Earlier)
        {
            Pause pause = pauses.Items[link];
            if (slots.Items[pause.Slot].Turn == pause.Turn)
            {
                Queue(pause.Slot, epidemic.Now, bound: 0, epidemic.Now);
            }
        }
    }

    public void Happen(in Event due)
    {
        int number = due.Detail;
        Slot slot = slots.Items[number];
        if (slot.Turn != due.Place)
        {
            return;
        }

        if (epidemic.Now >= slot.Contact.Until || !IsOpen(slot.Contact))
        {
            Close(number);
            return;
        }

        Exposure exposure = slot.Contact.Exposure with { Time = epidemic.Now };
        RateShare meeting = exposure.Infector == Case.None
            ? new RateShare(1, 1, Course.Never)
            : epidemic.Contacts.ShareOf(slot.Contact);
        double until = Math.Min(Math.Min(meeting.Until, slot.Contact.Until), Clock.StartOf(epidemic.Today + 1));
        double bound = meeting.Most * MostChance(exposure, ref until);
        if (slot.Bound > 0 && slots.Items[number].Random.Uniform() * slot.Bound < meeting.Now * epidemic.ChanceOf(exposure))
        {
            ExposuresForgone += slot.Contact.RatePerHour * bound * (until - epidemic.Now);
            Infect(number, exposure);
            return;
        }

        Queue(number, epidemic.Now, bound, Math.Max(until, Math.BitIncrement(epidemic.Now)));
        if (meeting.Most == 0)
        {
            NotePause(exposure.Person, number);
            NotePause(epidemic.Cases[exposure.Infector].Person, number);
        }
    }

    private bool IsOpen(in IntenseContact contact) =>
        epidemic.Protection.LeftByInfection(contact.Exposure.Person, epidemic.VariantOf(contact.Exposure), contact.Until) > 0;

    // The contact goes on only for someone who could recover and be infected again before it ends.
    private void Infect(int number, in Exposure exposure)
    {
        epidemic.Transmit(exposure);
        if (epidemic.InsteadOfInfection is null && IsOpen(slots.Items[number].Contact))
        {
            Queue(number, epidemic.Now, bound: 0, epidemic.Now);
        }
        else
        {
            Close(number);
        }
    }

    // A bound on Epidemic.ChanceOf from now until a moment, which it brings forward to the next step in that chance.
    private double MostChance(in Exposure exposure, ref double until)
    {
        double most = epidemic.Hosts.SusceptibilityOf(exposure.Person) / epidemic.Hosts.MostSusceptible;
        if (exposure.Infector != Case.None)
        {
            most *= epidemic.Pathogen.MostShareOfPeak(epidemic.Cases[exposure.Infector].Course, epidemic.Now, ref until);
        }

        return most * epidemic.Protection.MostLeftOpen(exposure.Person, epidemic.VariantOf(exposure), ref until);
    }

    // Queues the next candidate at a share of the contact's rate, or else a new look when that bound runs out.
    private void Queue(int number, double from, double bound, double boundUntil)
    {
        ref Slot slot = ref slots.Items[number];
        double wait = bound > 0 ? slot.Random.Exponential() / (bound * slot.Contact.RatePerHour) : Course.Never;
        double candidate = Math.Max(from + wait, Math.BitIncrement(from));
        double time = Math.Min(candidate, boundUntil);

        // A contact with a bound of zero is kept to its end, since a release may bring it back.
        if (time >= slot.Contact.Until && bound > 0)
        {
            Close(number);
            return;
        }

        slot.Bound = candidate < boundUntil ? bound : 0;
        slot.Turn++;
        Exposure exposure = slot.Contact.Exposure;
        calendar.Add(new Event(time, EventKind.IntenseContact, exposure.Person, exposure.Infector, number, slot.Turn));
    }

    private void Close(int number)
    {
        slots.Items[number].Turn++;
        freeSlots.Add() = number;
    }

    private void NotePause(int person, int number)
    {
        ref int last = ref CollectionsMarshal.GetValueRefOrAddDefault(lastPause, person, out bool hasEarlier);
        pauses.Add() = new Pause(number, slots.Items[number].Turn, hasEarlier ? last : -1);
        last = pauses.Count - 1;
    }

    private struct Slot
    {
        public IntenseContact Contact;
        public RandomStream Random;

        /// <summary>The share of the rate at which the queued candidate was drawn; zero if none is queued.</summary>
        public double Bound;

        /// <summary>Counts the slot's events. One with an earlier number has been overtaken.</summary>
        public int Turn;
    }

    private readonly record struct Pause(int Slot, int Turn, int Earlier);
}
