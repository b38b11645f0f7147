using System.Globalization;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Lazaret.Cli.Tests.Regions;

namespace Lazaret.Cli.Tests.Pinned;

/// <summary>
/// Holds what every command prints and writes for one seed, so that a change which means to keep results can show that it
/// did. After one which means to change them, run this with LAZARET_PIN=1 and read the difference in <c>Expected</c>.
/// </summary>
public sealed partial class PinnedOutputTests : IDisposable
{
    private static readonly string Home = Path.Combine(Needs.Checkout, "tests", "Lazaret.Cli.Tests", "Pinned");
    private static readonly string[] Script = File.ReadAllLines(Path.Combine(Home, "Inputs", "commands.txt"));

    private readonly TempFolder folder = new();
    private readonly HashSet<string> listed = [];

    public static TheoryData<string> Groups => [.. Script.Where(line => line.StartsWith('[')).Select(line => line[1..^1])];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_command_is_pinned() => Assert.All(Commands.Names, name =>
        Assert.Contains(Script, line => line.StartsWith($"{name} ", StringComparison.Ordinal)));

    [Theory]
    [MemberData(nameof(Groups))]
    public void Commands_print_and_write_what_was_pinned(string group)
    {
        Assert.SkipUnless(
            RuntimeInformation.RuntimeIdentifier == "linux-x64",
            "The last bit of exp and log depends on the system, and the pins are those of Linux on x64");
        CopyInputs();
        using var overpass = new MockOverpass(MockOverpass.Answer(200, File.ReadAllText(folder["map.json"])));
        IEnumerable<string> commands = Script.SkipWhile(line => line != $"[{group}]").Skip(1).TakeWhile(line => line != "");

        string transcript = string.Join('\n', commands.Select(command => Transcript(command, overpass.Endpoint)));

        string expected = Path.Combine(Home, "Expected", $"{group}.txt");
        if (Environment.GetEnvironmentVariable("LAZARET_PIN") == "1")
        {
            File.WriteAllText(expected, transcript);
        }

        string[] wanted = File.ReadAllText(expected).Split('\n');
        string[] found = transcript.Split('\n');
        IEnumerable<string> lost = wanted.Except(found).Select(line => $"- {line}");
        IEnumerable<string> gained = found.Except(wanted).Select(line => $"+ {line}");
        Assert.True(wanted.SequenceEqual(found), string.Join('\n', ["The output differs:", .. lost, .. gained]));
    }

    private void CopyInputs()
    {
        string[] sources = [Path.Combine(Home, "Inputs"), Path.Combine(Needs.Checkout, "examples", "ward")];
        foreach (string file in sources.SelectMany(Directory.GetFiles))
        {
            File.Copy(file, folder[Path.GetFileName(file)]);
            listed.Add(Path.GetFileName(file));
        }
    }

    private string Transcript(string command, string endpoint)
    {
        ToolResult result = Tool.Run(command.Replace("@", folder.Path).Replace("OVERPASS", endpoint).Split(' '));
        var text = new StringBuilder($"$ lazaret {command}\nexit {result.ExitCode}\n");
        text.Append(Marked("out", result.Output));
        text.Append(Marked("err", ProgressLine().Replace(result.Error, "")));
        IEnumerable<string> files = Directory.GetFiles(folder.Path, "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(folder.Path, file))
            .Order(StringComparer.Ordinal);
        foreach (string file in files.Where(listed.Add))
        {
            text.Append(CultureInfo.InvariantCulture, $"file {file} {Hash(file)}\n");
        }

        return text.ToString();
    }

    private string Marked(string stream, string printed) => string.Concat(
        printed.Replace(folder.Path, "@").Split('\n').SkipLast(1).Select(line => $"{stream} {line}".TrimEnd() + "\n"));

    private string Hash(string file)
    {
        // These hold the commit in binary. The commands that read them back are pinned instead.
        if (Path.GetExtension(file) is ".journal" or ".state")
        {
            return "-";
        }

        string content = File.ReadAllText(folder[file], Encoding.Latin1).Replace(folder.Path, "@");
        bool isRecord = Path.GetFileName(file) is "run.json" or "report.html";
        content = isRecord ? BuildAndTimes().Replace(content, "") : content;

        // The fitters' sums end in digits that depend on the width of the processor's vectors.
        content = file.Contains("-fit/", StringComparison.Ordinal) ? LongFraction().Replace(content, "$1") : content;
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.Latin1.GetBytes(content)))[..12];
    }

    [GeneratedRegex(@"^[A-Z][a-z ]+: \d+%.*\n", RegexOptions.Multiline)]
    private static partial Regex ProgressLine();

    [GeneratedRegex(@"(\.\d{6})\d+")]
    private static partial Regex LongFraction();

    [GeneratedRegex("""
        "program_(version|commit)": [^\n]*|"timing": \{[^}]*\}|ward\.state",\s*"sha256": "\w+"|Lazaret \d+\.\d+\.\d+
        """)]
    private static partial Regex BuildAndTimes();
}
