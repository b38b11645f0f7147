using System.CommandLine;
using Lazaret.Workflows;

namespace Lazaret.Cli;

/// <summary>The options that mean the same in every command. A command keeps an instance and lists those it takes.</summary>
internal sealed class SharedOptions
{
    public Option<string?> Out { get; } =
        Options.Text("--out", "DIR", "The folder for the results; by default, one inside results/.");

    public Option<long?> Seed { get; } = Options.Whole<long>("--seed", "The seed of all randomness.");

    public Option<int?> Threads { get; } = Options.Count("--threads", "Threads to use; all cores by default.");

    public Option<int?> Rollouts { get; } = Options.Count("--rollouts", "Rollouts of each arm.");

    public Option<string[]> Set { get; } = Options.Repeatable("--set", "KEY=VALUE", "Override a dotted scenario key.");

    public Option<bool> NoReport { get; } = Options.Flag("--no-report", "Do not write report.html.");

    public Option<bool> Overwrite { get; } = Options.Flag("--overwrite", "Replace results already in the folder.");

    public Option<bool> Resume { get; } = Options.Flag("--resume", "Continue an interrupted run.");

    /// <summary>The options that <see cref="WithOutput"/> reads.</summary>
    public Option[] Output => [Out, Overwrite, NoReport];

    /// <summary>For a command that prints its results, and writes them only if it is asked to.</summary>
    public static SharedOptions ForAnalysis() =>
        new() { Out = { Description = "A folder for result files and a report; by default, none are written." } };

    /// <summary>For a command that writes one file.</summary>
    public static SharedOptions ForFile(string usualName) => new()
    {
        Out = { Description = $"The file to write, or a folder for it; {usualName} by default.", HelpName = "PATH" },
        Overwrite = { Description = "Replace the file if it exists." },
    };

    /// <param name="request">The rest of the request.</param>
    /// <param name="arguments">The command line.</param>
    /// <param name="usualName">The folder inside <c>results</c>, for a job that would write nothing without one.</param>
    public T WithOutput<T>(T request, ParseResult arguments, string? usualName = null)
        where T : JobRequest => request with
        {
            Out = arguments.GetValue(Out) ?? (usualName is null ? null : Path.Combine("results", usualName)),
            Overwrite = arguments.GetValue(Overwrite),
            NoReport = arguments.GetValue(NoReport),
        };

    public T WithScenario<T>(T request, ParseResult arguments, Input? scenario)
        where T : ScenarioRequest => request with
        {
            Scenario = scenario,
            Set = arguments.GetValue(Set) ?? [],
            Seed = arguments.GetValue(Seed),
            Rollouts = arguments.GetValue(Rollouts),
            Threads = arguments.GetValue(Threads),
        };
}
