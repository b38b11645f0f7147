using System.Text.Json.Nodes;

namespace Lazaret.Server.Tests.Workbench;

public sealed class DraftTests : RunningWorkbench
{
    private const string Stored = ".lazaret/drafts/town.json";

    [Fact]
    public async Task A_draft_of_format_1_opens()
    {
        Write(Stored, """
            {"format_version":1,"question":"town","draft":{"name":"a","toml":"days = 9","files":{},"options":{},"menus":{}}}
            """);

        Assert.Equal(9, (int)(await GetAsync("drafts/town"))["values"]!["days"]!);
    }

    [Theory]
    [InlineData("""{"format_version":2}""", "newer-format")]
    [InlineData("""{"format_version":1}""", "damaged-file")]
    [InlineData("[", "damaged-file")]
    public async Task A_draft_that_cannot_be_read_is_named_and_not_written_over(string text, string code)
    {
        Write(Stored, text);

        JsonNode[] answers = [await SendAsync(HttpMethod.Get, "drafts/town"), await SaveAsync("days = 1", 1)];

        Assert.All(answers, answer => Assert.Equal(code, (string?)answer["code"]));
        Assert.Contains(Stored, (string?)answers[0]["detail"]);
        Assert.Equal(text, File.ReadAllText(At(Stored)));
    }

    [Fact]
    public async Task The_last_change_is_kept_even_if_it_arrives_first_and_is_not_TOML()
    {
        await SaveAsync("days = ", 2);
        await SaveAsync("days = 1", 1);

        Assert.Equal("days = ", (string?)(await GetAsync("drafts/town"))["draft"]!["toml"]);
    }

    [Theory]
    [InlineData("""{"draft": {}, "edits": [null]}""")]
    [InlineData("""{"draft": {"files": {"contacts": null}}, "edits": []}""")]
    public async Task A_null_in_a_list_is_a_bad_request(string change) =>
        Assert.Equal("bad-request", (string?)(await SendAsync(HttpMethod.Put, "drafts/town", JsonNode.Parse(change)))["code"]);

    private Task<JsonNode> SaveAsync(string toml, int number) =>
        SendAsync(HttpMethod.Put, "drafts/town", new { draft = new { toml }, edits = Array.Empty<int>(), tab = "a", number });
}
