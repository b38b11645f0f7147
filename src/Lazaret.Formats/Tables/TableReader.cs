using System.Runtime.CompilerServices;
using System.Text;
using Lazaret.Formats.Results;
using Lazaret.Settings;

namespace Lazaret.Formats.Tables;

/// <summary>
/// Streams the rows of a user's table: CSV, TSV or whitespace-separated text (also in gzip, bzip2 or zip), xlsx or
/// Parquet. Find the columns, then call <see cref="Read"/> and take typed cells, whose errors name file and line.
/// Only <see cref="Text"/> allocates. Not thread-safe.
/// </summary>
internal sealed partial class TableReader : IDisposable
{
    private const int MostShownChars = 40, MostListedColumns = 20;

    private readonly TableOptions options;
    private readonly TableLayout layout;
    private readonly RowSource rows;
    private readonly string[] keys;
    private readonly char? separator;
    private long shortRows, firstWideLine;
    private bool lastRowWasShort, ended;

    private TableReader(Source source, TableOptions options, TableLayout layout)
    {
        Source = source;
        this.options = options;
        this.layout = layout;
        keys = [.. layout.Names.Select(name => Key(name))];
        Columns = [.. layout.Names.Select((name, index) => new Column(index, name))];
        decimalMarks = new char[keys.Length];
        dateOrders = new DateOrder?[keys.Length];
        Array.Fill(dateOrders, options.DateOrder);
        rows = RowSource.Open(source);
        separator = rows.Separator;
    }

    /// <summary>What is being read.</summary>
    public Source Source { get; }

    /// <summary>Whether the file names its columns. If not, take them from <see cref="Columns"/> by position.</summary>
    public bool HasHeader => layout.HasHeader;

    /// <summary>Every column, in the file's order.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The line of the current row, from 1.</summary>
    public long Line => rows.Line;

    /// <summary>The file and line of the current row, for messages.</summary>
    public string Place => $"{Source.Name}:{Line}";

    public static TableReader Open(Source source, TableOptions? options = null)
    {
        options ??= new TableOptions();
        using RowSource sample = RowSource.Open(source);
        return new TableReader(source, options, TableLayout.Of(source.Name, sample, options.HasHeader));
    }

    /// <summary>Another reader of the same table, from its first row and without warnings.</summary>
    public TableReader Reopen() => new(Source, options with { Warn = null }, layout);

    /// <summary>What a row of units below the header says of a column, perhaps nothing.</summary>
    public string UnitOf(Column column) => layout.Units.ElementAtOrDefault(column.Index) ?? "";

    /// <summary>A name in lower case without spaces or punctuation, so that "Age group" equals "age_group".</summary>
    public static string Key(ReadOnlySpan<char> name)
    {
        var key = new StringBuilder();
        foreach (char typed in name)
        {
            if (NumberText.Narrow(typed) is var c && (char.IsLetterOrDigit(c) || c == '+'))
            {
                key.Append(char.ToLowerInvariant(c));
            }
        }

        return key.ToString();
    }

    /// <summary>Text from a file, cut to a length and freed of control characters, in quotes, for a message.</summary>
    public static string Show(ReadOnlySpan<char> text) =>
        $"'{string.Concat(text[..Math.Min(text.Length, MostShownChars)].ToString().Select(c => char.IsControl(c) ? ' ' : c))}"
        + (text.Length > MostShownChars ? "…'" : "'");

    /// <summary>The column with the first of these names that the file has, in any case and punctuation, or null.</summary>
    public Column? Find(params ReadOnlySpan<string> synonyms)
    {
        foreach (string name in HasHeader ? synonyms : [])
        {
            string key = Key(name);
            Column[] found = [.. Columns.Where(column => key == "" ? column.Name == name : keys[column.Index] == key)];
            if (found.Length > 1 && (found = [.. found.Where(column => column.Name == name)]).Length != 1)
            {
                throw new InputException(
                    Codes.AmbiguousColumn,
                    Source.Name,
                    $"More than one column is called '{name}'. Rename or remove all but one.");
            }

            if (found is [var only])
            {
                return only;
            }
        }

        return null;
    }

    /// <summary>Like <see cref="Find"/>, but a missing column is an error that asks for the first name.</summary>
    public Column Require(params ReadOnlySpan<string> synonyms) => Find(synonyms) ?? throw Missing(synonyms[0]);

    /// <summary>The error for a column that the file lacks. It lists those that the file has.</summary>
    public InputException Missing(string name)
    {
        if (!HasHeader)
        {
            return new InputException(
                Codes.MissingColumn,
                Source.Name,
                $"The table has no header. Add a first row that names the columns, with '{name}'.");
        }

        // Short names lie few letters apart by chance, as 'age' and 'date' do.
        string key = Key(name);
        bool IsAkin(string column) => key.Length > 3 && (Key(column).StartsWith(key[0]) || Key(column).Contains(key[1..]));
        string nearest = Spelling.Nearest(name, [.. layout.Names.Where(IsAkin)]) is { } near ? $" Is {Show(near)} meant?" : "";
        string listed = string.Join(", ", layout.Names.Take(MostListedColumns).Select(column => Show(column)));
        string usual = options.Columns is { } sentence ? $" {sentence}" : "";
        return new InputException(
            Codes.MissingColumn,
            Source.Name,
            $"There is no column '{name}'.{nearest}{usual} Add or rename one. The columns are {listed}"
            + (layout.Names.Length > MostListedColumns ? ", …" : "."));
    }

    /// <summary>Moves to the next row that is neither empty nor a comment. False at the end.</summary>
    public bool Read()
    {
        while (!ended && rows.Next())
        {
            if (rows.Line >= layout.FirstDataLine && !IsEmptyOrComment())
            {
                lastRowWasShort = false;
                if (rows.Count != keys.Length)
                {
                    CheckWidth();
                }

                return true;
            }
        }

        if (!ended)
        {
            ended = true;
            CheckEnd();
        }

        return false;
    }

    /// <summary>The cell without surrounding spaces and quotes, perhaps empty. Valid until the next row.</summary>
    public ReadOnlySpan<char> Span(Column column) => column.Index < rows.Count ? rows[column.Index] : [];

    /// <summary>The cell as a string, perhaps empty.</summary>
    public string Text(Column column) => Span(column).ToString();

    /// <summary>Whether the cell is empty or says that its value is missing, as NA, NaN and null do.</summary>
    public bool IsBlank(Column column) =>
        Span(column) is "" or "NA" or "na" or "N/A" or "n/a" or "#N/A" or "#NA!" or "NaN" or "nan"
        or "null" or "NULL" or "None" or "<NA>" or "-" or "–" or ".";

    /// <summary>An identifier, which must not be empty. The 12.0 that data frames make of 12 is 12.</summary>
    public ReadOnlySpan<char> Name(Column column) => Span(column) switch
    {
        "" => throw Error(column, "Fill in the cell."),
        "NA" or "N/A" or "n/a" or "#N/A" or "NaN" or "nan" or "NULL" or "null" or "#REF!" or "#DIV/0!" or "#VALUE!" =>
            throw Error(column, "That marks a missing value. Fill in the cell, or remove the row."),
        [_, .., '.' or ',', '0'] cell when !cell[..^2].ContainsAnyExceptInRange('0', '9') => cell[..^2],
        var cell => separator is null ? cell : CsvText.Restore(cell),
    };

    /// <summary>The position of the cell among some names, exactly or else in any case and punctuation.</summary>
    /// <param name="column">The cell's column.</param>
    /// <param name="names">The names allowed.</param>
    /// <param name="what">What such a name is, such as "site type".</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Choice(Column column, IReadOnlyList<string> names, string what)
    {
        ReadOnlySpan<char> cell = Name(column);
        for (int i = 0; i < names.Count; i++)
        {
            if (cell.SequenceEqual(names[i]))
            {
                return i;
            }
        }

        return LooseChoice(cell, names, what);
    }

    /// <summary>The error for a table that lists nothing.</summary>
    public InputException NoRows(string what) =>
        new(Codes.NoData, Source.Name, $"The table lists no {what}. Add rows below the header.");

    /// <summary>An error in the current row.</summary>
    public InputException Error(string problem, string code = Codes.BadValue) => new(code, Place, problem);

    /// <summary>An error in a cell: "Column 'x' holds 'y'." followed by <paramref name="fix"/>.</summary>
    public InputException Error(Column column, string fix, string code = Codes.BadValue)
    {
        string state = Span(column).IsEmpty ? "is empty" : $"holds {Show(Span(column))}";
        return Error($"Column {(HasHeader ? Show(column.Name) : column.Name)} {state}. {fix}", code);
    }

    public void Dispose() => rows.Dispose();

    private int LooseChoice(ReadOnlySpan<char> cell, IReadOnlyList<string> names, string what)
    {
        string key = Key(cell);
        return Enumerable.Range(0, names.Count).Where(i => key != "" && Key(names[i]) == key).ToArray() is [var only]
            ? only
            : throw Error(Names.Unknown(what, Show(cell)[1..^1], names), Codes.UnknownName);
    }

    private bool IsEmptyOrComment()
    {
        int count = rows.Count;
        if (count > 0 && rows[0] is [var first, ..] cell)
        {
            return (first == '#' && (separator == ' ' || count < keys.Length) && DelimitedRows.IsComment(cell))
                || (first == '`' && cell is "```");
        }

        for (int i = 1; i < count; i++)
        {
            if (!rows[i].IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    private void CheckWidth()
    {
        int count = rows.Count;
        while (count > keys.Length && rows[count - 1].IsEmpty)
        {
            count--;
        }

        // A sheet's cells keep their columns, so those beyond the header cannot have shifted the others.
        if (count > keys.Length && rows is WorkbookRows)
        {
            firstWideLine = firstWideLine == 0 ? Line : firstWideLine;
            return;
        }

        // People leave off empty cells at the end of a row, but between spaces nobody can tell which cell is missing.
        lastRowWasShort = count < keys.Length;
        shortRows += lastRowWasShort ? 1 : 0;
        if (count > keys.Length || (lastRowWasShort && separator == ' '))
        {
            string fix = lastRowWasShort || separator is null or ' ' or '\t'
                ? "Give every row the same columns."
                : $"Name every column, and put quotation marks around a cell that holds '{separator}'.";
            throw Error(
                $"The row has {Plural.Count(count, "cell")}, but the table has {Plural.Count(keys.Length, "column")}. {fix}",
                Codes.MalformedRow);
        }
    }

    private void CheckEnd()
    {
        if (lastRowWasShort && shortRows == 1 && rows.EndsAbruptly && Line > layout.FirstDataLine + 1)
        {
            throw Error(
                "The file stops in the middle of a row, so it may be cut short. Download it again, or complete the row.",
                Codes.DamagedFile);
        }

        if (firstWideLine > 0)
        {
            options.Warn?.Invoke(new Notice(
                Codes.RowsSkipped,
                $"{Source.Name}:{firstWideLine}",
                $"The cells to the right of column {Show(layout.Names[^1])} were left out, "
                + "because their header is empty or merged. If they are needed, give them a header of their own."));
        }

        if (rows.UsedCodePage)
        {
            options.Warn?.Invoke(InputText.CodePageWarning(Source.Name));
        }
    }
}
