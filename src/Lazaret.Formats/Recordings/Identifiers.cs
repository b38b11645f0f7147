using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Recordings;

/// <summary>
/// Numbers the people or sites of a table, but not the codes that stand for nobody, such as -1 for an empty scan.
/// Read as a name, such a code would be one person who meets everyone.
/// </summary>
/// <param name="table">The table that is being read.</param>
/// <param name="columns">Its columns that hold these names.</param>
internal sealed class Identifiers(TableReader table, params Column[] columns)
{
    /// <summary>What <see cref="Read"/> gives for a placeholder.</summary>
    public const int Nobody = -1;

    private const int RowsThatShowSigns = 100_000;

    private static readonly string[] Spellings = ["unknown", "none", "missing", "undefined", "<NA>", "?", "-", "–", "."];
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Words =
        new HashSet<string>(Spellings, StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly NameTable placeholders = new();
    private Oddity skipped;
    private long lastSkippedLine;
    private bool? hasSignedNames;

    public NameTable Names { get; } = new();

    /// <summary>The position of the current row's name in a column, or <see cref="Nobody"/>.</summary>
    public int Read(Column column)
    {
        ReadOnlySpan<char> name = table.Name(column);
        int known = Names.IndexOf(name);
        return known >= 0 ? known : ReadNew(name);
    }

    /// <summary>Warns of the rows with placeholders, and of names that may be meant otherwise than they were read.</summary>
    /// <param name="what">"people" or "sites".</param>
    /// <param name="warn">Takes the warnings.</param>
    public void Report(string what, Action<Notice>? warn)
    {
        const int MostCodes = 10;
        string path = table.Source.Name;
        skipped.Report(
            path,
            warn,
            Codes.RowsSkipped,
            $"Rows with {Listed(placeholders.Names)} among the {what} were left out, since that usually means none or unknown. "
            + $"If these are real {what}, rename them");

        // Hashes are negative half of the time, and codes are few.
        string[] negative = [.. Names.Names.Where(name => IsNegative(name)).Take(MostCodes + 1)];
        if (negative.Length <= MostCodes && negative.Any(name => name.Length <= "-9999".Length))
        {
            warn?.Invoke(new Notice(
                Codes.DoubtfulData,
                path,
                $"Negative ids were read as {what}: {Listed(negative)}. If they stand for none or unknown, remove their rows."));
        }
    }

    private static string Listed(IEnumerable<string> names) => string.Join(" or ", names.Select(name => TableReader.Show(name)));

    private static bool IsNegative(ReadOnlySpan<char> name) => Magnitude(name) is [>= '0' and <= '9', ..];

    private static bool IsCode(ReadOnlySpan<char> name) =>
        Magnitude(name.EndsWith(".0") ? name[..^2] : name) is "1" or "2" or "9" or "99" or "999" or "9999";

    /// <summary>What stands with a minus sign, in any of the ways that spreadsheets write one; else nothing.</summary>
    private static ReadOnlySpan<char> Magnitude(ReadOnlySpan<char> name) => name switch
    {
        ['-' or '\u2212', .. var rest] => rest,
        ['(', .. var rest, ')'] => rest,
        [.. var rest, '-'] => rest,
        _ => [],
    };

    private int ReadNew(ReadOnlySpan<char> name)
    {
        bool isPlaceholder = Words.Contains(name) || (IsCode(name) && !(hasSignedNames ??= HasSignedNames()));
        if (!isPlaceholder)
        {
            return Names.Add(name);
        }

        placeholders.Add(name);
        if (lastSkippedLine != table.Line)
        {
            lastSkippedLine = table.Line;
            skipped.Note(table.Line);
        }

        return Nobody;
    }

    /// <summary>Whether the table has other negative names, among which -1 is one like any other.</summary>
    private bool HasSignedNames()
    {
        using TableReader again = table.Reopen();
        for (int row = 0; row < RowsThatShowSigns && again.Read(); row++)
        {
            foreach (Column column in columns)
            {
                if (IsNegative(again.Span(column)) && !IsCode(again.Span(column)))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
