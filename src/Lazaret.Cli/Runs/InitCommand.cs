using System.CommandLine;
using Lazaret.Formats.Results;
using Lazaret.Formats.Scenarios;
using Lazaret.Settings;

namespace Lazaret.Cli.Runs;

/// <summary><c>lazaret init</c>.</summary>
internal sealed class InitCommand : ICommand
{
    private const string DefaultName = "scenario.toml";

    private readonly Argument<string?> example =
        new("EXAMPLE") { Description = "The example to start from. The demo by default.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> list = new("--list") { Description = "List the built-in examples." };
    private readonly OutputFileOptions output = new(DefaultName);

    public string Description => "Write a commented scenario to start from.";

    public string Example => "lazaret init demo --out my-town.toml";

    public void Define(Command command)
    {
        command.Add(example);
        Array.ForEach([list, .. output.All], command.Add);
    }

    public void Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        if (arguments.GetValue(list))
        {
            foreach (string known in Examples.Names)
            {
                terminal.Output.WriteLine(
                    $"{known.PadRight(Examples.Names.Max(other => other.Length))}  {Examples.Summary(known)}");
            }

            return;
        }

        string name = arguments.GetValue(example) ?? Examples.Default;
        SettingsCheck.Require(!name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase), name,
            $"Name an example here (see --list), and the file to write with --out {name}.");
        string text = Examples.Text(name);
        string path = output.PathFrom(arguments);
        AtomicFile.WriteText(path, text);
        terminal.Output.WriteLine($"Wrote {path}. Edit it, then: lazaret run {Shell.Quote(path)}");
    }
}
