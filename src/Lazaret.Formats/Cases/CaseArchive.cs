using System.IO.Compression;
using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>Surveillance portals ship a table in a zip, together with a document that describes the query.</summary>
internal static class CaseArchive
{
    private const int MostBytes = 500_000_000;

    /// <summary>A zip of one table and some documents without those documents; any other file as it is.</summary>
    public static Source WithoutDocuments(Source source)
    {
        if (source.Records is not null)
        {
            return source;
        }

        using Stream file = source.OpenBytes();
        if (InputFile.Start(file, 4) is not [(byte)'P', (byte)'K', 3, 4] || file.Length > MostBytes)
        {
            return source;
        }

        // The table stays packed, so that its checksum and its size are checked as in any archive.
        using var copy = new MemoryStream();
        file.CopyTo(copy);
        try
        {
            using var archive = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true);
            ZipArchiveEntry[] files = [.. archive.Entries.Where(entry => entry.Name is not ("" or ['.', ..]))];
            ZipArchiveEntry[] documents = [.. files.Where(IsDocument)];
            if (documents.Length == 0 || documents.Length != files.Length - 1)
            {
                return source;
            }

            Array.ForEach(documents, document => document.Delete());
        }
        catch (Exception error) when (InputFile.IsDamage(error))
        {
            throw InputFile.Damaged(source.Name, "archive", error);
        }

        copy.Position = 0;
        return Source.OfStream(source.Name, copy);
    }

    private static bool IsDocument(ZipArchiveEntry entry) =>
        Path.GetExtension(entry.Name).ToUpperInvariant() is ".PDF" or ".HTML" or ".HTM" or ".MD" or ".DOCX"
        || TableReader.Key(Path.GetFileNameWithoutExtension(entry.Name)) is "readme" or "license" or "licence";
}
