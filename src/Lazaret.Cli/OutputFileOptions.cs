using System.CommandLine;
using Lazaret.Settings;

namespace Lazaret.Cli;

/// <summary><c>--out</c> and <c>--overwrite</c> of a command that writes one file.</summary>
internal sealed class OutputFileOptions(string usualName)
{
    private readonly Option<string?> target = new("--out")
    {
        Description = $"The file to write, or a folder for it; {usualName} by default.",
        HelpName = "PATH",
    };

    private readonly Option<bool> overwrite = new("--overwrite") { Description = "Replace the file if it exists." };

    public Option[] All => [target, overwrite];

    /// <summary>The file, which may be written. A name without an ending is a folder.</summary>
    public string PathFrom(ParseResult arguments)
    {
        string path = arguments.GetValue(target) ?? usualName;
        path = Directory.Exists(path) || !Path.HasExtension(path) ? Path.Combine(path, usualName) : path;
        SettingsCheck.Require(!Directory.Exists(path) && !File.Exists(Path.GetDirectoryName(path)), path,
            "No file can be written here. Choose another with --out.");
        SettingsCheck.Require(
            !File.Exists(path) || arguments.GetValue(overwrite),
            path,
            "This file exists. Add --overwrite to replace it, or choose another with --out.");
        return path;
    }
}
