using System.Text.Json;
using Lazaret.Formats.Regions;
using Lazaret.Regions;

namespace Lazaret.Formats.Osm;

/// <summary>Reads an Overpass answer in JSON, one element at a time, with any of its kinds of geometry.</summary>
internal sealed class OverpassJson
{
    private const int MostElementBytes = 64 << 20;

    private readonly OsmElement element = new();
    private string? property;
    private bool hasElements;

    public static void Read(string path, Stream stream, Action<OsmElement> take)
    {
        var answer = new OverpassJson();
        byte[] buffer = new byte[1 << 16];
        JsonReaderState state = default;
        int length = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        for (int start = buffer is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0; ; start = 0)
        {
            bool isLast = length < buffer.Length;
            var json = new Utf8JsonReader(buffer.AsSpan(start..length), isLast, state);
            answer.ReadWhole(ref json, path, take);
            if (isLast)
            {
                break;
            }

            state = json.CurrentState;
            int used = start + (int)json.BytesConsumed;
            buffer.AsSpan(used).CopyTo(buffer);
            length -= used;
            if (used == 0)
            {
                int doubled = length < MostElementBytes ? length * 2 : throw new InvalidDataException("An element is too long.");
                Array.Resize(ref buffer, doubled);
            }

            length += stream.ReadAtLeast(buffer.AsSpan(length), buffer.Length - length, throwOnEndOfStream: false);
        }

        if (!answer.hasElements)
        {
            throw OsmFile.NotOsm(path);
        }
    }

    private static Location? Point(JsonElement json, string latitude = "lat", string longitude = "lon") =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(latitude, out JsonElement north)
            ? OsmElement.At(north.GetDouble(), json.GetProperty(longitude).GetDouble())
            : null;

    private static JsonElement Optional(JsonElement json, string name) =>
        json.TryGetProperty(name, out JsonElement value) ? value : default;

    private static JsonElement[] Items(JsonElement json, string name) =>
        Optional(json, name) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : [];

    // A point outside the query's output box is null.
    private static IEnumerable<Location> Outline(JsonElement json) =>
        Items(json, "geometry").Select(point => Point(point)).OfType<Location>();

    /// <summary>Reads as far as the buffer holds whole elements.</summary>
    private void ReadWhole(ref Utf8JsonReader json, string path, Action<OsmElement> take)
    {
        for (Utf8JsonReader before = json; json.Read(); before = json)
        {
            if (json is { CurrentDepth: 1, TokenType: JsonTokenType.PropertyName })
            {
                property = json.GetString();
                hasElements |= property == "elements";
            }
            else if (json is { CurrentDepth: 1, TokenType: JsonTokenType.String } && property == "remark")
            {
                OsmFile.CheckRemark(path, json.GetString()!);
            }
            else if (json is { CurrentDepth: 2, TokenType: JsonTokenType.StartObject } && property == "elements")
            {
                if (!JsonDocument.TryParseValue(ref json, out JsonDocument? document))
                {
                    json = before;
                    return;
                }

                using (document)
                {
                    Take(document.RootElement, take);
                }
            }
        }
    }

    private void Take(JsonElement json, Action<OsmElement> take)
    {
        if (OsmElement.KindOf(json.GetProperty("type").GetString()) is not { } kind)
        {
            return;
        }

        element.Begin(kind, json.GetProperty("id").GetInt64());
        element.Version = Optional(json, "version") is { ValueKind: JsonValueKind.Number } version ? version.GetInt64() : 0;
        element.Point = Point(json) ?? Point(Optional(json, "center"));
        if (Optional(json, "bounds") is var bounds && Point(bounds, "minlat", "minlon") is { } corner)
        {
            element.Bounds = Box.Around([corner, Point(bounds, "maxlat", "maxlon")!.Value]);
        }

        if (json.TryGetProperty("tags", out JsonElement tags))
        {
            element.Tags.AddRange(tags.EnumerateObject().Select(tag => (tag.Name, tag.Value.ToString())));
        }

        element.Nodes.AddRange(Items(json, "nodes").Select(node => node.GetInt64()));
        element.Points.AddRange(Outline(json));
        foreach (JsonElement member in Items(json, "members"))
        {
            Location[] points = Point(member) is { } point ? [point] : [.. Outline(member)];
            element.Members.Add(new OsmMember(
                OsmElement.KindOf(member.GetProperty("type").GetString())!.Value,
                member.GetProperty("ref").GetInt64(),
                Optional(member, "role").ToString() == "inner",
                points.Length > 0 ? points : null));
        }

        take(element);
    }
}
