using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace Lazaret.Formats.Tables;

/// <summary>Rows of text whose cells are separated by commas, semicolons, tabs, bars or runs of spaces.</summary>
internal sealed class DelimitedRows : RowSource
{
    private const int SampleChars = 1 << 16, SampleLines = 60;

    private readonly string path;
    private readonly char separator;
    private readonly int skippedLines;
    private readonly InputText text;
    private readonly SepReader reader;
    private (int Start, int Length)[] cells = new (int, int)[16];
    private long nextLine;
    private char[] chars = new char[256];

    public DelimitedRows(Source source)
    {
        path = source.Name;
        string[] lines = Sample(source);
        skippedLines = lines.TakeWhile(IsPreamble).Count();
        separator = Array.Find(lines[..skippedLines], line => StatedSeparator(line) is not null) is { } stating
            ? StatedSeparator(stating)!.Value
            : LikeliestSeparator([.. lines.Where(line => !IsPreamble(line)).Take(SampleLines)]);
        if (skippedLines > 0 && skippedLines < lines.Length
            && IsHeader(lines[skippedLines - 1], lines[skippedLines], separator))
        {
            skippedLines--;
        }

        nextLine = skippedLines + 1;
        text = new InputText(source) { TabsAsSpaces = separator == ' ' };
        try
        {
            // Sep never sees the comments above the table, in which a quotation mark need not be closed.
            for (int line = 0, read; line < skippedLines && (read = text.Read()) >= 0;)
            {
                line += read == '\n' || (read == '\r' && text.Peek() != '\n') ? 1 : 0;
            }

            reader = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true }.From(text);
        }
        catch (NotSupportedException error)
        {
            text.Dispose();
            throw TooLong(error);
        }
    }

    public override char? Separator => separator;

    public override bool EndsAbruptly => !text.EndsLine;

    public override bool UsedCodePage => text.UsedCodePage;

    private string Place => $"{path}:{Line}";

    public override ReadOnlySpan<char> this[int cell] => chars.AsSpan(cells[cell].Start, cells[cell].Length);

    /// <summary>
    /// Whether text begins with #, but is neither a column called # nor a spreadsheet's error such as #N/A.
    /// </summary>
    public static bool IsComment(ReadOnlySpan<char> text) => text is "#" or ['#', not (',' or ';' or '\t'), ..]
        && !(text.StartsWith("#N/A") || text.StartsWith("#DIV/") || text.StartsWith("#REF!") || text.StartsWith("#VALUE!"));

    // A table of a few megabytes is read before the JIT compiler would get round to optimising this.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Next()
    {
        try
        {
            if (!reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException error)
        {
            throw TooLong(error);
        }

        SepReader.Row row = reader.Current;
        Line = nextLine;
        nextLine = row.LineNumberToExcl + skippedLines;
        ReadOnlySpan<char> whole = row.Span;
        int columns = row.ColCount;
        if (whole.Length > chars.Length || columns > cells.Length)
        {
            Grow(whole.Length, columns);
        }

        whole.CopyTo(chars);
        bool hasQuotes = whole.Contains('"');
        int count = 0;
        for (int column = 0, start = 0; column < columns; column++)
        {
            int length = row[column].Span.Length;
            if (!hasQuotes && length > 0 && chars[start] is > ' ' and <= '~'
                && chars[start + length - 1] is > ' ' and <= '~')
            {
                cells[count++] = (start, length);
            }
            else if (length > 0 || separator != ' ')
            {
                cells[count++] = Clean(start, length);
            }

            start += length + 1;
        }

        Count = count;
        return true;
    }

    public override void Dispose()
    {
        reader.Dispose();
        text.Dispose();
    }

    private static string[] Sample(Source source)
    {
        using var text = new InputText(source);
        char[] start = new char[SampleChars];
        string sample = new(start, 0, text.ReadBlock(start, 0, start.Length));
        if (sample.Contains('\0', StringComparison.Ordinal))
        {
            int line = sample.AsSpan(0, sample.IndexOf('\0', StringComparison.Ordinal)).Count('\n') + 1;
            throw new InputException(
                Codes.UnreadableFile,
                $"{source.Name}:{line}",
                "This is not text: it holds a zero byte. Save the table as CSV, xlsx or Parquet.");
        }

        if (sample.TrimStart() is ['<', '!' or '?' or 'h' or 'H', ..] or ['{', ..] or ['[', '{' or '\n' or '\r', ..])
        {
            throw new InputException(
                Codes.UnreadableFile,
                source.Name,
                "This is a web page, XML or JSON, not a table. Download the raw file, or save the table as CSV.");
        }

        string[] lines = sample.Split(["\r\n", "\n", "\r"], StringSplitOptions.None);
        return sample.Length == SampleChars && lines.Length > 1 ? lines[..^1] : lines;
    }

    private static bool IsPreamble(string line) =>
        line.Trim() is "" or ['`', '`', '`', ..] || IsComment(line.Trim()) || StatedSeparator(line) is not null;

    /// <summary>NumPy and others write the column names as the last comment.</summary>
    private static bool IsHeader(string comment, string firstRow, char separator) =>
        separator != ' ' && comment.StartsWith('#')
        && Cuts(comment, separator) is > 0 and var cuts && cuts == Cuts(firstRow, separator)
        && comment.Split(separator).All(name => name.Trim().Length > 0 && !name.Contains(':'))
        && firstRow.Split(separator).Any(cell => NumberText.IsNumber(cell.Trim()));

    private static char? StatedSeparator(string line) =>
        line.Trim('"') is ['s', 'e', 'p', '=', var stated and (',' or ';' or '\t' or '|'), ..] ? stated : null;

    /// <summary>The first separator that cuts nearly every line, else the first that cuts most of them.</summary>
    private static char LikeliestSeparator(string[] lines)
    {
        // Commas and spaces also stand inside numbers and names, so they come last.
        const string Marks = "\t;|, ";
        int[] cutLines = Array.ConvertAll(Marks.ToCharArray(), mark => lines.Count(line => Cuts(line, mark) > 0));
        int most = cutLines[..^1].Max();
        if (most * 2 < lines.Length)
        {
            return cutLines[^1] * 4 >= lines.Length * 3 ? ' ' : ',';
        }

        return Marks[Array.FindIndex(cutLines, cut => cut * 10 >= most * 9)];
    }

    private static int Cuts(string line, char separator)
    {
        int cuts = 0;
        bool quoted = false;
        ReadOnlySpan<char> rest = separator == ' ' ? line.Replace('\t', ' ').AsSpan().Trim() : line;
        for (int i = 0; i < rest.Length; i++)
        {
            quoted ^= rest[i] == '"';
            cuts += !quoted && rest[i] == separator && (separator != ' ' || rest[i - 1] != ' ') ? 1 : 0;
        }

        return cuts;
    }

    private void Grow(int length, int columns)
    {
        if (columns > MostColumns)
        {
            throw new InputException(
                Codes.TooLarge, Place, $"The row has more than {MostColumns:N0} cells. Keep only the columns that are needed.");
        }

        chars = length > chars.Length ? new char[length * 2] : chars;
        cells = columns > cells.Length ? new (int, int)[columns] : cells;
    }

    /// <summary>Takes the spaces and quotation marks off a cell, in place.</summary>
    private (int Start, int Length) Clean(int start, int length)
    {
        Trim(ref start, ref length);
        Span<char> cell = chars.AsSpan(start, length);
        if (cell is not ['"', ..])
        {
            // A stray mark, as in 5" disk, makes Sep run on to the next one and swallow the cells between.
            int mark = cell.IndexOf('"');
            return mark >= 0 && cell[mark..].ContainsAny(separator, '\n', '\r') ? throw OpenQuote() : (start, length);
        }

        if (cell is not [_, .., '"'])
        {
            return cell.Count('"') % 2 == 1 || cell.ContainsAny('\n', '\r') ? throw OpenQuote() : (start, length);
        }

        length = 0;
        for (int i = 1; i < cell.Length - 1; i++)
        {
            cell[length++] = cell[i];
            i += cell[i] == '"' && cell[i + 1] == '"' ? 1 : 0;
        }

        Trim(ref start, ref length);
        return (start, length);
    }

    private void Trim(ref int start, ref int length)
    {
        for (; length > 0 && IsPadding(chars[start]); start++)
        {
            length--;
        }

        while (length > 0 && IsPadding(chars[start + length - 1]))
        {
            length--;
        }

        static bool IsPadding(char c) => char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B' or '\x1A';
    }

    private InputException OpenQuote() =>
        new(
            Codes.MalformedRow,
            Place,
            "A quotation mark is not closed, or stands inside a cell. Remove it, or quote the cell and double the mark.");

    private InputException TooLong(Exception cause) => new(
        Codes.MalformedRow,
        $"{path}:{nextLine}",
        "The row is longer than 16 million characters. Look for a quotation mark that is not closed.",
        cause);
}
