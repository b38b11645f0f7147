namespace Lazaret.Workflows.Jobs;

/// <summary>Holds the numbers of a request to their ranges.</summary>
internal static class Ranges
{
    private const int MostThreads = 4096;
    private const int MostRollouts = 10_000_000;

    public static int? Threads(int? threads) => Whole(threads, "threads", 1, MostThreads);

    public static int? Rollouts(int? rollouts) => Whole(rollouts, "rollouts", 1, MostRollouts);

    /// <summary>Returns the value, which may be absent.</summary>
    public static int? Whole(int? value, string option, int least, int most) => value < least || value > most
        ? throw Outside(option, $"a whole number from {least} to {most:N0}", $"{value}")
        : value;

    /// <summary>Returns the value, which may be absent.</summary>
    public static double? Number(double? value, string option, double least, double most) =>
        value is null || (value >= least && value <= most)
            ? value
            : throw Outside(option, $"a number from {least:0.######} to {most}", $"{value}");

    /// <summary>Returns the choice, which may be absent.</summary>
    public static T? Choice<T>(T? choice, string option)
        where T : struct, Enum => choice is { } given && !Enum.IsDefined(given)
            ? throw Outside(option, $"one of {string.Join(", ", Enum.GetNames<T>())}", $"{given}")
            : choice;

    private static InputException Outside(string option, string range, string value) =>
        new(new Notice(Codes.OutOfRange, null, $"{Mention.Option(option)} takes {range}, not '{value}'."));
}
