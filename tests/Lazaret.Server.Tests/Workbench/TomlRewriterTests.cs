using System.Globalization;
using System.Text.Json.Nodes;
using Lazaret.Formats.Scenarios;
using Lazaret.Formats.Toml;
using Lazaret.Server.Workbench.Toml;

namespace Lazaret.Server.Tests.Workbench;

public sealed class TomlRewriterTests
{
    [Theory]
    [InlineData("a = 1   # one\nb = 2\n", "a", "2.5", "a = 2.5   # one\nb = 2\n")]
    [InlineData("a = '🦠' # 🦠\nb = 2_000", "b", "3", "a = '🦠' # 🦠\nb = 3")]
    [InlineData("a = \"\"\"x\ny\"\"\" # z\n", "a", "\"2020-03-06\"", "a = 2020-03-06 # z\n")]
    [InlineData("name = 1\n", "name", "\"2020-03-06\"", "name = \"2020-03-06\"\n")]
    [InlineData("a = 1\n", "a", "\"x\\\"\\nb = \\\\\"", "a = \"x\\\"\\u000Ab = \\\\\"\n")]
    [InlineData("a = 1 # one\n\n# t\n[t]\n", "b", "true", "a = 1 # one\nb = true\n\n# t\n[t]\n")]
    [InlineData("a = 1\n", "t/St. Anna", "1", "a = 1\n\n[t]\n\"St. Anna\" = 1\n")]
    [InlineData("t.a = 1\n[u]\n", "t/b", "2", "t.a = 1\nt.b = 2\n[u]\n")]
    [InlineData("[[t.l]]\na = 1\n", "t/b", "2", "[[t.l]]\na = 1\n\n[t]\nb = 2\n")]
    [InlineData("[[l]]\n[[l.m]]\n[[l]]\n", "l/1/m", "[1]", "[[l]]\n[[l.m]]\n[[l]]\nm = [1]\n")]
    [InlineData("t = { a = 1 }\n", "t/b/c", "2", "t = { a = 1, b = { c = 2 } }\n")]
    [InlineData("l = [\n  1, # one\n]\n", "l/1", "2", "l = [\n  1, # one\n  2,\n]\n")]
    [InlineData("[[l]]\na = 1\n[[l.m]]\n\n# t\n[t]\n", "l/1", "{\"a\":2}", "[[l]]\na = 1\n[[l.m]]\n\n[[l]]\na = 2\n\n# t\n[t]\n")]
    [InlineData("[t]\n# a\na = 1\nb = 2\n", "t", "{\"a\":3}", "[t]\n# a\na = 3\n")]
    [InlineData("a = 1 # one\nb = 2\n", "a", null, "# one\nb = 2\n")]
    [InlineData("t.a = 1\nb = 2\n", "t/a", null, "b = 2\n\n[t]\n")]
    [InlineData("t = { a = 1, b = 2 }\n", "t/b", null, "t = { a = 1 }\n")]
    [InlineData("l = [\n  1,\n  2,\n]\n", "l/0", null, "l = [\n  2,\n]\n")]
    [InlineData("# arms\n[[l]]\na = 1\n\n[[l]]\na = 2\n[[l.m]]\n\n[t]\n", "l/1", null, "# arms\n[[l]]\na = 1\n\n[t]\n")]
    public void An_edit_changes_its_value_and_no_other_character(string before, string path, string? json, string after)
    {
        var steps = new KeyPath(path.Split('/').Select(object (step) => int.TryParse(step, out int position) ? position : step));

        Assert.Equal(after, TomlRewriter.Apply(TomlOutline.Of(before)!, steps, json is null ? null : JsonNode.Parse(json)).Text);
    }

    [Theory]
    [InlineData("a = ")]
    [InlineData("a = 1\na = 2")]
    [InlineData("a = 1\n[a.b]")]
    [InlineData("[a]\n[[a]]")]
    public void What_is_not_TOML_has_no_outline(string text) => Assert.Null(TomlOutline.Of(text));

    [Fact]
    public void Any_edits_of_any_example_read_back_as_they_were_meant_and_keep_its_comments()
    {
        var random = new Random(1);
        foreach (string example in Examples.Names.SelectMany(name => Enumerable.Repeat(Examples.Text(name), 25)))
        {
            TomlOutline outline = TomlOutline.Of(example)!;
            JsonNode meant = outline.Values.DeepClone();
            for (int edit = 0; edit < 12; edit++)
            {
                (KeyPath path, JsonNode? value) = Edit(meant, random.Next(1_000_000));
                Exception? refusal = Record.Exception(() => outline = TomlRewriter.Apply(outline, path, value));
                Assert.True(refusal is null, $"{string.Join('/', path.Steps)} = {value} in\n{outline.Text}");
            }

            // The scenarios' own reader is the judge.
            JsonNode read = TomlText.Json(TomlFile.Parse(outline.Text, "edited"));
            Assert.True(JsonNode.DeepEquals(Reparsed(meant), Reparsed(read)), outline.Text);
            Assert.All(example.Split('\n').Where(line => line.StartsWith('#')), line => Assert.Contains(line, outline.Text));
        }
    }

    // Changes, removes or adds a value, and gives the edit that should do the same to the text.
    private static (KeyPath Path, JsonNode? Value) Edit(JsonNode tree, int draw)
    {
        (KeyPath Path, JsonNode Node)[] nodes = [.. Nodes(tree, KeyPath.Top)];
        (KeyPath path, JsonNode node) = nodes[draw % nodes.Length];
        JsonNode?[] values = [null, draw, "a \"b\" # c", new JsonObject { ["x"] = 0.5 }, new JsonArray(1, 2)];
        JsonNode? value = values[draw / 1000 % values.Length];
        bool adds = node is not JsonValue && (path.Length == 0 || draw / 100 % 2 == 0);
        if (adds)
        {
            path = path.Then(node is JsonArray items ? items.Count : draw.ToString("'k'0", CultureInfo.InvariantCulture));
        }

        if (path.Last is int position)
        {
            // Items stay of one kind, and a list keeps its last.
            var list = (JsonArray)path.Parent.In(tree)!;
            bool removes = value is null && !adds && list.Count > 1;
            value = removes ? null : list.FirstOrDefault() is JsonObject ? new JsonObject { ["y"] = draw } : draw;
            list.RemoveRange(position, adds ? 0 : 1);
            if (value is not null)
            {
                list.Insert(position, value.DeepClone());
            }
        }
        else if (value is null)
        {
            path.Parent.In(tree)!.AsObject().Remove((string)path.Last);
        }
        else
        {
            path.Parent.In(tree)![(string)path.Last] = value.DeepClone();
        }

        return (path, value);
    }

    private static IEnumerable<(KeyPath, JsonNode)> Nodes(JsonNode node, KeyPath path) => (node switch
    {
        JsonObject table => table.SelectMany(entry => Nodes(entry.Value!, path.Then(entry.Key))),
        JsonArray list => list.SelectMany((item, position) => Nodes(item!, path.Then(position))),
        _ => [],
    }).Prepend((path, node));

    private static JsonNode Reparsed(JsonNode tree) => JsonNode.Parse(tree.ToJsonString())!;
}
