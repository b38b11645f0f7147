using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Lazaret.Formats.Results;
using Lazaret.Risk;
using Lazaret.Risk.Ilm;
using Lazaret.Risk.Records;

namespace Lazaret.Formats.Risk;

/// <summary>
/// What <c>lazaret risk</c> keeps from one day to the next: the people's names, the evidence of the window, and the
/// estimator's summary of everything older. The file is little-endian and ends with the SHA-256 of the rest.
/// </summary>
internal sealed record RiskState(
    string Path, RiskMethod Method, RecordClock Clock, int FirstDay, int LastDay, double LatestSeconds)
{
    // Format 1 has no factors on contacts, and no summary of pairs.
    private const int Format = 2;
    private const int Chunk = 1 << 16;

    public List<string> Names { get; } = [];

    public ContactDiary Contacts { get; } = new();

    public List<Observation> Observations { get; } = [];

    public RiskSummary? Summary { get; private set; }

    private static ReadOnlySpan<byte> Signature => "Lazaret risk state\n"u8;

    /// <summary>Whether a file begins as a saved state does.</summary>
    public static bool IsState(string path)
    {
        using FileStream file = Open(path);
        return IsSigned(file);
    }

    /// <summary>Writes a whole state to a stream that can also be read.</summary>
    public static void Write(Stream stream, Assessment assessment, double latestSeconds)
    {
        using (var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true))
        {
            Write(writer, assessment, latestSeconds);
        }

        stream.Write(Hash(stream, stream.Length));
    }

    public static RiskState Load(string path)
    {
        using FileStream file = Open(path);
        using var reader = new BinaryReader(file);
        var damaged = new InputException(
            Codes.DamagedFile, path, "This saved state is damaged or cut short. Use a copy, or start again from the files.");
        if (!IsSigned(file))
        {
            throw new InputException(
                Codes.UnreadableFile, path, $"This is not a saved state. Name a file that {Mention.Option("save-state")} wrote.");
        }

        try
        {
            int format = reader.ReadInt32();
            RunRecord.RequireKnownFormat(format, path, newest: Format);
            long body = file.Position;
            byte[] hash = Hash(file, Math.Max(0, file.Length - SHA256.HashSizeInBytes));
            if (!hash.SequenceEqual(reader.ReadBytes(SHA256.HashSizeInBytes)))
            {
                throw damaged;
            }

            file.Position = body;
            return Read(reader, path, format);
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException or FormatException)
        {
            throw damaged;
        }
    }

    private static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, Chunk);
        }
        catch (Exception error) when (
            error is FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                Codes.FileNotFound,
                path,
                $"There is no readable file here. Check the path; on the first day, leave out {Mention.Option("state")}.",
                error);
        }
    }

    private static bool IsSigned(FileStream file)
    {
        Span<byte> start = stackalloc byte[Signature.Length];
        return file.CanSeek && file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length
            && start.SequenceEqual(Signature);
    }

    // Leaves the stream just after the bytes that it hashed.
    private static byte[] Hash(Stream stream, long length)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = new byte[Chunk];
        for (stream.Position = 0; stream.Position < length;)
        {
            Span<byte> part = buffer.AsSpan(0, (int)Math.Min(Chunk, length - stream.Position));
            stream.ReadExactly(part);
            hash.AppendData(part);
        }

        return hash.GetHashAndReset();
    }

    private static void Write(BinaryWriter writer, Assessment assessment, double latestSeconds)
    {
        RecordedEvidence evidence = assessment.Evidence;
        writer.Write(Signature);
        writer.Write(Format);
        writer.Write((int)assessment.Plan.Method);
        writer.Write(evidence.Clock.IsDated);
        writer.Write(evidence.Clock.OffsetSeconds);
        writer.Write(evidence.Clock.Origin);
        writer.Write(assessment.ReplayFrom);
        writer.Write(evidence.LastDay);
        writer.Write(Math.Max(latestSeconds, evidence.Clock.SecondsAt(24.0 * assessment.ReplayFrom)));
        writer.Write(evidence.Names.Count);
        evidence.Names.ToList().ForEach(writer.Write);
        for (int day = assessment.ReplayFrom; day <= evidence.LastDay; day++)
        {
            writer.Write(day >= assessment.ContactsFrom ? evidence.CountOn(day) : 0);
            foreach (List<ContactSpell> block in day >= assessment.ContactsFrom ? evidence.SpellsOn(day) : [])
            {
                writer.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(block)));
            }
        }

        List<Observation> kept = [.. evidence.Observations.Where(seen => seen.Day >= assessment.ReplayFrom)];
        writer.Write(kept.Count);
        foreach (Observation seen in kept)
        {
            writer.Write(seen.Person);
            writer.Write(seen.TimeHours);
            writer.Write((byte)seen.Kind);
            writer.Write(seen.Positive);
            writer.Write(seen.Sensitivity);
            writer.Write(seen.Specificity);
            writer.Write((byte)seen.Symptoms);
        }

        writer.Write(assessment.Summary?.Width ?? 0);
        WriteAll<float>(writer, assessment.Summary?.Values);
        WriteAll<int>(writer, assessment.Summary?.Pairs.People);
        WriteAll<float>(writer, assessment.Summary?.Pairs.Values);
    }

    private static RiskState Read(BinaryReader reader, string path, int format)
    {
        var state = new RiskState(
            path,
            (RiskMethod)reader.ReadInt32(),
            new RecordClock(reader.ReadBoolean(), reader.ReadDouble(), reader.ReadInt32()),
            reader.ReadInt32(),
            reader.ReadInt32(),
            reader.ReadDouble());
        Require(
            Enum.IsDefined(state.Method) && state.FirstDay >= 0 && (uint)(state.LastDay - state.FirstDay) <= Scenario.MostDays);
        int people = reader.ReadInt32();
        for (int person = 0; person < people; person++)
        {
            state.Names.Add(reader.ReadString());
        }

        for (int day = state.FirstDay; day <= state.LastDay; day++)
        {
            IEnumerable<ContactSpell> spells = format > 1
                ? ReadAll<ContactSpell>(reader)
                : ReadAll<SpellOfFormat1>(reader).Select(old => new ContactSpell(old.A, old.B, old.Start, old.End, old.Meters));
            foreach (ContactSpell spell in spells)
            {
                Require((uint)spell.A < people && (uint)spell.B < people);
                state.Contacts.Add(state.Clock.Origin + day, spell);
            }
        }

        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            state.Observations.Add(new Observation(
                reader.ReadInt32(), reader.ReadDouble(), (ObservationKind)reader.ReadByte(), reader.ReadBoolean(),
                reader.ReadSingle(), reader.ReadSingle(), (SymptomSet)reader.ReadByte()));
            Require((uint)state.Observations[^1].Person < people);
        }

        int width = reader.ReadInt32();
        float[] values = ReadAll<float>(reader);
        Require(values.Length == (long)width * people);
        PairSummary pairs = format > 1 ? new(ReadAll<int>(reader), ReadAll<float>(reader)) : new([], []);
        Require(pairs.People.All(person => (uint)person < people));
        state.Summary = width > 0 ? new RiskSummary(state.FirstDay, width, values) { Pairs = pairs } : null;
        return state;
    }

    private static void WriteAll<T>(BinaryWriter writer, ReadOnlySpan<T> items)
        where T : unmanaged
    {
        writer.Write(items.Length);
        for (int first = 0; first < items.Length; first += Chunk)
        {
            writer.Write(MemoryMarshal.AsBytes(items.Slice(first, Math.Min(Chunk, items.Length - first))));
        }
    }

    private static T[] ReadAll<T>(BinaryReader reader)
        where T : unmanaged
    {
        int count = reader.ReadInt32();
        Require(count >= 0 && count < reader.BaseStream.Length);
        var items = new T[count];
        for (int first = 0; first < count; first += Chunk)
        {
            reader.ReadExactly(MemoryMarshal.AsBytes(items.AsSpan(first, Math.Min(Chunk, count - first))));
        }

        return items;
    }

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException();
        }
    }

    private readonly record struct SpellOfFormat1(int A, int B, float Start, float End, float Meters);
}
