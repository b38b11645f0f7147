namespace Lazaret.Cli;

/// <summary>Words the options in errors and warnings as flags.</summary>
internal static class Flags
{
    // A filter names one of the user's columns, which may hold spaces.
    public static string Word(Fix fix) => fix.Value switch
    {
        null => $"--{fix.Option}",
        var filter when filter.EndsWith("=VALUE", StringComparison.Ordinal) => $"--{fix.Option} \"{filter}\"",
        var value => $"--{fix.Option} {value}",
    };
}
