using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Lazaret.Formats.Tables;
using Lazaret.Regions;

namespace Lazaret.Formats.Osm;

/// <summary>
/// Decodes OSM's PBF format, with the field numbers of its fileformat.proto and osmformat.proto. Most of a country's
/// extract lies outside the town, so nothing is allocated for an object, and no block may exceed the format's limit.
/// </summary>
internal sealed class PbfReader(string path, Action<OsmElement> take)
{
    private const int MostHeaderBytes = 64 << 10, MostBlockBytes = 32 << 20;

    // What osmium writes on a way for a node that the extract lacks.
    private const long UndefinedNanodegrees = int.MaxValue * 100L;

    private readonly OsmElement element = new();
    private readonly List<(Range Bytes, string? Text)> strings = [];
    private byte[] stored = new byte[1 << 16], block = [];
    private long granularity, latitudeOffset, longitudeOffset;

    public void Read(Stream stream)
    {
        long storedBytes = 0, expandedBytes = 0;
        while (stream.ReadAtLeast(stored.AsSpan(0, 4), 4, throwOnEndOfStream: false) is > 0 and var read)
        {
            int headerBytes = read == 4 ? BinaryPrimitives.ReadInt32BigEndian(stored) : throw new EndOfStreamException();
            ReadOnlySpan<byte> header = Fill(stream, headerBytes, MostHeaderBytes);
            string type = Strings(header, 1).FirstOrDefault("");
            ReadOnlySpan<byte> blob = Fill(stream, Protobuf.Number(header, 3), MostBlockBytes);
            ReadOnlySpan<byte> content = Unpack(blob);
            InputFile.CheckExpansion(path, storedBytes += blob.Length, expandedBytes += content.Length);
            if (type == "OSMData")
            {
                ReadBlock(content);
            }
            else if (type != "OSMHeader")
            {
                throw new InvalidDataException("Unknown type of block.");
            }
            else if (Strings(content, 4).Find(feature => feature is not ("OsmSchema-V0.6" or "DenseNodes")) is { } feature)
            {
                throw feature == "HistoricalInformation" ? OsmFile.History(path) : new InputException(
                    Codes.UnreadableFile,
                    path,
                    $"The file needs the PBF feature {TableReader.Show(feature)}. Give an ordinary extract.");
            }
        }
    }

    private static List<string> Strings(ReadOnlySpan<byte> message, int field)
    {
        List<string> found = [];
        for (var fields = new Protobuf(message); fields.NextField();)
        {
            if (fields.Field == field)
            {
                found.Add(Encoding.UTF8.GetString(fields.Content));
            }
        }

        return found;
    }

    private static ReadOnlySpan<byte> Part(ReadOnlySpan<byte> message, int field)
    {
        for (var fields = new Protobuf(message); fields.NextField();)
        {
            if (fields.Field == field)
            {
                return fields.Content;
            }
        }

        return [];
    }

    private static Span<byte> Room(ref byte[] buffer, long length, int most)
    {
        if (length < 0 || length > most)
        {
            throw new InvalidDataException("A block is larger than the format allows.");
        }

        buffer = length > buffer.Length ? new byte[Math.Min(most, length * 2)] : buffer;
        return buffer.AsSpan(0, (int)length);
    }

    private Span<byte> Fill(Stream stream, long length, int most)
    {
        Span<byte> bytes = Room(ref stored, length, most);
        stream.ReadExactly(bytes);
        return bytes;
    }

    private Span<byte> Unpack(ReadOnlySpan<byte> blob)
    {
        const int Raw = 1, RawSize = 2, Zlib = 3;
        for (var fields = new Protobuf(blob); fields.NextField();)
        {
            if (fields.Field == Raw)
            {
                fields.Content.CopyTo(Room(ref block, fields.Content.Length, MostBlockBytes));
                return block.AsSpan(0, fields.Content.Length);
            }

            if (fields.Field == Zlib)
            {
                Span<byte> content = Room(ref block, Protobuf.Number(blob, RawSize), MostBlockBytes);
                using var zlib = new ZLibStream(
                    new MemoryStream(stored, fields.ContentRange.Start.Value, fields.Content.Length),
                    CompressionMode.Decompress);
                zlib.ReadExactly(content);

                // Reading on reaches the checksum.
                return zlib.ReadByte() < 0 ? content : throw new InvalidDataException("A block is longer than it says.");
            }
        }

        throw new InputException(
            Codes.DamagedFile,
            path,
            "The PBF file is damaged, or is compressed with something other than zlib. Download or convert it again.");
    }

    private void ReadBlock(ReadOnlySpan<byte> content)
    {
        granularity = Protobuf.Number(content, 17, absent: 100);
        latitudeOffset = Protobuf.Number(content, 19);
        longitudeOffset = Protobuf.Number(content, 20);
        strings.Clear();
        for (var fields = new Protobuf(content); fields.NextField();)
        {
            int start = fields.ContentRange.Start.Value;
            for (var table = new Protobuf(fields.Field == 1 ? fields.Content : []); table.NextField();)
            {
                strings.Add(((start + table.ContentRange.Start.Value)..(start + table.ContentRange.End.Value), null));
            }
        }

        for (var fields = new Protobuf(content); fields.NextField();)
        {
            for (var group = new Protobuf(fields.Field == 2 ? fields.Content : []); group.NextField();)
            {
                if (group.Field == 2)
                {
                    ReadDenseNodes(group.Content);
                }
                else if (group.Field is 1 or 3 or 4)
                {
                    OsmKind kind = group.Field == 1 ? OsmKind.Node : group.Field == 3 ? OsmKind.Way : OsmKind.Relation;
                    ReadElement(kind, group.Content);
                }
            }
        }
    }

    private void ReadDenseNodes(ReadOnlySpan<byte> message)
    {
        RepeatedField ids = new(message, 1), latitudes = new(message, 8), longitudes = new(message, 9);
        RepeatedField tags = new(message, 10), versions = new(Part(message, 5), 1);
        for (long id = 0, latitude = 0, longitude = 0; ids.HasMore();)
        {
            element.Begin(OsmKind.Node, id += ids.NextSigned());
            element.Version = versions.HasMore() ? versions.Next() : 0;
            element.Point = At(latitude += latitudes.NextSigned(), longitude += longitudes.NextSigned());
            while (tags.HasMore() && tags.Next() is not 0 and var key)
            {
                element.Tags.Add((Text(key), Text(tags.Next())));
            }

            take(element);
        }
    }

    private void ReadElement(OsmKind kind, ReadOnlySpan<byte> message)
    {
        long id = Protobuf.Number(message, 1);
        element.Begin(kind, kind == OsmKind.Node ? Protobuf.Signed(id) : id);
        element.Version = Protobuf.Number(Part(message, 4), 1);
        for (RepeatedField keys = new(message, 2), values = new(message, 3); keys.HasMore();)
        {
            element.Tags.Add((Text(keys.Next()), Text(values.Next())));
        }

        RepeatedField first = new(message, 8), second = new(message, 9), third = new(message, 10);
        if (kind == OsmKind.Node)
        {
            element.Point = At(Protobuf.Signed(Protobuf.Number(message, 8)), Protobuf.Signed(Protobuf.Number(message, 9)));
        }
        else if (kind == OsmKind.Way)
        {
            for (long node = 0; first.HasMore();)
            {
                element.Nodes.Add(node += first.NextSigned());
            }

            for (long latitude = 0, longitude = 0; second.HasMore();)
            {
                latitude += second.NextSigned();
                longitude += third.NextSigned();
                if (latitudeOffset + (granularity * latitude) != UndefinedNanodegrees)
                {
                    element.Points.Add(At(latitude, longitude));
                }
            }
        }
        else
        {
            for (long member = 0; second.HasMore();)
            {
                element.Members.Add(
                    new OsmMember((OsmKind)third.Next(), member += second.NextSigned(), Text(first.Next()) == "inner"));
            }
        }

        take(element);
    }

    private Location At(long latitude, long longitude)
    {
        long north = latitudeOffset + (granularity * latitude);
        long east = longitudeOffset + (granularity * longitude);
        return OsmElement.At(north / 1e9, east / 1e9);
    }

    private string Text(long index)
    {
        (Range bytes, string? text) = strings[checked((int)index)];
        if (text is null)
        {
            strings[(int)index] = (bytes, text = Encoding.UTF8.GetString(block.AsSpan(bytes)));
        }

        return text;
    }
}
