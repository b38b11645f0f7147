namespace Lazaret.Cli.Printing;

/// <summary>Why a command did not succeed, with options worded as flags.</summary>
internal sealed record Failure(int ExitCode, string Code, string Text)
{
    public const string Interrupted = "interrupted";
    public const int BadInput = 2;

    private const int Other = 1;

    public string? Place { get; init; }

    public IReadOnlyList<Fix> Fixes { get; init; } = [];

    /// <summary>A command line that cannot be understood.</summary>
    public static Failure Usage(string text) => new(BadInput, "usage", text);

    public static Failure Of(Exception thrown) => thrown switch
    {
        OperationCanceledException => new(Other, Interrupted, "Interrupted."),
        InputException bad => Of(BadInput, bad.Notice),
        IOException { InnerException: InputException described } => Of(Other, described.Notice),
        IOException or UnauthorizedAccessException => new(Other, "io-failed", thrown.Message),
        ArgumentOutOfRangeException { TargetSite.DeclaringType.Name: nameof(RandomAccess) } =>
            new(Other, "io-failed", "A file grew larger than this file system allows. Write to another with --out."),
        OutOfMemoryException => new(Other, "not-enough-memory", "Out of memory. Use fewer threads or a smaller input."),
        _ => new(Other, "fault", $"This is a fault in Lazaret; please report it with these lines.{Environment.NewLine}{thrown}"),
    };

    private static Failure Of(int exitCode, Notice notice)
    {
        Notice worded = notice.WordedBy(Flags.Word);
        return new Failure(exitCode, worded.Code, worded.Text) { Place = worded.Place, Fixes = worded.Fixes };
    }
}
