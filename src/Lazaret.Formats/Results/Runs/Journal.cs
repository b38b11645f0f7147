using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.InteropServices;
using Lazaret.Experiments;
using Microsoft.Win32.SafeHandles;

namespace Lazaret.Formats.Results.Runs;

/// <summary>
/// The finished rollouts of a run or shard, appended in the order in which they end. Every result file is derived from
/// journals, which is why threads, shards and interruptions cannot change a byte of them.
/// </summary>
/// <remarks>
/// The file is <c>LAZARETJ</c>, a format version, and frames. A frame is its payload's length, the CRC-32C of what
/// follows, a task number and the payload; these integers take four bytes, lowest first. The first frame holds the
/// shard and the <see cref="RunPlan"/>, and each other one a rollout.
/// </remarks>
internal sealed class Journal : IDisposable
{
    public const string FileName = "rollouts.journal";

    private const int FileHeaderBytes = 12;
    private const int FrameHeaderBytes = 12;
    private const int PlanTask = -1;
    private const long MillisecondsBetweenSyncs = 30_000;

    // At most one for each thread that appends, each up to twice the largest rollout. They go with the journal.
    private readonly ConcurrentQueue<ByteWriter> idleWriters = new();
    private readonly string path;
    private readonly Lock gate = new();
    private readonly RolloutCodec codec = new();
    private readonly long[] offsets;
    private SafeFileHandle? handle;
    private byte[] frame = [];
    private long end = FileHeaderBytes;
    private long lastSync = Environment.TickCount64;

    private Journal(string path, FileAccess access, Func<RunPlan, RunPlan>? share)
    {
        this.path = path;
        handle = File.OpenHandle(path, FileMode.Open, access, FileShare.ReadWrite);
        try
        {
            (Shard, RunPlan plan) = ReadHeader();
            Provenance = Provenance.Of(plan.Record);
            Plan = share?.Invoke(plan) ?? plan;
            offsets = new long[Shard.ShareOf(Plan.Tasks)];
            IndexRollouts();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public RunPlan Plan { get; }

    public Shard Shard { get; }

    /// <summary>How many rollouts it holds.</summary>
    public int Count { get; private set; }

    /// <summary>How many it holds when it is whole.</summary>
    public int Expected => offsets.Length;

    /// <summary>The build behind each of its rollouts.</summary>
    public Provenance Provenance { get; }

    /// <summary>
    /// The tasks of its shard that it lacks. All arms of a rollout come together, so that an interrupted run has whole
    /// rollouts, which any later build can keep.
    /// </summary>
    public IEnumerable<int> Missing =>
        Enumerable.Range(0, Plan.MostRollouts).SelectMany(Plan.TasksOf).Where(task => Shard.Owns(task) && !Has(task));

    private static ReadOnlySpan<byte> Magic => "LAZARETJ"u8;

    // Opened on demand, because a merge may read more journals than a process can hold open.
    private SafeFileHandle Handle => handle ??= File.OpenHandle(path);

    /// <summary>Begins an empty journal.</summary>
    public static Journal Create(string path, RunPlan plan, Shard shard)
    {
        AtomicFile.Write(path, stream => WriteHeader(stream, plan, shard));
        return Continue(path);
    }

    /// <summary>Opens a journal to add to it, and cuts off a last frame that a kill left torn.</summary>
    public static Journal Continue(string path)
    {
        var journal = new Journal(path, FileAccess.ReadWrite, null);
        RandomAccess.SetLength(journal.Handle, journal.end);
        return journal;
    }

    /// <summary>
    /// Opens a journal to read. <paramref name="share"/> may exchange its plan for an equal one, to save memory.
    /// </summary>
    public static Journal Open(string path, Func<RunPlan, RunPlan>? share = null) => new(path, FileAccess.Read, share);

    /// <summary>Counts the frames that another process has added since <paramref name="offset"/>, which starts at 0.</summary>
    public static int CountNew(string path, ref long offset)
    {
        using SafeFileHandle file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        Span<byte> header = stackalloc byte[FrameHeaderBytes];
        int count = 0;
        offset = Math.Max(offset, FileHeaderBytes);
        long size = RandomAccess.GetLength(file);
        while (RandomAccess.Read(file, header, offset) == FrameHeaderBytes && Fits(header, size - offset))
        {
            count += Field(header, 2) == PlanTask ? 0 : 1;
            offset += FrameHeaderBytes + Field(header, 0);
        }

        return count;
    }

    /// <summary>Adds a rollout, which from then on outlives a kill. Thread-safe.</summary>
    public void Append(int task, RolloutResult result)
    {
        ByteWriter writer = idleWriters.TryDequeue(out ByteWriter? idle) ? idle : new ByteWriter();
        writer.Reset(FrameHeaderBytes);
        RolloutCodec.Write(writer, result);
        Seal(writer.Written, task);
        bool sync;
        lock (gate)
        {
            RandomAccess.Write(Handle, writer.Written, end);
            Note(task, writer.Written.Length);
            sync = Environment.TickCount64 - lastSync > MillisecondsBetweenSyncs;
            lastSync = sync ? Environment.TickCount64 : lastSync;
        }

        idleWriters.Enqueue(writer);

        // A kill loses nothing that was written. This bounds what a power cut can lose.
        if (sync)
        {
            RandomAccess.FlushToDisk(Handle);
        }
    }

    public bool Has(int task) => Shard.Owns(task) && offsets[Shard.SlotOf(task)] != 0;

    /// <summary>Copies some rollouts under another plan, and closes this journal, which the copy may replace.</summary>
    public void CopyTo(string target, RunPlan plan, IEnumerable<int> tasks) => AtomicFile.Write(target, stream =>
    {
        WriteHeader(stream, plan, Shard);
        foreach (int task in tasks)
        {
            stream.Write(Frame(offsets[Shard.SlotOf(task)], end));
        }

        Dispose();
    });

    public RolloutShape ReadShape(int task) => codec.ReadShape(Payload(task));

    public StoredRollout Read(int task) => codec.Read(Payload(task));

    /// <summary>Closes the file. A later read opens it again.</summary>
    public void Dispose()
    {
        handle?.Dispose();
        handle = null;
        frame = [];
        idleWriters.Clear();
    }

    private static void WriteHeader(Stream stream, RunPlan plan, Shard shard)
    {
        var writer = new ByteWriter();
        writer.Reset(FileHeaderBytes + FrameHeaderBytes);
        writer.Counts([shard.Number, shard.Count]);
        plan.Write(writer);
        Magic.CopyTo(writer.Written);
        BinaryPrimitives.WriteInt32LittleEndian(writer.Written[Magic.Length..], RunRecord.FormatVersion);
        Seal(writer.Written[FileHeaderBytes..], PlanTask);
        stream.Write(writer.Written);
    }

    private static int Field(ReadOnlySpan<byte> bytes, int index) => BinaryPrimitives.ReadInt32LittleEndian(bytes[(4 * index)..]);

    private static bool Fits(ReadOnlySpan<byte> header, long remaining) =>
        Field(header, 0) > 0 && Field(header, 0) <= Math.Min(remaining, Array.MaxLength) - FrameHeaderBytes;

    private static void Seal(Span<byte> frame, int task)
    {
        BinaryPrimitives.WriteInt32LittleEndian(frame, frame.Length - FrameHeaderBytes);
        BinaryPrimitives.WriteInt32LittleEndian(frame[8..], task);
        BinaryPrimitives.WriteInt32LittleEndian(frame[4..], Checksum(frame[8..]));
    }

    private static int Checksum(ReadOnlySpan<byte> bytes)
    {
        uint sum = uint.MaxValue;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
        {
            sum = BitOperations.Crc32C(sum, word);
        }

        foreach (byte last in bytes[(bytes.Length & ~7)..])
        {
            sum = BitOperations.Crc32C(sum, last);
        }

        return (int)~sum;
    }

    private (Shard, RunPlan) ReadHeader()
    {
        Span<byte> header = stackalloc byte[FileHeaderBytes];
        bool isWhole = RandomAccess.Read(Handle, header, 0) == FileHeaderBytes;
        bool isJournal = isWhole && header.StartsWith(Magic) && Field(header, 2) > 0;
        RunRecord.RequireKnownFormat(isJournal ? Field(header, 2) : 0, path);
        ReadOnlySpan<byte> first = isJournal ? CheckedFrame(end, RandomAccess.GetLength(Handle)) : [];
        if (first.IsEmpty)
        {
            throw new InputException(
                Codes.DamagedFile,
                path,
                "This journal is damaged. "
                + $"Run its part again with {Mention.Option("overwrite")} and without {Mention.Option("resume")}.");
        }

        end += first.Length;
        var reader = new ByteReader(first[FrameHeaderBytes..]);
        return (new Shard(reader.Count(), reader.Count()), RunPlan.Read(ref reader, path));
    }

    private void IndexRollouts()
    {
        for (long size = RandomAccess.GetLength(Handle); CheckedFrame(end, size) is { IsEmpty: false } next;)
        {
            Note(Field(next, 2), next.Length);
        }
    }

    private void Note(int task, int frameBytes)
    {
        ref long offset = ref offsets[Shard.SlotOf(task)];
        Count += offset == 0 ? 1 : 0;
        offset = end;
        end += frameBytes;
    }

    private ReadOnlySpan<byte> Payload(int task) => Frame(offsets[Shard.SlotOf(task)], end)[FrameHeaderBytes..];

    private ReadOnlySpan<byte> CheckedFrame(long offset, long size) =>
        Frame(offset, size) is { IsEmpty: false } found && Field(found, 1) == Checksum(found[8..]) ? found : [];

    // Empty if the file ends before the frame does.
    private ReadOnlySpan<byte> Frame(long offset, long size)
    {
        Span<byte> header = stackalloc byte[FrameHeaderBytes];
        if (RandomAccess.Read(Handle, header, offset) < FrameHeaderBytes || !Fits(header, size - offset))
        {
            return [];
        }

        int length = FrameHeaderBytes + Field(header, 0), filled = 0;
        frame = frame.Length < length ? new byte[length] : frame;
        while (filled < length && RandomAccess.Read(Handle, frame.AsSpan(filled..length), offset + filled) is > 0 and int read)
        {
            filled += read;
        }

        return filled == length ? frame.AsSpan(0, length) : [];
    }
}
