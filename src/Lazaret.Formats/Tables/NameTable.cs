using System.Globalization;
using System.Text;

namespace Lazaret.Formats.Tables;

/// <summary>Numbers the names in a file from 0 as they first appear. Finding a known name does not allocate.</summary>
internal sealed class NameTable
{
    // Most files name people by small whole numbers, which an array finds faster than a hash.
    private const int MostDigits = 7;

    private readonly List<string> names = [];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> byText =
        new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private int[] byNumberPlusOne = [];

    /// <summary>A table that begins with these names, which must differ.</summary>
    public NameTable(IEnumerable<string>? known = null)
    {
        foreach (string name in known ?? [])
        {
            Add(name);
        }
    }

    public IReadOnlyList<string> Names => names;

    public int Count => names.Count;

    /// <summary>The position of a name, or -1.</summary>
    public int IndexOf(ReadOnlySpan<char> name) => SmallNumber(name) is >= 0 and var number
        ? (number < byNumberPlusOne.Length ? byNumberPlusOne[number] - 1 : -1)
        : (byText.TryGetValue(name, out int index) ? index : -1);

    /// <summary>The position of a name, which is added if it is new.</summary>
    public int Add(ReadOnlySpan<char> name)
    {
        if (IndexOf(name) is >= 0 and var known)
        {
            return known;
        }

        if (SmallNumber(name) is >= 0 and var number)
        {
            if (number >= byNumberPlusOne.Length)
            {
                Array.Resize(ref byNumberPlusOne, Math.Max(number + 1, byNumberPlusOne.Length * 2));
            }

            names.Add(number.ToString(CultureInfo.InvariantCulture));
            byNumberPlusOne[number] = names.Count;
        }
        else
        {
            names.Add(name.ToString());
            byText.Dictionary.Add(names[^1], names.Count - 1);
        }

        return names.Count - 1;
    }

    /// <summary>Warns of two names that differ only in case, spacing, a final stop or the encoding of a letter.</summary>
    public void WarnOfLookalikes(string path, string what, Action<Notice>? warn)
    {
        Dictionary<string, string> byLook = [];
        foreach (string name in warn is null ? [] : byText.Dictionary.Keys.AsEnumerable())
        {
            string look = Look(name);
            if (!byLook.TryAdd(look, name))
            {
                warn!(new Notice(
                    Codes.DoubtfulData,
                    path,
                    $"{TableReader.Show(byLook[look])} and {TableReader.Show(name)} look alike, but were read as two {what}. "
                    + "If they are one, spell them the same."));
                return;
            }
        }
    }

    // Unicode normalisation needs culture data, so every accented letter stands as one mark, however it is encoded.
    private static string Look(string name)
    {
        var look = new StringBuilder();
        foreach (char c in name.TrimEnd('.').Where(c => !char.IsWhiteSpace(c)))
        {
            bool isAccent = c is >= '\u0300' and <= '\u036F' && look.Length > 0;
            look.Length -= isAccent ? 1 : 0;
            bool isAccented = isAccent || c is >= '\u00C0' and <= '\u024F';
            look.Append(isAccented ? '\u0300' : char.ToUpperInvariant(NumberText.Narrow(c)));
        }

        return look.ToString();
    }

    private static int SmallNumber(ReadOnlySpan<char> name)
    {
        if (name.Length is 0 or > MostDigits || name is ['0', _, ..])
        {
            return -1;
        }

        int number = 0;
        foreach (char c in name)
        {
            if (!char.IsAsciiDigit(c))
            {
                return -1;
            }

            number = (number * 10) + (c - '0');
        }

        return number;
    }
}
