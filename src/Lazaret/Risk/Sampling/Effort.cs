namespace Lazaret.Risk.Sampling;

/// <summary>How much sampling is done. It follows from the input alone, so that threads cannot change a result.</summary>
/// <param name="Chains">The independent chains.</param>
/// <param name="Sweeps">The passes of each over all people.</param>
/// <param name="QuietStride">People of whom nothing suggests an infection are updated in one sweep of this many.</param>
internal readonly record struct Effort(int Chains, int Sweeps, int QuietStride)
{
    /// <summary>The sweeps that are discarded, while a chain forgets its start.</summary>
    public int BurnIn => Sweeps / 3;

    public int Kept => Sweeps - BurnIn;

    /// <summary>Each chain holds a table of people by days, so many people get few.</summary>
    public static int ChainsFor(long people) => people <= 20_000 ? 4 : 2;

    /// <summary>Seconds for a thousand people, and minutes for a million.</summary>
    /// <param name="contacts">The window's people and contacts.</param>
    /// <param name="sweeps">The sweeps of each chain, if the user gives them.</param>
    public static Effort For(ContactDays contacts, int? sweeps)
    {
        // Sixteen contacts a day cost about as much as the person who has them.
        double work = contacts.People + (contacts.Slots / 16.0 / contacts.Days);
        double usual = Math.Clamp(20_000 / Math.Sqrt(work), contacts.People <= 200_000 ? 200 : 150, 1000);

        // A handful of people cost nothing to sweep, and their chains must switch between whole outbreaks, which is slow.
        usual = Math.Max(usual, Math.Min(10_000, 50_000.0 / contacts.People));
        return new Effort(ChainsFor(contacts.People), sweeps ?? (int)usual, contacts.People <= 5000 ? 1 : 8);
    }
}
