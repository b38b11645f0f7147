using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Lazaret.Cli.Analyze;
using Lazaret.Cli.Fit;
using Lazaret.Cli.Inspect;
using Lazaret.Cli.Regions;
using Lazaret.Cli.Risk;
using Lazaret.Cli.Runs;

namespace Lazaret.Cli;

/// <summary>Builds the tree of commands, runs one, and turns its outcome into an exit code.</summary>
internal static class Commands
{
    private const int Success = 0;
    private const int Failure = 1;
    private const int BadInput = 2;

    // In the order of the help, which is that of a newcomer's needs.
    private static readonly Entry[] All =
    [
        new("run", () => new RunCommand()),
        new("init", () => new InitCommand()),
        new("check", () => new CheckCommand()),
        new("region build", () => new RegionBuildCommand()),
        new("region fetch", () => new RegionFetchCommand()),
        new("inspect cases", () => new InspectCases()),
        new("inspect contacts", () => new InspectContacts()),
        new("inspect visits", () => new InspectVisits()),
        new("inspect region", () => new InspectRegion()),
        new("calibrate", () => new CalibrateCommand()),
        new("risk", () => new RiskCommand()),
        new("fit contacts", () => new FitContactsCommand()),
        new("fit cases", () => new FitCasesCommand()),
        new("analyze offspring", () => new AnalyzeOffspring()),
        new("analyze rt", () => new AnalyzeRt()),
        new("analyze sites", () => new AnalyzeSites()),
        new("report", () => new ReportCommand()),
        new("merge", () => new MergeCommand()),
    ];

    private static readonly Dictionary<string, string> Groups = new()
    {
        ["region"] = "Make a region from OpenStreetMap.",
        ["inspect"] = "Show how a file was understood.",
        ["fit"] = "Estimate the individual-level model.",
        ["analyze"] = "Run an analysis on your own data.",
    };

    /// <summary>The words that call each command, such as <c>run</c> or <c>region build</c>.</summary>
    public static IEnumerable<string> Names => All.Select(entry => entry.Name);

    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        arguments = arguments is ["help", .. var topic] ? [.. topic, "--help"] : arguments;

        // Building every command's options would be a third of the start-up, so the one that is called comes alone.
        Entry? called = Array.Find(All, entry => entry.IsCalledBy(arguments));

        // A leading @ would otherwise read a user's file name as a list of further arguments.
        ParseResult parsed = Tree(called is null ? All : [called], terminal, cancellation)
            .Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (called is not null && parsed.Action is not HelpAction && Misuse(parsed) is { } misuse)
        {
            terminal.Error.WriteLine($"error: {misuse}");
            terminal.Error.WriteLine($"See 'lazaret {called.Name} --help'.");
            return BadInput;
        }

        try
        {
            parsed.Invoke(new InvocationConfiguration
            {
                Output = parsed.Errors.Count > 0 ? terminal.Error : terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            });
            return parsed.Errors.Count > 0 ? BadInput : Success;
        }
        catch (Exception thrown)
        {
            return Explain(thrown is AggregateException many ? many.Flatten().InnerExceptions[0] : thrown, terminal);
        }
    }

    // The parser takes a misspelt option for the name of a file wherever a command can use one.
    private static string? Misuse(ParseResult parsed)
    {
        string? unknown = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens.Select(token => token.Value))
            .Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(word => word is ['-', _, ..] && !Path.Exists(word));
        if (unknown is null)
        {
            return parsed.Errors.Count > 0 ? parsed.Errors[0].Message : null;
        }

        IEnumerable<Option> options = parsed.CommandResult.Command.Options.Where(option => !option.Hidden);
        return Settings.Names.Unknown("option", unknown.Split('=')[0], [.. options.Select(option => option.Name), "--help"]);
    }

    private static int Explain(Exception thrown, Terminal terminal)
    {
        terminal.Error.WriteLine(thrown switch
        {
            OperationCanceledException => "Interrupted.",
            InputException bad => $"error: {Flags.Word(bad.Notice)}",
            IOException { InnerException: InputException described } => $"error: {Flags.Word(described.Notice)}",
            IOException or UnauthorizedAccessException => $"error: {thrown.Message}",
            ArgumentOutOfRangeException { TargetSite.DeclaringType.Name: nameof(RandomAccess) } =>
                "error: A file grew larger than this file system allows. Write to another with --out.",
            OutOfMemoryException => "error: Out of memory. Use fewer threads or a smaller input.",
            _ => $"error: This is a fault in Lazaret; please report it with these lines.{Environment.NewLine}{thrown}",
        });
        return thrown is InputException ? BadInput : Failure;
    }

    private static Command Tree(Entry[] entries, Terminal terminal, CancellationToken cancellation)
    {
        const string Purpose = "Simulate epidemics, fit them to cases and compare policies. The manual is docs/ in the source.";
        var root = new Command("lazaret", Help(Purpose, "lazaret run"))
        {
            new HelpOption(),
            new VersionOption(),
        };
        foreach (Entry entry in entries)
        {
            ICommand definition = entry.Create();
            var command = new Command(entry.Words[^1], Help(definition.Description, definition.Example));
            definition.Define(command);
            command.SetAction(parsed => definition.Run(parsed, terminal, cancellation));
            (entry.Words.Length == 1 ? root : Group(root, entry.Words[0], definition.Example)).Add(command);
        }

        return root;
    }

    private static Command Group(Command root, string name, string example)
    {
        if (root.Subcommands.FirstOrDefault(command => command.Name == name) is not { } group)
        {
            root.Add(group = new Command(name, Help(Groups[name], example)));
        }

        return group;
    }

    private static string Help(string description, string example) => $"{description}\nExample: {example}";

    private sealed record Entry(string Name, Func<ICommand> Create)
    {
        public string[] Words { get; } = Name.Split(' ');

        public bool IsCalledBy(string[] arguments) => arguments.Take(Words.Length).SequenceEqual(Words);
    }
}
