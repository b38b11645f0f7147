namespace Lazaret.Cli;

/// <summary>Words the options in errors and warnings as flags, ready to be pasted into a shell.</summary>
internal static class Flags
{
    public static string Word(Fix fix) => fix.Value is { } value ? $"--{fix.Option} {Quoted(value)}" : $"--{fix.Option}";

    // Double quotes work in every shell, but a Unix shell still expands some characters between them.
    private static string Quoted(string value) =>
        value != "" && value.All(c => char.IsLetterOrDigit(c) || "=-_./:+".Contains(c)) ? value
        : value.AsSpan().ContainsAny("$`\"\\!") && !OperatingSystem.IsWindows() ? $"'{value.Replace("'", @"'\''")}'"
        : $"\"{value.Replace("\"", "\"\"")}\"";
}
