using System.Globalization;
using System.Runtime.CompilerServices;

namespace Lazaret.Formats.Tables;

/// <summary>
/// Numbers as people write them: with a decimal point or comma, and with or without marks between thousands.
/// </summary>
internal static class NumberText
{
    private const int MostChars = 64, ExactDigits = 15;

    private static readonly double[] PowersOfTen =
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>The quick way for short numbers such as 12 and -46.93906, which rounds as the slow way does.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="value">Its value.</param>
    /// <param name="decimals">The digits after the point, or -1 without a point.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryPlain(ReadOnlySpan<char> text, out double value, out int decimals)
    {
        value = 0;
        decimals = -1;
        bool negative = text is ['-', ..];
        text = negative ? text[1..] : text;
        if (text.Length is 0 or > ExactDigits)
        {
            return false;
        }

        long digits = 0;
        for (int i = 0; i < text.Length; i++)
        {
            uint digit = (uint)(text[i] - '0');
            if (digit <= 9)
            {
                digits = (digits * 10) + digit;
            }
            else if (text[i] == '.' && decimals < 0 && text.Length > 1)
            {
                decimals = text.Length - 1 - i;
            }
            else
            {
                return false;
            }
        }

        digits = negative ? -digits : digits;
        value = decimals > 0 ? digits / PowersOfTen[decimals] : digits;
        return true;
    }

    /// <summary>The finite value of the text if <paramref name="decimalMark"/> is its decimal mark, else null.</summary>
    public static double? Parse(ReadOnlySpan<char> text, char decimalMark)
    {
        if (text.Length > MostChars)
        {
            return null;
        }

        Span<char> plain = stackalloc char[MostChars];
        int length = 0, digitsInGroup = 0;
        bool grouped = false, inWholePart = true;
        foreach (char typed in text)
        {
            char c = typed == '\u2212' ? '-' : Narrow(typed);
            if (c != decimalMark && c is '.' or ',' or ' ' or '\'' or '\u2019' or '\u00A0' or '\u202F' or '\u2009')
            {
                bool fits = grouped
                    ? digitsInGroup == 3
                    : digitsInGroup is >= 1 and <= 3 && plain[length - digitsInGroup] != '0';
                if (!inWholePart || !fits)
                {
                    return null;
                }

                grouped = true;
                digitsInGroup = 0;
                continue;
            }

            inWholePart &= c != decimalMark && c is not ('e' or 'E');
            digitsInGroup += inWholePart && char.IsAsciiDigit(c) ? 1 : 0;
            plain[length++] = c == decimalMark ? '.' : c;
        }

        return (!grouped || digitsInGroup == 3)
            && double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value) ? value : null;
    }

    /// <summary>The ASCII form of a full-width character, as East Asian keyboards type them.</summary>
    public static char Narrow(char c) => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFEE0) : c;

    public static bool IsNumber(ReadOnlySpan<char> text) => (Parse(text, '.') ?? Parse(text, ',')) is not null;

    /// <summary>The decimal mark that this text proves, as 0.5 and 1.234.567 do but 1.234 does not.</summary>
    public static char? ProvenMark(ReadOnlySpan<char> text) => (Parse(text, '.'), Parse(text, ',')) switch
    {
        (not null, null) => '.',
        (null, not null) => ',',
        _ => null,
    };
}
