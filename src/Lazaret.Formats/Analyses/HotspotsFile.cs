using System.Text.Json;
using Lazaret.Formats.Results;
using Lazaret.Regions;

namespace Lazaret.Formats.Analyses;

/// <summary>A row of <c>sites.csv</c>. What a file does not have is NaN.</summary>
internal readonly record struct SiteResult(
    string Name, string Type, Location Location, double Probability, double PerHour,
    double Infections = double.NaN, double InfectionsInPeriod = double.NaN)
{
    /// <summary>What it is called on the map, if that is known.</summary>
    public string? Label { get; init; }

    public bool IsLocated => double.IsFinite(Location.Latitude + Location.Longitude);
}

/// <summary>Sites ranked by narrowcasting, as GeoJSON.</summary>
internal static class HotspotsFile
{
    public const string Name = "hotspots.geojson";

    /// <summary>The most sites of one arm that the file of a run lists.</summary>
    public const int MostInRun = 1000;

    /// <summary>The sites with any exposure, highest first.</summary>
    public static SiteResult[] Ranked(IEnumerable<SiteResult> sites) =>
        [.. sites.Where(site => site.PerHour > 0).OrderByDescending(site => site.PerHour)];

    /// <summary>Writes points as RFC 7946 has them. A site without coordinates has no geometry.</summary>
    public static void Write(string path, IEnumerable<(string? Arm, IEnumerable<SiteResult> Ranked)> arms,
        string? attribution) => AtomicFile.Write(path, stream =>
    {
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        if (attribution is not null)
        {
            json.WriteString("attribution", attribution);
        }

        json.WriteStartArray("features");
        foreach ((string? arm, IEnumerable<SiteResult> ranked) in arms)
        {
            foreach ((int index, SiteResult site) in ranked.Index())
            {
                WriteFeature(json, arm, index + 1, site);
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
    });

    private static void WriteFeature(Utf8JsonWriter json, string? arm, int rank, SiteResult site)
    {
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        if (site.IsLocated)
        {
            json.WriteStartObject("geometry");
            json.WriteString("type", "Point");
            json.WriteStartArray("coordinates");
            json.WriteNumberValue(site.Location.Longitude);
            json.WriteNumberValue(site.Location.Latitude);
            json.WriteEndArray();
            json.WriteEndObject();
        }
        else
        {
            json.WriteNull("geometry");
        }

        json.WriteStartObject("properties");
        if (arm is not null)
        {
            json.WriteString("arm", arm);
        }

        json.WriteString("site", site.Name);
        if (site.Label is not null)
        {
            json.WriteString("label", site.Label);
        }

        json.WriteString("type", site.Type);
        json.WriteNumber("rank", rank);
        (string Name, double Value)[] numbers =
        [
            ("exposure_probability", site.Probability),
            ("exposures_per_hour", site.PerHour),
            ("infections_in_period", site.InfectionsInPeriod),
        ];
        foreach ((string name, double value) in numbers.Where(number => double.IsFinite(number.Value)))
        {
            json.WriteNumber(name, value);
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }
}
