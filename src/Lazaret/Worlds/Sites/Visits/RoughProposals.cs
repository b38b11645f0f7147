using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Lazaret.Mobility;

/// <summary>
/// <see cref="Proposals"/> for eight habits at once, in floats, with a bound in place of each logarithm that can only
/// lengthen a visit. It follows a fixed number of proposals, since a loop that ends with the last is always mispredicted.
/// </summary>
internal readonly struct RoughProposals
{
    /// <summary>A margin for the rounding of floats, on shares.</summary>
    public const float ShareMargin = 1e-6f;

    private const float HoursMargin = 1e-3f;

    private readonly Vector256<float> anyChance, hoursPerBit, arrivalHours, shift, mostEarly;
    private readonly Vector256<int> rateBits;
    private readonly int followed;

    /// <param name="rhythm">At least as busy as any habit's.</param>
    /// <param name="midnight">The start of the proposals' day, on the clock of the stretches asked about.</param>
    /// <param name="width">The length of those stretches.</param>
    /// <param name="followed">How many proposals to follow. A habit with more is kept if the next could be long enough.</param>
    public RoughProposals(Rhythm rhythm, double midnight, double width, int followed)
    {
        // A float's bits, read as an integer, rise by 2²³ with each doubling and lag the true logarithm by under 0.09 of one.
        hoursPerBit = Vector256.Create((float)(rhythm.MeanHours * (0.6931472 / (1 << 23))));
        rateBits = Vector256.Create(BitConverter.SingleToInt32Bits((float)rhythm.PerDay) + (int)(0.09 * (1 << 23)));
        anyChance = Vector256.Create((float)(1 - rhythm.ChanceOfNone) + ShareMargin);
        arrivalHours = Vector256.Create((float)rhythm.ArrivalHours);
        shift = Vector256.Create((float)(midnight + rhythm.Opens) + HoursMargin);
        mostEarly = Vector256.Create(-(float)width - (2 * HoursMargin));
        this.followed = followed;
    }

    /// <summary>Set in the lanes whose habit may have a visit that meets the stretch from that lane's moment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> MayMeet(Vector256<uint> bits, Vector256<float> moment)
    {
        Vector256<float> sinceOpening = moment - shift, used = Hash32.Share(bits), meets = Vector256<float>.Zero;
        for (int left = followed; left > 0; left--)
        {
            bits = Hash32.Next(bits);
            Vector256<float> sinceArrival = sinceOpening - (Hash32.Share(bits) * arrivalHours);
            meets |= Lasts(used, sinceArrival) & Vector256.GreaterThanOrEqual(sinceArrival, mostEarly);
            bits = Hash32.Next(bits);
            used += (Vector256<float>.One - used) * Hash32.Share(bits);
        }

        return meets | Lasts(used, sinceOpening - arrivalHours);
    }

    // 'used' is 1 − e^(−E) of the proposal's point E, so E is at least used + used² / 2.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> Lasts(Vector256<float> used, Vector256<float> hours)
    {
        Vector256<float> longest = Vector256.ConvertToSingle(rateBits - (used + (used * used * 0.5f)).AsInt32()) * hoursPerBit;
        return Vector256.LessThan(used, anyChance) & Vector256.LessThanOrEqual(hours, longest);
    }
}
