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
    private readonly Option<string?> target =
        new("--out") { Description = $"A .toml file to write, or a folder for {DefaultName}.", HelpName = "PATH" };
    private readonly Option<bool> list = new("--list") { Description = "List the built-in examples." };
    private readonly Option<bool> overwrite = new("--overwrite") { Description = "Replace the file if it exists." };

    public string Description => "Write a commented scenario to start from.";

    public string Example => "lazaret init demo --out my-town.toml";

    public void Define(Command command)
    {
        command.Add(example);
        command.Add(target);
        command.Add(list);
        command.Add(overwrite);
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
        SettingsCheck.Require(
            !IsFileName(name), name, $"Name an example here (see --list), and the file to write with --out {name}.");
        string text = Examples.Text(name);
        string path = arguments.GetValue(target) is not { } given ? DefaultName : IsFileName(given) ? given
            : Path.Combine(given, DefaultName);
        SettingsCheck.Require(!Directory.Exists(path) && !File.Exists(Path.GetDirectoryName(path)), path,
            "No file can be written here. Choose another with --out.");
        SettingsCheck.Require(arguments.GetValue(overwrite)
            || !File.Exists(path), path, "This file exists. Choose another with --out, or add --overwrite to replace it.");
        AtomicFile.WriteText(path, text);
        terminal.Output.WriteLine($"Wrote {path}. Edit it, then: lazaret run {Shell.Quote(path)}");
    }

    private static bool IsFileName(string path) => path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase);
}
