using System.Text.RegularExpressions;

namespace Lazaret.Cli.Tests.Fit;

public partial class TutorialTests
{
    [Fact]
    public void The_commands_of_the_tutorial_run_and_print_what_it_shows()
    {
        using var folder = new TempFolder();
        string page = File.ReadAllText(Path.Combine(Needs.Checkout, "docs", "individual-model.md")), printed = "";
        MatchCollection blocks = Block().Matches(page);
        foreach (Match block in blocks)
        {
            string text = block.Groups["text"].Value;
            if (block.Groups["file"].Success)
            {
                folder.Write(block.Groups["file"].Value, text);
            }
            else if (block.Groups["kind"].Value == "sh")
            {
                printed = string.Concat(text.Replace("\\\n", " ").Split('\n', StringSplitOptions.RemoveEmptyEntries)
                    .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..])
                    .Select(words => Tool.Start(folder.Path, [.. words, "--no-report"]).Finish().Succeeds().Output));
            }
            else if (block.Groups["kind"].Value == "output")
            {
                Assert.Contains(text.Trim(), printed);
            }
        }

        Assert.True(blocks.Count(block => block.Groups["kind"].Value == "sh") >= 3);
    }

    // A block that follows "`name`:" is a file to save.
    [GeneratedRegex(@"(`(?<file>\w+\.\w+)`:\n\n)?```(?<kind>\w+)\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
