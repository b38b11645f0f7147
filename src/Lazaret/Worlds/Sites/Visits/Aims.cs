using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Lazaret.Mobility;

/// <summary>A numbered series of tags, each of which points at a habit and a moment.</summary>
internal interface IAim
{
    uint TagOf(uint number);

    /// <summary>The eight tags from a multiple of eight on.</summary>
    Vector256<uint> TagsFrom(nuint number);

    uint HabitOf(uint tag);

    Vector256<uint> HabitOf(Vector256<uint> tags);
}

/// <summary>Every regular in turn.</summary>
internal readonly struct Scan(int firstHabit) : IAim
{
    public uint TagOf(uint number) => number + (uint)firstHabit;

    public Vector256<uint> TagsFrom(nuint number) => Vector256<uint>.Indices + Vector256.Create((uint)number + (uint)firstHabit);

    public uint HabitOf(uint tag) => tag;

    public Vector256<uint> HabitOf(Vector256<uint> tags) => tags;
}

/// <summary>
/// Regulars drawn uniformly, with replacement. Both forms round alike, since a float product is exact to the last bit.
/// </summary>
internal readonly struct Shots(Hash32 hash, int firstHabit, int regulars) : IAim
{
    /// <summary>The most tags in one series.</summary>
    public const int Most = 1024;

    /// <summary>The most regulars to aim at. 24 bits choose among them, so each gets their share to within 0.4%.</summary>
    public const int MostRegulars = 1 << 16;

    private static readonly uint[] Scrambled = ScrambleNumbers();

    private readonly float scale = regulars * ((1f - (1f / (1 << 24))) / (1 << 24));

    public uint TagOf(uint number) => hash.Of(number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<uint> TagsFrom(nuint number) =>
        hash.Widen().OfScrambled(Vector256.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(Scrambled), number));

    public uint HabitOf(uint tag) => (uint)(firstHabit + float.ConvertToIntegerNative<int>((int)(tag >> 8) * scale));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<uint> HabitOf(Vector256<uint> tags) => (Vector256.Create(firstHabit)
        + Vector256.ConvertToInt32Native(Vector256.ConvertToSingle((tags >> 8).AsInt32()) * scale))
        .AsUInt32();

    private static uint[] ScrambleNumbers()
    {
        uint[] scrambled = new uint[Most];
        for (uint number = 0; number < scrambled.Length; number++)
        {
            scrambled[number] = Hash32.Scramble(number);
        }

        return scrambled;
    }
}
