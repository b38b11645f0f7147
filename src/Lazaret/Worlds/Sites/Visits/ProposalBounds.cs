using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Lazaret.Mobility;

/// <summary>
/// <see cref="Proposals"/> for eight habits at once, in floats, with a bound in place of each logarithm that can only
/// lengthen a visit. It follows a fixed number of proposals, since a loop that ends with the last is always mispredicted.
/// It must take its draws from a hash in the same order as <see cref="Proposals.MoveNext"/>.
/// </summary>
internal readonly struct ProposalBounds
{
    /// <summary>A margin for the rounding of floats, on shares.</summary>
    public const float ShareMargin = 1e-6f;

    private const float HoursMargin = 1e-3f;

    private readonly Vector256<float> chanceOfAny, hoursPerBit, arrivalHours, opens, leastSinceArrival;
    private readonly Vector256<int> perDayBits;
    private readonly int followed;

    /// <param name="rhythm">At least as busy as any habit's.</param>
    /// <param name="midnight">The start of the proposals' day, on the clock of the windows asked about.</param>
    /// <param name="windowHours">The length of those windows.</param>
    /// <param name="followed">How many proposals to follow. A habit with more is kept if the next could be long enough.</param>
    public ProposalBounds(Rhythm rhythm, double midnight, double windowHours, int followed)
    {
        // A float's bits, read as an integer, rise by 2²³ with each doubling and lag the true logarithm by under 0.09 of one.
        hoursPerBit = Vector256.Create((float)(rhythm.MeanHours * (0.6931472 / (1 << 23))));
        perDayBits = Vector256.Create(BitConverter.SingleToInt32Bits((float)rhythm.PerDay) + (int)(0.09 * (1 << 23)));
        chanceOfAny = Vector256.Create((float)(1 - rhythm.ChanceOfNone) + ShareMargin);
        arrivalHours = Vector256.Create((float)rhythm.ArrivalHours);
        opens = Vector256.Create((float)(midnight + rhythm.Opens) + HoursMargin);
        leastSinceArrival = Vector256.Create(-(float)windowHours - (2 * HoursMargin));
        this.followed = followed;
    }

    /// <summary>Set in the lanes whose habit may have a visit that overlaps the window from that lane's moment on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> MayOverlap(Vector256<uint> bits, Vector256<float> moments)
    {
        Vector256<float> sinceOpening = moments - opens;
        Vector256<float> quantile = Hash32.Share(bits);
        Vector256<float> overlaps = Vector256<float>.Zero;
        for (int left = followed; left > 0; left--)
        {
            bits = Hash32.Next(bits);
            Vector256<float> sinceArrival = sinceOpening - (Hash32.Share(bits) * arrivalHours);
            overlaps |= MayLast(quantile, sinceArrival) & Vector256.GreaterThanOrEqual(sinceArrival, leastSinceArrival);
            bits = Hash32.Next(bits);
            quantile += (Vector256<float>.One - quantile) * Hash32.Share(bits);
        }

        // The next proposal is the longest of those left, and is taken to arrive as late as it can.
        return overlaps | MayLast(quantile, sinceOpening - arrivalHours);
    }

    // The quantile of a proposal's point E is q = 1 − e^(−E), so E is at least q + q² / 2.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> MayLast(Vector256<float> quantile, Vector256<float> hours)
    {
        Vector256<float> leastPoint = quantile + (quantile * quantile * 0.5f);
        Vector256<float> longest = Vector256.ConvertToSingle(perDayBits - leastPoint.AsInt32()) * hoursPerBit;
        return Vector256.LessThan(quantile, chanceOfAny) & Vector256.LessThanOrEqual(hours, longest);
    }
}
