using System.Text.Json.Nodes;
using Lazaret.Cli.Tests.Runs;

namespace Lazaret.Cli.Tests;

public sealed class JsonTests : RunFolder
{
    [Fact]
    public void A_run_prints_progress_warnings_and_then_its_files()
    {
        JsonNode[] lines = Lines(Run("a", "--json", "--set", "seeds.exposed=0").Succeeds());

        Assert.Contains(lines, line => (string?)line["stage"] == "Simulating" && (double)line["share"]! == 0);
        Assert.Contains(lines, line => (string?)line["type"] == "warning" && (string?)line["code"] == "no-epidemic");
        Assert.Equal("result", (string?)lines[^1]["type"]);
        Assert.Equal(Temp["a"], (string?)lines[^1]["folder"]);
        Assert.Equal(Directory.GetFiles(Temp["a"]).Order(), lines[^1]["files"]!.AsArray().Select(file => $"{file}").Order());
    }

    [Fact]
    public void An_error_has_its_code_place_and_fixes()
    {
        Run("a").Succeeds();

        ToolResult result = Run("a", "--json");

        JsonNode error = Lines(result)[^1];
        Assert.Equal(2, result.ExitCode);
        Assert.Equal("error results-exist 2", $"{error["type"]} {error["code"]} {error["exit_code"]}");
        Assert.Equal(Temp["a"], (string?)error["place"]);
        Assert.Equal("""{"option":"overwrite","value":null,"worded":"--overwrite"}""", error["fixes"]![0]!.ToJsonString());
    }

    [Theory]
    [InlineData("run --thread 2 --json", "--threads")]
    [InlineData("risk --json --explain many", "whole number")]
    [InlineData("rnu --json", "lazaret --help")]
    public void A_line_that_cannot_be_parsed_is_an_error_too(string command, string phrase)
    {
        ToolResult result = Tool.Run(command.Split(' '));

        JsonNode error = Assert.Single(Lines(result));
        Assert.Equal(2, result.ExitCode);
        Assert.Equal("usage", (string?)error["code"]);
        Assert.Contains(phrase, (string?)error["text"]);
    }

    [Fact]
    public void Tables_that_are_in_no_file_come_with_the_result()
    {
        string even = Temp.Write("even.csv", "secondary_cases\n2\n2\n2\n2\n");

        JsonNode estimates = Lines(Tool.Run("analyze", "offspring", even, "--json").Succeeds())[^1]["tables"]![0]!;

        Assert.Equal("estimates", (string?)estimates["name"]);
        Assert.Equal("""{"name":"parameter","type":"text","values":["r","k"]}""", estimates["columns"]![0]!.ToJsonString());
        Assert.Equal("""{"name":"estimate","type":"number","values":[2,"Infinity"]}""", estimates["columns"]![1]!.ToJsonString());
    }

    [Fact]
    public void Every_command_takes_it() => Assert.All(Commands.Names, name =>
        Assert.Contains("--json", Tool.Run([.. name.Split(' '), "--help"]).Output));

    private static JsonNode[] Lines(ToolResult result)
    {
        Assert.Empty(result.Error);
        return [.. result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];
    }
}
