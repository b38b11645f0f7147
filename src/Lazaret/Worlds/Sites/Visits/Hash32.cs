using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lazaret.Randomness;

namespace Lazaret.Mobility;

/// <summary>
/// A keyed bijection of 32-bit numbers, one at a time or eight at once. A fixed scramble, which several keys can share,
/// is followed by the key's own mask and odd multiplier, so one number's hashes under different keys are independent.
/// </summary>
internal readonly struct Hash32(RandomKey key)
{
    // From Wellons's hash prospector.
    private const uint ScrambleFactor = 0x21F0AAAD;

    // A linear congruential step with a multiplier from Steele and Vigna (2022) gives further draws from a hash.
    private const uint StepFactor = 0x915F77F5, StepOffset = 0x9E3779B9;

    private readonly uint mask = (uint)key.Bits;
    private readonly uint factor = (uint)(key.Bits >> 32) | 1;

    public static uint Scramble(uint number) => (number * ScrambleFactor) ^ ((number * ScrambleFactor) >> 15);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<uint> Scramble(Vector256<uint> numbers)
    {
        Vector256<uint> bits = numbers * ScrambleFactor;
        return bits ^ (bits >> 15);
    }

    public static uint Next(uint bits) => (bits * StepFactor) + StepOffset;

    public static Vector256<uint> Next(Vector256<uint> bits) => (bits * StepFactor) + Vector256.Create(StepOffset);

    /// <summary>Uniform on (0, 1).</summary>
    public static double Share(uint bits) => (bits + 0.5) * (1.0 / (1L << 32));

    /// <summary><see cref="Share(uint)"/> rounded down to 24 bits.</summary>
    public static Vector256<float> Share(Vector256<uint> bits) =>
        Vector256.ConvertToSingle((bits >> 8).AsInt32()) * (1f / (1 << 24));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Of(uint number) => (Scramble(number) ^ mask) * factor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Wide Widen() => new(Vector256.Create(mask), Vector256.Create(factor));

    /// <summary>The key in every lane, for loops to set up once.</summary>
    public readonly struct Wide(Vector256<uint> mask, Vector256<uint> factor)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<uint> OfScrambled(Vector256<uint> scrambled) => (scrambled ^ mask) * factor;
    }
}
