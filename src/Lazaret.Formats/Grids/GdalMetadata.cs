using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;
using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Grids;

/// <summary>What GDAL adds to a GeoTIFF, in two tags of its own or in a file beside it, which overrules them.</summary>
/// <param name="NoData">The stored number of a cell without data, or NaN.</param>
/// <param name="Scale">What a stored number is multiplied by.</param>
/// <param name="Offset">What is then added.</param>
/// <param name="Unit">What the values count, if the band's unit tells.</param>
/// <param name="Transform">West, cell width, skew, north, skew and negative cell height, if the sidecar gives them.</param>
internal sealed record GdalMetadata(double NoData, double Scale, double Offset, GridUnit? Unit, double[]? Transform)
{
    public const string SidecarSuffix = ".aux.xml";

    private const int MostSidecarMegabytes = 50;
    private const TiffTag MetadataTag = (TiffTag)42112, NoDataTag = (TiffTag)42113;

    public static GdalMetadata Of(string path, TiffImage image)
    {
        string Tag(TiffTag tag) => Encoding.UTF8.GetString(image.Values<byte>(tag)).TrimEnd('\0');
        XElement? items = Tag(MetadataTag) is { Length: > 0 } xml ? Parse(xml) : null;
        string? Item(string role) => items?.Elements("Item").FirstOrDefault(item => item.Attribute("role")?.Value == role)?.Value;

        var own = new GdalMetadata(
            NoDataOf(Tag(NoDataTag)), Number(Item("scale")) ?? 1, Number(Item("offset")) ?? 0, UnitOf(Item("unittype")), null);
        return File.Exists(path + SidecarSuffix) ? own.OverruledBy(path + SidecarSuffix) : own;
    }

    private static XElement Parse(string text)
    {
        using var xml = XmlReader.Create(new StringReader(text), new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore });
        return XElement.Load(xml);
    }

    private static double? Number(string? text) => text is null ? null : double.Parse(text, CultureInfo.InvariantCulture);

    // Values such as -inf need no marking, since they are no count of people.
    private static double NoDataOf(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private static GridUnit? UnitOf(string? text) =>
        text?.Contains("km", StringComparison.OrdinalIgnoreCase) == true ? GridUnit.PerKm2 : null;

    private GdalMetadata OverruledBy(string sidecar)
    {
        try
        {
            XElement dataset = Parse(InputText.ReadAll(sidecar, MostSidecarMegabytes));
            XElement? band = dataset.Element("PAMRasterBand");
            return new GdalMetadata(
                band?.Element("NoDataValue") is { } noData ? NoDataOf(noData.Value) : NoData,
                Number(band?.Element("Scale")?.Value) ?? Scale,
                Number(band?.Element("Offset")?.Value) ?? Offset,
                UnitOf(band?.Element("UnitType")?.Value) ?? Unit,
                dataset.Element("GeoTransform")?.Value.Split(',').Select(part => Number(part)!.Value).ToArray());
        }
        catch (Exception error) when (InputFile.IsDamage(error))
        {
            throw InputFile.Damaged(sidecar, "grid's sidecar", error);
        }
    }
}
