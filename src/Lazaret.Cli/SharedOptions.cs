using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Lazaret.Formats.Tables;
using Lazaret.Settings;

namespace Lazaret.Cli;

/// <summary>The options that mean the same in every command. A command keeps an instance and adds those it takes.</summary>
internal sealed class SharedOptions
{
    public Option<string?> Out { get; } =
        new("--out") { Description = "The folder for the results; by default, one inside results/.", HelpName = "DIR" };

    public Option<long?> Seed { get; } = new("--seed")
    {
        Description = "The seed of all randomness.",
        HelpName = "N",
        CustomParser = result => Checked(result, long.TryParse(Text(result), out long seed), seed, "--seed takes a whole number"),
    };

    public Option<int?> Threads { get; } = Count("--threads", "Threads to use; all cores by default.", 4096);

    public Option<int?> Rollouts { get; } = Count("--rollouts", "Rollouts of each arm.", 10_000_000);

    public Option<string[]> Set { get; } = new("--set")
    {
        Description = "Override a dotted scenario key. Repeatable.",
        HelpName = "KEY=VALUE",
    };

    public Option<bool> NoReport { get; } = new("--no-report") { Description = "Do not write report.html." };

    public Option<bool> Overwrite { get; } = new("--overwrite") { Description = "Replace results already in the folder." };

    public Option<bool> Resume { get; } = new("--resume") { Description = "Continue an interrupted run." };

    /// <summary>The option of every command that reads dates.</summary>
    public static Option<DateOrder?> DateOrder() =>
        Choice<DateOrder>("--date-order", "The order in dates such as 01/02/2020, if the file does not tell.");

    /// <summary>An option that takes a whole number in a closed range.</summary>
    public static Option<int?> Count(string name, string description, int most, int least = 1) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result => Checked(
            result,
            int.TryParse(Text(result), out int count) && count >= least && count <= most,
            count,
            $"{name} takes a whole number from {least} to {most:N0}"),
    };

    /// <summary>An option that takes a number in a closed range, and is <paramref name="usual"/> if it is not given.</summary>
    public static Option<double> Number(
        string name, string description, double usual, double least, double most, bool whole = false) => new(name)
        {
            Description = description,
            HelpName = whole ? "N" : "X",
            DefaultValueFactory = _ => usual,
            CustomParser = result => Checked(
                result,
                double.TryParse(Text(result), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                    && number >= least && number <= most && (!whole || double.IsInteger(number)),
                number,
                $"{name} takes a {(whole ? "whole " : "")}number from {least:0.######} to {most}"),
        };

    /// <summary>An option that takes one of an enumeration's names, spelt as in scenario files.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        Dictionary<string, T> choices =
            Enum.GetValues<T>().ToDictionary(choice => SettingKeys.NameOf(choice), StringComparer.OrdinalIgnoreCase);
        return new Option<T?>(name)
        {
            Description = description,
            HelpName = string.Join('|', choices.Keys),
            CustomParser = result =>
            {
                if (!choices.TryGetValue(Text(result), out T choice))
                {
                    result.AddError($"{name}: {Names.Unknown("choice", Text(result), choices.Keys)}");
                }

                return choice;
            },
        };
    }

    public int ThreadCount(ParseResult arguments) => arguments.GetValue(Threads) ?? Environment.ProcessorCount;

    private static string Text(ArgumentResult result) => result.Tokens[0].Value;

    private static T Checked<T>(ArgumentResult result, bool isValid, T value, string rule)
    {
        if (!isValid)
        {
            result.AddError($"{rule}, not '{Text(result)}'.");
        }

        return value;
    }
}
