namespace Lazaret.Cli.Tests.Calibration;

/// <summary>A calibration that takes a fraction of a second, in a scratch folder.</summary>
internal sealed class SmallTown : IDisposable
{
    public const string Rate = "transmission.site_rate_per_hour";

    private static readonly string Fixture =
        Path.Combine(Needs.Checkout, "tests", "Lazaret.Cli.Tests", "Calibration", "format-1");

    public SmallTown()
    {
        foreach (string file in Directory.GetFiles(Fixture))
        {
            File.Copy(file, Folder[Path.GetFileName(file)]);
        }
    }

    public TempFolder Folder { get; } = new();

    public string Scenario => Folder["town.toml"];

    public string Checkpoint => Folder["fit/.unfinished/checkpoints/calibration.jsonl"];

    public static string[] Sets(params string[] sets) => [.. sets.SelectMany(set => new[] { "--set", set })];

    /// <summary>The rows of a CSV file whose cells hold no commas, by column.</summary>
    public static Dictionary<string, string>[] Rows(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public ToolResult Calibrate(params string[] options) =>
        Tool.Run(["calibrate", Scenario, "--out", Folder["fit"], "--no-report", "--threads", "1", .. options]);

    /// <summary>A short search without a posterior, with these keys changed.</summary>
    public ToolResult Search(params string[] sets) =>
        Calibrate(["--overwrite", .. Sets(["calibration.posterior_rollouts=0", "calibration.fit_rollouts=20", .. sets])]);

    public void Replace(string text, string with)
    {
        Assert.Contains(text, File.ReadAllText(Scenario));
        File.WriteAllText(Scenario, File.ReadAllText(Scenario).Replace(text, with));
    }

    public string Text(string name) => File.ReadAllText(Folder[$"fit/{name}"]);

    public string[] Texts(string table, string column) => [.. Rows(Folder[$"fit/{table}.csv"]).Select(row => row[column])];

    public double[] Numbers(string table, string column) => [.. Texts(table, column).Select(cell => double.Parse(cell, null))];

    public void Dispose() => Folder.Dispose();
}
