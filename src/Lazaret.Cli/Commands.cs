using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Lazaret.Cli.Analyze;
using Lazaret.Cli.Fit;
using Lazaret.Cli.Forecasts;
using Lazaret.Cli.Inspect;
using Lazaret.Cli.Printing;
using Lazaret.Cli.Regions;
using Lazaret.Cli.Risk;
using Lazaret.Cli.Runs;

namespace Lazaret.Cli;

/// <summary>Builds the tree of commands, runs one, and turns its outcome into an exit code.</summary>
internal static class Commands
{
    private const int Success = 0;
    private const string Json = "--json";

    // In the order of the help, which is that of a newcomer's needs.
    private static readonly Entry[] All =
    [
        new("run", () => new RunCommand()),
        new("ui", () => new UiCommand()),
        new("init", () => new InitCommand()),
        new("check", () => new CheckCommand()),
        new("region build", () => new RegionBuildCommand()),
        new("region fetch", () => new RegionFetchCommand()),
        new("inspect cases", () => new InspectCases()),
        new("inspect contacts", () => new InspectContacts()),
        new("inspect visits", () => new InspectVisits()),
        new("inspect region", () => new InspectRegion()),
        new("inspect society", () => new InspectSociety()),
        new("calibrate", () => new CalibrateCommand()),
        new("sensitivity", () => new SensitivityCommand()),
        new("forecast", () => new ForecastCommand()),
        new("backtest", () => new BacktestCommand()),
        new("risk", () => new RiskCommand()),
        new("serve", () => new ServeCommand()),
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
        ["inspect"] = "Show how a file was understood, or who lives in a scenario.",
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

        // A program that asks for JSON gets it even if the rest of the line cannot be parsed.
        bool isJson = arguments.TakeWhile(word => word != "--").Contains(Json);
        IPrinter printer = isJson ? new JsonPrinter(terminal.Output) : new TextPrinter(terminal);
        Command tree = Tree(called is null ? All : [called], printer, cancellation);

        // A leading @ would otherwise read a user's file name as a list of further arguments.
        ParseResult parsed = tree.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if ((called is not null || isJson) && parsed.Action is not HelpAction && Misuse(parsed) is { } misuse)
        {
            string help = called is null ? "lazaret --help" : $"lazaret {called.Name} --help";
            return Fail(Failure.Usage($"{misuse}{Environment.NewLine}See '{help}'."), printer);
        }

        try
        {
            parsed.Invoke(new InvocationConfiguration
            {
                Output = parsed.Errors.Count > 0 ? terminal.Error : terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            });
            return parsed.Errors.Count > 0 ? Failure.BadInput : Success;
        }
        catch (Exception thrown)
        {
            return Fail(Failure.Of(thrown), printer);
        }
    }

    private static int Fail(Failure failure, IPrinter printer)
    {
        printer.Fail(failure);
        return failure.ExitCode;
    }

    // The parser takes a misspelt option for the name of a file wherever a command can use one.
    private static string? Misuse(ParseResult parsed)
    {
        string? unknown = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens.Select(token => token.Value))
            .Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(word => word is ['-', _, ..] and not Json && !Path.Exists(word));
        if (unknown is null)
        {
            return parsed.Errors.Count > 0 ? parsed.Errors[0].Message : null;
        }

        IEnumerable<Option> options = parsed.CommandResult.Command.Options.Where(option => !option.Hidden);
        return Spelling.Unknown("option", unknown.Split('=')[0], [.. options.Select(option => option.Name), "--help"]);
    }

    private static Command Tree(Entry[] entries, IPrinter printer, CancellationToken cancellation)
    {
        const string Purpose = "Simulate epidemics, fit them to cases and compare policies. The manual is docs/ in the source.";
        var root = new Command("lazaret", Help(Purpose, "lazaret run"))
        {
            new HelpOption(),
            new VersionOption(),
        };
        foreach (Entry entry in entries)
        {
            ICommandDefinition definition = entry.Create();
            var command = new Command(entry.Words[^1], Help(definition.Description, definition.Example));
            Symbol[] symbols = [.. definition.Symbols, Options.Flag(Json, "Print JSON lines, for another program.")];
            symbols.OfType<Argument>().ToList().ForEach(command.Add);
            symbols.OfType<Option>().ToList().ForEach(command.Add);
            command.SetAction(parsed => definition.Execute(parsed, printer, cancellation));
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

    private sealed record Entry(string Name, Func<ICommandDefinition> Create)
    {
        public string[] Words { get; } = Name.Split(' ');

        public bool IsCalledBy(string[] arguments) => arguments.Take(Words.Length).SequenceEqual(Words);
    }
}
