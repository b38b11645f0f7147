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

    /// <summary>About a second for a thousand people, and minutes for a million.</summary>
    public static Effort For(long people, int? sweeps = null)
    {
        int chains = people <= 20_000 ? 4 : 2;

        // A handful of people cost nothing to sweep, and their chains switch between whole outbreaks, which takes long.
        double usual = Math.Max(5000 / Math.Cbrt(people), 50_000.0 / people);
        return new Effort(chains, sweeps ?? (int)Math.Clamp(usual, 200, 10_000), people <= 5000 ? 1 : 8);
    }
}
