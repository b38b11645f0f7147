using System.Text;
using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Osm;

/// <summary>
/// Streams the objects of an OpenStreetMap file: PBF, XML or Overpass JSON, perhaps in gzip, bzip2 or zip.
/// </summary>
internal static class OsmFile
{
    public const string Attribution =
        "© OpenStreetMap contributors, under the Open Database License (openstreetmap.org/copyright)";

    public static void Read(string path, Action<OsmElement> take)
    {
        take = CurrentOnly(path, take);
        byte[] start;
        using (Stream probe = InputFile.Open(path))
        {
            start = InputFile.Start(probe, 256);
        }

        // Windows PowerShell saves a download as UTF-16.
        bool isUtf16 = start is [0xFF, 0xFE, ..];
        string text = (isUtf16 ? Encoding.Unicode : Encoding.UTF8).GetString(start).TrimStart('\uFEFF').TrimStart();
        using Stream stream = InputFile.Open(path);
        try
        {
            if (start is [0, 0, _, _, 0x0A, ..])
            {
                new PbfReader(path, take).Read(stream);
            }
            else if (text is ['<', ..])
            {
                OsmXml.Read(path, stream, take);
            }
            else if (text is ['{', ..])
            {
                Stream utf8 = isUtf16 ? Encoding.CreateTranscodingStream(stream, Encoding.Unicode, Encoding.UTF8) : stream;
                OverpassJson.Read(path, utf8, take);
            }
            else
            {
                throw NotOsm(path);
            }
        }
        catch (Exception error) when (InputFile.IsDamage(error) && error is not OutOfMemoryException)
        {
            string place = error is System.Xml.XmlException { LineNumber: > 0 } xml ? $"{path}:{xml.LineNumber}" : path;
            throw InputFile.Damaged(place, "map file", error);
        }
    }

    public static InputException NotOsm(string path) =>
        new(
            Codes.UnreadableFile,
            path,
            "This is not OpenStreetMap data. Give an .osm.pbf, .osm or .osm.bz2 file, or an Overpass answer in JSON.");

    public static InputException History(string path) =>
        new(
            Codes.UnreadableFile,
            path,
            "The file holds the map's history, with several versions of an object. Give an ordinary extract, "
            + "or keep the latest versions with: osmium time-filter IN -o OUT.osm.pbf");

    /// <summary>Refuses an answer that the server gave up on, which otherwise looks whole.</summary>
    public static void CheckRemark(string path, string remark)
    {
        if (remark.Contains("error", StringComparison.OrdinalIgnoreCase)
            || remark.Contains("timed out", StringComparison.OrdinalIgnoreCase))
        {
            string said = string.Concat(remark.Trim().Take(200).Select(c => char.IsControl(c) ? ' ' : c));
            throw new InputException(
                Codes.ServerFailed,
                path,
                "The Overpass server stopped early, so its answer is not whole. "
                + $"It says: \"{said}\" Fetch a smaller box, or try again later.");
        }
    }

    /// <summary>Passes over deleted objects, and refuses a history, which lists an object's versions in a row.</summary>
    private static Action<OsmElement> CurrentOnly(string path, Action<OsmElement> take)
    {
        (OsmKind Kind, long Id, long Version) previous = default;
        return element =>
        {
            bool isAgain = element.Id == previous.Id && element.Kind == previous.Kind;
            if (isAgain && element.Version != previous.Version && Math.Min(element.Version, previous.Version) > 0)
            {
                throw History(path);
            }

            previous = (element.Kind, element.Id, element.Version);
            if (!element.IsDeleted)
            {
                take(element);
            }
        };
    }
}
