using System.Diagnostics;

namespace Lazaret.Validation.Tests;

/// <summary>The command itself, at its small sizes.</summary>
public sealed class SmallRunTests(ITestOutputHelper output) : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // A study fails unless it fills just the blocks that its page has for it.
    [Fact]
    public async Task Every_study_fills_its_blocks_and_gives_the_same_bytes_from_the_cache()
    {
        Needs.Shared("data");
        Dictionary<string, string> committed = Pages(Needs.Checkout);

        await Succeeds("cache");
        Dictionary<string, string> first = Pages(folder["cache/small"]);
        string again = await Succeeds("cache", "--threads", "1");

        Assert.Equal(committed.Keys.Order(), first.Keys.Order());
        Assert.Equal(first, Pages(folder["cache/small"]));
        Assert.Equal(Study.All.Length, again.Split("  0 computed").Length - 1);
        Assert.Equal(committed, Pages(Needs.Checkout));
    }

    [Fact]
    public async Task A_killed_run_goes_on_to_the_same_bytes_on_other_threads()
    {
        Needs.Shared("data");
        string[] studies = ["optimizer", "recorded-visits"];
        await Succeeds("whole", [.. studies, "--threads", "2"]);

        using (Process killed = Start("killed", [.. studies, "--threads", "1"]))
        {
            while (!Directory.Exists(folder["killed/small/recorded-visits"]) && !killed.HasExited)
            {
                await Task.Delay(10);
            }

            killed.Kill();
            await killed.WaitForExitAsync();
        }

        Assert.Contains("0 computed, 4 from the cache", await Succeeds("killed", [.. studies, "--threads", "1"]));
        Assert.Equal(Pages(folder["whole/small"]), Pages(folder["killed/small"]));
        Assert.Contains("4 computed, 0 from the cache", await Succeeds("killed", "optimizer", "--fresh"));
    }

    private static Dictionary<string, string> Pages(string root) =>
        Directory.GetFiles(Path.Combine(root, "docs", "validation"), "*", SearchOption.AllDirectories)
            .Append(Path.Combine(root, "docs", "validation.md"))
            .ToDictionary(file => Path.GetRelativePath(root, file), File.ReadAllText);

    private Process Start(string cache, string[] arguments) => Process.Start(
        new ProcessStartInfo("dotnet", [typeof(Study).Assembly.Location, .. arguments, "--small", "--cache", folder[cache]])
        {
            WorkingDirectory = Needs.Checkout,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

    private async Task<string> Succeeds(string cache, params string[] arguments)
    {
        using Process process = Start(cache, arguments);
        string[] printed = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        output.WriteLine(printed[0]);
        Assert.True(process.ExitCode == 0, printed[1]);
        return printed[0];
    }
}
