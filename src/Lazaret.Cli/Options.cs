using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Lazaret.Formats.Tables;

namespace Lazaret.Cli;

/// <summary>Makes options. They only parse: the jobs hold values to their ranges.</summary>
internal static partial class Options
{
    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static Option<string?> Text(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName };

    public static Option<string> Required(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName, Required = true };

    public static Option<string[]> Repeatable(string name, string valueName, string description) =>
        new(name) { Description = $"{description} Repeatable.", HelpName = valueName };

    public static Option<int?> Count(string name, string description) => Whole<int>(name, description);

    public static Option<T?> Whole<T>(string name, string description)
        where T : struct, IBinaryInteger<T> => new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result => Parsed<T>(result, $"{name} takes a whole number"),
        };

    public static Option<double?> Number(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "X",
        CustomParser = result =>
            double.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? number
                : Refused<double>(result, $"{name} takes a number"),
    };

    /// <summary>An option that takes one of an enumeration's names, spelt as in scenario files.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        Dictionary<string, T> choices = Enum.GetValues<T>()
            .ToDictionary(choice => WordStart().Replace($"{choice}", "-").ToLowerInvariant(), StringComparer.OrdinalIgnoreCase);
        return new Option<T?>(name)
        {
            Description = description,
            HelpName = string.Join('|', choices.Keys),
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (!choices.TryGetValue(text, out T choice))
                {
                    result.AddError($"{name}: {Spelling.Unknown("choice", text, choices.Keys)}");
                }

                return choice;
            },
        };
    }

    /// <summary>The option of every command that reads dates.</summary>
    public static Option<DateOrder?> DateOrder() =>
        Choice<DateOrder>("--date-order", "The order in dates such as 01/02/2020, if the file does not tell.");

    /// <summary>The option of every command that reads contacts.</summary>
    public static Option<int?> RecordSeconds() =>
        Count("--record-seconds", "The seconds that a row of a 't i j' list covers; one step or 20 by default.");

    /// <summary>The option of every command that reads contacts or visits.</summary>
    public static Option<int?> StepSeconds() =>
        Count("--step-seconds", "The seconds in one step, if times that are plain numbers count steps.");

    private static T Parsed<T>(ArgumentResult result, string rule)
        where T : struct, IBinaryInteger<T> =>
        T.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out T value)
            ? value
            : Refused<T>(result, rule);

    private static T Refused<T>(ArgumentResult result, string rule)
        where T : struct
    {
        result.AddError($"{rule}, not '{result.Tokens[0].Value}'.");
        return default;
    }

    [GeneratedRegex("(?<=.)(?=[A-Z])")]
    private static partial Regex WordStart();
}
