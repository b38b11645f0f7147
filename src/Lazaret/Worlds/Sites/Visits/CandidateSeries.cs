using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Lazaret.Mobility;

/// <summary>
/// A numbered series of candidates: regulars who may be at their site. A candidate is 32 bits, from which its habit and
/// its moment follow. Each vector method gives exactly what its scalar twin does.
/// </summary>
internal interface ICandidateSeries
{
    uint CandidateAt(uint number);

    /// <summary>The eight candidates from a multiple of eight on.</summary>
    Vector256<uint> CandidatesFrom(nuint number);

    uint HabitOf(uint candidate);

    Vector256<uint> HabitOf(Vector256<uint> candidates);
}

/// <summary>Every regular in turn, for listing a site's visitors. A candidate is simply the habit's number.</summary>
internal readonly struct AllRegulars(int firstHabit) : ICandidateSeries
{
    public uint CandidateAt(uint number) => number + (uint)firstHabit;

    public Vector256<uint> CandidatesFrom(nuint number) =>
        Vector256<uint>.Indices + Vector256.Create((uint)number + (uint)firstHabit);

    public uint HabitOf(uint candidate) => candidate;

    public Vector256<uint> HabitOf(Vector256<uint> candidates) => candidates;
}

/// <summary>
/// Regulars drawn uniformly, with replacement, for sampling exposures. A candidate is the hash of its number.
/// Both forms round alike, since a float product is exact to the last bit.
/// </summary>
internal readonly struct RandomRegulars(Hash32 hash, int firstHabit, int regulars) : ICandidateSeries
{
    /// <summary>The most candidates in one series.</summary>
    public const int MostCandidates = 1024;

    /// <summary>The most regulars to draw from. 24 bits choose among them, so each gets their share to within 0.4%.</summary>
    public const int MostRegulars = 1 << 16;

    // The part of each number's hash that no key affects. Read only, so all threads share it.
    private static readonly uint[] Scrambled = ScrambleNumbers();

    // Maps 24 bits to a position among the regulars, and stays below their count after rounding.
    private readonly float scale = regulars * ((1f - (1f / (1 << 24))) / (1 << 24));

    public uint CandidateAt(uint number) => hash.Of(number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<uint> CandidatesFrom(nuint number) =>
        hash.Widen().OfScrambled(Vector256.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(Scrambled), number));

    public uint HabitOf(uint candidate) =>
        (uint)(firstHabit + float.ConvertToIntegerNative<int>((int)(candidate >> 8) * scale));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<uint> HabitOf(Vector256<uint> candidates)
    {
        Vector256<float> positions = Vector256.ConvertToSingle((candidates >> 8).AsInt32()) * scale;
        return (Vector256.Create(firstHabit) + Vector256.ConvertToInt32Native(positions)).AsUInt32();
    }

    private static uint[] ScrambleNumbers()
    {
        uint[] scrambled = new uint[MostCandidates];
        for (uint number = 0; number < scrambled.Length; number++)
        {
            scrambled[number] = Hash32.Scramble(number);
        }

        return scrambled;
    }
}
