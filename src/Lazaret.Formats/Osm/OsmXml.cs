using System.Globalization;
using System.Xml;
using Lazaret.Formats.Regions;
using Lazaret.Regions;

namespace Lazaret.Formats.Osm;

/// <summary>Reads OSM XML as the API, editors and Overpass write it.</summary>
internal static class OsmXml
{
    public static void Read(string path, Stream stream, Action<OsmElement> take)
    {
        // A DTD is ignored, so no entity can expand or name another file.
        var settings = new XmlReaderSettings { IgnoreWhitespace = true, DtdProcessing = DtdProcessing.Ignore };
        using var xml = XmlReader.Create(stream, settings);
        if (xml.MoveToContent() != XmlNodeType.Element || xml.Name != "osm")
        {
            throw OsmFile.NotOsm(path);
        }

        var element = new OsmElement();
        while (xml.Read())
        {
            if (xml is not { NodeType: XmlNodeType.Element, Depth: 1 })
            {
                continue;
            }

            if (OsmElement.KindOf(xml.Name) is { } kind)
            {
                element.Begin(kind, Whole(xml["id"]));
                element.Version = long.TryParse(xml["version"], CultureInfo.InvariantCulture, out long version) ? version : 0;
                element.IsDeleted = xml["action"] == "delete" || xml["visible"] == "false";
                element.Point = Point(xml);
                ReadParts(xml, element);
                take(element);
            }
            else if (xml.Name == "remark" && !xml.IsEmptyElement && xml.Read())
            {
                OsmFile.CheckRemark(path, xml.Value);
            }
        }
    }

    private static void ReadParts(XmlReader xml, OsmElement element)
    {
        for (bool hasParts = !xml.IsEmptyElement; hasParts && xml.Read() && xml.Depth > 1;)
        {
            switch (xml.NodeType == XmlNodeType.Element ? xml.Name : "")
            {
                case "tag":
                    element.Tags.Add((xml["k"] ?? "", xml["v"] ?? ""));
                    break;
                case "nd":
                    ReadWayNode(xml, element);
                    break;
                case "center":
                    element.Point = Point(xml);
                    break;
                case "bounds":
                    element.Bounds = Box.Around(
                        [Point(xml, "minlat", "minlon")!.Value, Point(xml, "maxlat", "maxlon")!.Value]);
                    break;
                case "member" when OsmElement.KindOf(xml["type"]) is { } kind:
                    element.Members.Add(new OsmMember(kind, Whole(xml["ref"]), xml["role"] == "inner", MemberPoints(xml)));
                    break;
            }
        }
    }

    private static void ReadWayNode(XmlReader xml, OsmElement way)
    {
        if (xml["ref"] is { } node)
        {
            way.Nodes.Add(Whole(node));
        }

        if (Point(xml) is { } point)
        {
            way.Points.Add(point);
        }
    }

    private static Location[]? MemberPoints(XmlReader xml)
    {
        if (xml.IsEmptyElement)
        {
            return Point(xml) is { } own ? [own] : null;
        }

        List<Location> points = [];
        while (xml.Read() && xml.Depth > 2)
        {
            if (Point(xml) is { } point)
            {
                points.Add(point);
            }
        }

        return points.Count > 0 ? [.. points] : null;
    }

    private static long Whole(string? text) => long.Parse(text!, CultureInfo.InvariantCulture);

    private static Location? Point(XmlReader xml, string latitude = "lat", string longitude = "lon") =>
        xml[latitude] is { } north
        ? OsmElement.At(
            double.Parse(north, NumberStyles.Float, null), double.Parse(xml[longitude]!, NumberStyles.Float, null))
        : null;
}
