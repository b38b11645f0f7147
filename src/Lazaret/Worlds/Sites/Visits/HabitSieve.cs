using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Lazaret.Mobility;

/// <summary>
/// Drops, eight at a time, most habits that have no visit at a given time. It errs only towards keeping, and scalar
/// code judges what is kept, so results are the same with and without vectors. One thread uses it at a time.
/// </summary>
internal sealed class HabitSieve
{
    // The tags still in the running, the probe that each belongs to, and where each probe's tags end.
    private uint[] shortlist = [], passed = [];
    private int[] probeOf = [], ends = [];

    /// <summary>Whether vectors are used. Tests switch them off to compare.</summary>
    public bool UsesVectors { get; set; } = Vector128.IsHardwareAccelerated;

    /// <summary>
    /// As bits, those of the 64 habits from number <paramref name="first"/> on whose hash may be below
    /// <paramref name="factor"/> times their limit. The limits come in whole vectors, and there must be a habit to read for each.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Below(ref readonly int habits, float[] limits, int first, Hash32 day, float factor)
    {
        factor *= 1 + RoughProposals.ShareMargin;
        int end = Math.Min(limits.Length, first + 64);
        if (!UsesVectors)
        {
            return BelowOneByOne(MemoryMarshal.CreateReadOnlySpan(in habits, end), limits, first, day, factor);
        }

        ulong found = 0;
        Hash32.Wide wide = day.Widen();
        for (nuint i = (nuint)first; i < (nuint)end; i += Lanes.Count)
        {
            Vector256<uint> hashes = wide.OfScrambled(Hash32.Scramble(Vector256.LoadUnsafe(in habits, i).AsUInt32()));
            Vector256<float> limit = Vector256.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(limits), i) * factor;
            found |= (ulong)Vector256.LessThanOrEqual(Hash32.Share(hashes), limit).ExtractMostSignificantBits() << (int)i;
        }

        return found;
    }

    /// <summary>
    /// The probes' tags that may pass the mesh, in order, and for each the position of its probe. Valid until the next call.
    /// </summary>
    public ReadOnlySpan<uint> Sift<TAim>(ReadOnlySpan<Probe<TAim>> probes, in Mesh mesh, out ReadOnlySpan<int> probeOfTag)
        where TAim : struct, IAim
    {
        MakeRoom(probes);

        // A float cannot tell when the proposals of a very busy habit end.
        bool rough =
            UsesVectors && Math.Min(mesh.Earlier.ChanceOfNone, mesh.Later.ChanceOfNone) > 100 * RoughProposals.ShareMargin;
        if (rough)
        {
            SiftByHash(probes, mesh);
        }

        int kept = rough ? SiftByTime(probes, mesh) : SiftOneByOne(probes, mesh);
        probeOfTag = probeOf.AsSpan(0, kept);
        return passed.AsSpan(0, kept);
    }

    private static ulong BelowOneByOne(ReadOnlySpan<int> habits, float[] limits, int first, Hash32 day, float factor)
    {
        ulong found = 0;
        for (int i = first; i < habits.Length; i++)
        {
            found |= Hash32.Share(day.Of((uint)habits[i])) <= limits[i] * factor ? 1UL << i : 0;
        }

        return found;
    }

    private void MakeRoom<TAim>(ReadOnlySpan<Probe<TAim>> probes)
        where TAim : struct, IAim
    {
        int room = Lanes.Count + probes.Length;
        foreach (ref readonly Probe<TAim> probe in probes)
        {
            room += probe.Count;
        }

        if (room > shortlist.Length)
        {
            (shortlist, passed, probeOf, ends) = (new uint[2 * room], new uint[2 * room], new int[2 * room], new int[2 * room]);
        }
    }

    private int SiftOneByOne<TAim>(ReadOnlySpan<Probe<TAim>> probes, in Mesh mesh)
        where TAim : struct, IAim
    {
        int kept = 0;
        uint highestLater = mesh.HighestLater;
        for (int position = 0; position < probes.Length; position++)
        {
            (TAim aim, int count, float from, _) = probes[position];
            uint highestEarlier = mesh.HighestEarlier(from);
            for (uint number = 0; number < count; number++)
            {
                (passed[kept], probeOf[kept]) = (aim.TagOf(number), position);
                uint habit = aim.HabitOf(passed[kept]);
                kept += mesh.EarlierHash.Of(habit) <= highestEarlier | mesh.LaterHash.Of(habit) <= highestLater ? 1 : 0;
            }
        }

        return kept;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SiftByHash<TAim>(ReadOnlySpan<Probe<TAim>> probes, in Mesh mesh)
        where TAim : struct, IAim
    {
        ref uint list = ref MemoryMarshal.GetArrayDataReference(shortlist);
        Hash32.Wide earlier = mesh.EarlierHash.Widen(), later = mesh.LaterHash.Widen();
        var highestLater = Vector256.Create(mesh.HighestLater);
        nuint kept = 0;
        for (int position = 0; position < probes.Length; position++)
        {
            TAim aim = probes[position].Aim;
            nuint count = (nuint)probes[position].Count;
            var highestEarlier = Vector256.Create(mesh.HighestEarlier(probes[position].From));
            for (nuint i = 0; i < count; i += Lanes.Count)
            {
                Vector256<uint> tags = aim.TagsFrom(i), habits = Hash32.Scramble(aim.HabitOf(tags));
                Vector256<uint> passes = Lanes.AtMost(earlier.OfScrambled(habits), highestEarlier)
                    | Lanes.AtMost(later.OfScrambled(habits), highestLater);
                kept = Lanes.Append(tags, passes.ExtractMostSignificantBits() & Lanes.Before(i, count), ref list, kept);
            }

            ends[position] = (int)kept;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int SiftByTime<TAim>(ReadOnlySpan<Probe<TAim>> probes, in Mesh mesh)
        where TAim : struct, IAim
    {
        ref uint list = ref MemoryMarshal.GetArrayDataReference(shortlist),
            keptTags = ref MemoryMarshal.GetArrayDataReference(passed);
        ref int keptProbes = ref MemoryMarshal.GetArrayDataReference(probeOf);
        Hash32.Wide earlierHash = mesh.EarlierHash.Widen(), laterHash = mesh.LaterHash.Widen();
        var earlier = new RoughProposals(mesh.Earlier, midnight: -24, mesh.Width, followed: 1);
        var later = new RoughProposals(mesh.Later, midnight: 0, mesh.Width, mesh.Later.UsualMost);
        nuint kept = 0, start = 0;
        for (int position = 0; position < probes.Length; position++)
        {
            ref readonly Probe<TAim> probe = ref probes[position];
            nuint end = (nuint)ends[position];
            for (nuint i = start; i < end; i += Lanes.Count)
            {
                Vector256<uint> tags = Vector256.LoadUnsafe(ref list, i), habits = Hash32.Scramble(probe.Aim.HabitOf(tags));
                Vector256<float> moment = Vector256.Create(probe.From) + (Hash32.Share(Hash32.Next(tags)) * probe.Spread);
                Vector256<float> meets = earlier.MayMeet(earlierHash.OfScrambled(habits), moment)
                    | later.MayMeet(laterHash.OfScrambled(habits), moment);
                Vector256.Create(position).StoreUnsafe(ref keptProbes, kept);
                kept = Lanes.Append(tags, meets.ExtractMostSignificantBits() & Lanes.Before(i, end), ref keptTags, kept);
            }

            start = end;
        }

        return (int)kept;
    }
}
