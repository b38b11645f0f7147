using System.IO.Compression;
using System.Text;
using BitMiracle.LibTiff.Classic;
using ICSharpCode.SharpZipLib.BZip2;
using OsmSharp.Streams;
using Parquet.Serialization;

namespace Lazaret.Formats.Tests.Tables;

/// <summary>Small files in binary formats, written by other code than the readers under test.</summary>
internal static class SampleFiles
{
    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Gzip(byte[] bytes) => Packed(stream => new GZipStream(stream, CompressionLevel.Optimal), bytes);

    public static byte[] Bzip2(byte[] bytes) => Packed(stream => new BZip2OutputStream(stream, 1), bytes);

    public static byte[] Zip(params (string Name, string Text)[] entries)
    {
        var stream = new MemoryStream();
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in entries)
            {
                ZipArchiveEntry entry = archive.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2020, 3, 1);
                using Stream content = entry.Open();
                content.Write(Utf8(text));
            }
        }

        return stream.ToArray();
    }

    /// <summary>A workbook with a sheet for each table of text, numbers and dates.</summary>
    public static byte[] Workbook(params object?[][][] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(object? value) => value switch
        {
            null => "<c/>",
            string text => $"<c t='inlineStr'><is><t>{text}</t></is></c>",
            DateTime time => $"<c s='1'><v>{time.ToOADate()}</v></c>",
            _ => $"<c><v>{value}</v></c>",
        };
        static string Rows(object?[][] rows) =>
            string.Concat(rows.Select((row, i) => $"<row r='{i + 1}'>{string.Concat(row.Select(Cell))}</row>"));
        string Each(Func<int, string> part) => string.Concat(Enumerable.Range(1, sheets.Length).Select(part));

        return Zip([
            ("xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Relations}'><sheets>{Each(i => $"<sheet name='s{i}' sheetId='{i}' r:id='r{i}'/>")}</sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>" +
                $"{Each(i => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>")}" +
                $"<Relationship Id='s' Type='{Relations}/styles' Target='styles.xml'/></Relationships>"),
            ("xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='22' "
                + "applyNumberFormat='1'/></cellXfs></styleSheet>"),
            .. sheets.Select((rows, i) =>
                ($"xl/worksheets/sheet{i + 1}.xml", $"<worksheet {Main}><sheetData>{Rows(rows)}</sheetData></worksheet>")),
        ]);
    }

    public static byte[] ParquetOf<T>(params T[] rows) => ParquetOf(rows, Parquet.CompressionMethod.Snappy);

    public static byte[] ParquetOf<T>(T[] rows, Parquet.CompressionMethod compression)
    {
        var stream = new MemoryStream();
        var options = new Parquet.ParquetOptions { RowGroupSize = 2, CompressionMethod = compression };
        ParquetSerializer.SerializeAsync(rows, stream, options).GetAwaiter().GetResult();
        return stream.ToArray();
    }

    /// <summary>OSM XML as PBF.</summary>
    public static byte[] Pbf(string xml, bool compress = true)
    {
        var stream = new MemoryStream();
        var target = new PBFOsmStreamTarget(stream, compress);
        target.RegisterSource(new XmlOsmStreamSource(new MemoryStream(Utf8(xml))).Select(element =>
        {
            element.Version ??= 1;
            element.ChangeSetId = 1;
            element.UserId = 1;
            element.TimeStamp = DateTime.UnixEpoch;

            // The library writes no end mark for a node whose tags are null, which shifts all later tags.
            element.Tags ??= new OsmSharp.Tags.TagsCollection();
            return element;
        }));
        target.Pull();
        return stream.ToArray();
    }

    /// <summary>
    /// A grid of 0.01° cells, one strip a row, whose north-west corner is at 47° N, 7° E. No data is 255.
    /// </summary>
    public static byte[] GeoTiff(
        float[][] rows,
        int bits = 32,
        short modelType = 2,
        short rasterType = 1,
        string mode = "w",
        string? gdalItems = null,
        byte[]? maskRows = null)
    {
        var stream = new MemoryStream();
        using (Tiff tiff = Tiff.ClientOpen("sample", mode, stream, new TiffStream()))
        {
            void Set(int tag, TiffType type, Array values)
            {
                tiff.MergeFieldInfo(
                    [new TiffFieldInfo((TiffTag)tag, -1, -1, type, FieldBit.Custom, true, true, $"{tag}")], 1);
                tiff.SetField((TiffTag)tag, values.Length, values);
            }

            tiff.SetField(TiffTag.IMAGEWIDTH, rows[0].Length);
            tiff.SetField(TiffTag.IMAGELENGTH, rows.Length);
            tiff.SetField(TiffTag.BITSPERSAMPLE, bits);
            tiff.SetField(TiffTag.SAMPLEFORMAT, bits == 16 ? SampleFormat.UINT : SampleFormat.IEEEFP);
            tiff.SetField(TiffTag.ROWSPERSTRIP, 1);
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
            tiff.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
            Set(33550, TiffType.DOUBLE, new[] { 0.01, 0.01, 0 });
            Set(33922, TiffType.DOUBLE, new[] { 0, 0, 0, 7.0, 47, 0 });
            Set(34735, TiffType.SHORT, new short[] { 1, 1, 0, 2, 1024, 0, 1, modelType, 1025, 0, 1, rasterType });
            Set(42113, TiffType.BYTE, Utf8("255\0"));
            if (gdalItems is not null)
            {
                Set(42112, TiffType.BYTE, Utf8($"<GDALMetadata>{gdalItems}</GDALMetadata>\0"));
            }

            foreach ((int y, float[] row) in rows.Index())
            {
                tiff.WriteScanline(
                    [.. row.SelectMany(value => bits switch
                    {
                        16 => BitConverter.GetBytes((ushort)value),
                        32 => BitConverter.GetBytes(value),
                        _ => BitConverter.GetBytes((double)value),
                    })],
                    y);
            }

            if (maskRows is not null)
            {
                tiff.WriteDirectory();
                WriteMask(tiff, FileType.MASK | FileType.REDUCEDIMAGE, 1, [0]);
                tiff.WriteDirectory();
                WriteMask(tiff, FileType.MASK, rows[0].Length, maskRows);
            }
        }

        return stream.ToArray();
    }

    // A row is the bits of one byte, from the highest.
    private static void WriteMask(Tiff tiff, FileType type, int width, byte[] rows)
    {
        tiff.SetField(TiffTag.SUBFILETYPE, type);
        tiff.SetField(TiffTag.IMAGEWIDTH, width);
        tiff.SetField(TiffTag.IMAGELENGTH, rows.Length);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 1);
        tiff.SetField(TiffTag.ROWSPERSTRIP, rows.Length);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MASK);
        tiff.WriteEncodedStrip(0, rows, rows.Length);
    }

    private static byte[] Packed(Func<Stream, Stream> packer, byte[] bytes)
    {
        var stream = new MemoryStream();
        using (Stream packed = packer(stream))
        {
            packed.Write(bytes);
        }

        return stream.ToArray();
    }
}

internal sealed class ListRow
{
    public List<int> Counts { get; set; } = [1];
}

internal sealed class SampleRow
{
    public string? Name { get; set; }

    public double? Size { get; set; }

    public long Count { get; set; }

    public DateTime When { get; set; }
}
