using System.Reflection;
using System.Text.RegularExpressions;
using Lazaret.Formats.Cases;
using Lazaret.Formats.Scenarios;
using Lazaret.Formats.Tests.Tables;
using Lazaret.Settings;

namespace Lazaret.Formats.Tests;

public sealed partial class NoticeTests : InputTests
{
    [Fact]
    public void Each_host_words_the_options_in_its_own_way()
    {
        var error = new InputException(
            Codes.SeveralSeries,
            $"{Mention.Option("date-order")} x",
            $"Give {Mention.Option("where", "location=Germany")}, or remove {Mention.Option("date-order")}.");

        Notice worded = error.Notice.WordedBy(fix => $"<{fix.Option}>");

        Assert.Equal("DateOrder x: Give Where = \"location=Germany\", or remove DateOrder.", error.Message);
        Assert.Equal(error.Message, $"{error.Place}: {error.Problem}");
        Assert.Equal("<date-order> x: Give <where>, or remove <date-order>.", worded.ToString());
        Assert.Equal([new Fix("date-order"), new Fix("where", "location=Germany")], worded.Fixes);
        Assert.Equal(error.Message, worded.WordedBy(fix => fix.ToString()).ToString());
    }

    [Fact]
    public void Annotation_characters_in_a_file_stay_text()
    {
        const string Odd = "\uFFF9overwrite\uFFFAx\uFFFB\uFFF9";
        string path = Save($"date,location,cases\n2020-03-01,{Odd},1\n2020-03-01,B,2\n");

        Notice notice = Assert.Throws<InputException>(() => CaseFile.Read(path)).Notice;

        Assert.Equal(Codes.SeveralSeries, notice.Code);
        Assert.Equal([new Fix("where", "location=B"), new Fix("where", "location=*")], notice.Fixes);
        Assert.Contains(Odd, notice.Text);
    }

    [Fact]
    public void An_error_keeps_its_code_and_fixes_when_it_is_placed_again()
    {
        static bool Fail() => throw new InputException(Codes.TooLarge, "delay_hours", $"Add {Mention.Option("resume")}.");
        ScenarioDocument document = ScenarioDocument.Parse("days = 9").WithOptions(["testing.delay_hours=1"]);

        var error = Assert.Throws<InputException>(() => document.Placed(() => SettingsCheck.Under("testing", Fail)));

        Assert.Equal("Set: testing.delay_hours: Add Resume.", error.Message);
        Assert.Equal(Codes.TooLarge, error.Notice.Code);
        Assert.Equal([new Fix("set"), new Fix("resume")], error.Notice.Fixes);
    }

    [Theory]
    [InlineData("dayz = 1", Codes.UnknownName)]
    [InlineData("days = -1", Codes.OutOfRange)]
    [InlineData("days = 'many'", Codes.BadValue)]
    [InlineData("days = = 1", Codes.InvalidToml)]
    [InlineData("region = 'nowhere'", Codes.FileNotFound)]
    public void A_scenario_error_has_the_code_of_its_kind(string toml, string code) =>
        Assert.Equal(code, Assert.Throws<InputException>(() => ScenarioDocument.Parse(toml).BindChecked()).Notice.Code);

    [Fact]
    public void The_manual_lists_every_code_with_its_summary()
    {
        string source = File.ReadAllText(Assert.Single(SourceFiles(), file => Path.GetFileName(file) == "Codes.cs"));
        string[] manual = File.ReadAllLines(Path.Combine(Needs.Checkout, "docs", "messages.md"));

        MatchCollection codes = SummaryAndCode().Matches(source);

        Assert.Equal(typeof(Codes).GetFields(BindingFlags.Public | BindingFlags.Static).Length, codes.Count);
        Assert.Equal(
            codes.Select(code => $"| `{code.Groups["code"]}` | {code.Groups["summary"]} |"),
            manual.SkipWhile(line => line != "| Code | Meaning |").Skip(2));
    }

    [Fact]
    public void No_message_spells_out_a_flag()
    {
        // Comments, in the code or in a file that it writes, and whole commands read the same for every host.
        IEnumerable<string> lines = SourceFiles()
            .SelectMany(File.ReadLines)
            .Select(line => line.Trim())
            .Where(line => line is not (['/', '/', ..] or ['#', ..]))
            .Select(line => WholeCommand().Replace(line, ""));

        Assert.DoesNotContain(lines, FlagInString().IsMatch);
    }

    private static IEnumerable<string> SourceFiles() => ((string[])["Lazaret", "Lazaret.Formats"]).SelectMany(
        project => Directory.GetFiles(Path.Combine(Needs.Checkout, "src", project), "*.cs", SearchOption.AllDirectories));

    [GeneratedRegex("""<summary>(?<summary>.+)</summary>\s+public const string \w+ = "(?<code>[a-z-]+)";""")]
    private static partial Regex SummaryAndCode();

    [GeneratedRegex("'lazaret [^']+'")]
    private static partial Regex WholeCommand();

    [GeneratedRegex("\".*--[a-z{]")]
    private static partial Regex FlagInString();
}
