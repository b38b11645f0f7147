using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace Lazaret.Reports.Tests;

/// <summary>Lists in the manual that would otherwise fall behind what ships.</summary>
public class ManualTests
{
    [Fact]
    public void The_notices_name_every_package_that_the_tool_ships()
    {
        string[] named = [.. File.ReadLines(Path.Combine(Needs.Checkout, "THIRD-PARTY-NOTICES.md"))
            .Where(line => line.StartsWith("| ", StringComparison.Ordinal)).Skip(1)
            .SelectMany(line => line.Split('|')[1].Split(',', StringSplitOptions.TrimEntries))];
        JsonNode dependencies =
            JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Lazaret.Cli.deps.json")))!;

        IEnumerable<string> shipped = dependencies["libraries"]!.AsObject()
            .Where(library => $"{library.Value!["type"]}" == "package").Select(library => library.Key.Split('/')[0]);
        Assert.Equal(shipped.Order(), named.Order());
    }

    [Fact]
    public void The_stored_plotly_script_has_the_stated_checksum()
    {
        string folder = Path.Combine(Needs.Checkout, "src", "Lazaret.Reports", "Pages", "Plotly");
        using var script = new GZipStream(File.OpenRead(Path.Combine(folder, "plotly.min.js.gz")), CompressionMode.Decompress);

        string checksum = Convert.ToHexStringLower(SHA256.HashData(script));

        Assert.Contains($"`{checksum}`", File.ReadAllText(Path.Combine(folder, "README.md")));
    }

    [Fact]
    public void Every_example_is_described()
    {
        string pages = File.ReadAllText(Path.Combine(Needs.Checkout, "docs", "examples", "README.md"))
            + File.ReadAllText(Path.Combine(Needs.Checkout, "docs", "policies.md"));

        Assert.All(
            Directory.GetFiles(Path.Combine(Needs.Checkout, "examples"), "*.toml"),
            file => Assert.Contains($"`{Path.GetFileNameWithoutExtension(file)}`", pages));
    }
}
