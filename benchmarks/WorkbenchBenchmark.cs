using System.Globalization;
using Lazaret.Server.Hosting;
using Lazaret.Server.Workbench;
using Lazaret.Workflows;
using Microsoft.Playwright;

namespace Lazaret.Benchmarks;

/// <summary>Changes the workbench's town of 20,000 in a browser, and times each from its input to the new curves.</summary>
internal sealed class WorkbenchBenchmark : IBenchmark, IProgressSink
{
    private const int ChangesBetweenWeighings = 40;

    // Types into a field, and resolves with the milliseconds until the chart has been drawn again.
    private const string TimedChange = """
        ([id, value]) => new Promise(resolve => {
          const start = performance.now();
          const watcher = new MutationObserver(() => {
            watcher.disconnect();
            requestAnimationFrame(() => resolve(performance.now() - start));
          });
          watcher.observe(document.querySelector(".plot"), { attributeFilter: ["data-drawn"] });
          Object.assign(document.getElementById(id), { value }).dispatchEvent(new Event("input"));
        })
        """;

    // No value comes twice, so no change finds its answer waiting.
    private static readonly (string Name, string Field, Func<int, double> Value)[] Kinds =
    [
        ("one arm's measure", "key/arms/2/measures/0/by", change => 0.2 + (change / 1000.0)),
        ("the first cases", "basic/seeds/exposed", change => 11 + (change / 4)),
        ("R0", "basic/r0", change => 2.2 + (change / 400.0)),
        ("the size", "basic/population", change => 20_001 + change),
    ];

    public string Name => "workbench";

    public string Description =>
        "The preview's delay over 200 changes, in chromium. The targets are 1 s on two cores, and flat memory.";

    public void Run(string[] arguments) =>
        RunAsync(arguments is [var count] ? int.Parse(count, CultureInfo.InvariantCulture) : 200).GetAwaiter().GetResult();

    private static async Task<IBrowser> LaunchAsync(IPlaywright playwright) => await playwright.Chromium.LaunchAsync(new()
    {
        ExecutablePath = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium"))
            .First(File.Exists),
        Args = ["--disable-gpu", "--js-flags=--expose-gc", "--enable-precise-memory-info"],
    });

    private static async Task WeighAsync(IPage page, int changes)
    {
        double process = Environment.WorkingSet / 1e6;
        double heap = GC.GetTotalMemory(forceFullCollection: true) / 1e6;
        double scripts = await page.EvaluateAsync<double>("() => (gc(), performance.memory.usedJSHeapSize / 1e6)");
        Console.WriteLine(
            $"after {changes,3} changes: server {process,4:0} MB, of which alive {heap,5:0.0}; page {scripts,5:0.0} MB");
    }

    private static async Task MeasureAsync(IPage page, int changes)
    {
        List<(int Kind, double Seconds, double Processor)> times = [];
        for (int change = 0; change < changes; change++)
        {
            (_, string field, Func<int, double> value) = Kinds[change % Kinds.Length];
            TimeSpan before = Environment.CpuUsage.TotalTime;
            string[] input = [field, value(change).ToString("0.####", CultureInfo.InvariantCulture)];
            double milliseconds = await page.EvaluateAsync<double>(TimedChange, input);
            times.Add((change % Kinds.Length, milliseconds / 1000, (Environment.CpuUsage.TotalTime - before).TotalSeconds));
            if ((change + 1) % ChangesBetweenWeighings == 0)
            {
                await WeighAsync(page, change + 1);
            }
        }

        Console.WriteLine($"{"a change of",-20} median   95%   most   the server's processor time");
        foreach (var kind in times.GroupBy(time => time.Kind))
        {
            double[] seconds = [.. kind.Select(time => time.Seconds).Order()];
            Console.WriteLine($"{Kinds[kind.Key].Name,-20} {seconds[seconds.Length / 2],4:0.00} s  "
                + $"{seconds[seconds.Length * 95 / 100]:0.00}  {seconds[^1],5:0.00}   "
                + $"{kind.Average(time => time.Processor):0.00} s");
        }
    }

    private async Task RunAsync(int changes)
    {
        string scratch = Directory.CreateTempSubdirectory("lazaret-").FullName;
        using var stop = new CancellationTokenSource();
        var address = new TaskCompletionSource<Uri>(TaskCreationOptions.RunContinuationsAsynchronously);
        Task server = WorkbenchServer.RunAsync(scratch, 0, this, (home, _) => address.SetResult(home), stop.Token);
        using (IPlaywright playwright = await Playwright.CreateAsync())
        {
            await using IBrowser browser = await LaunchAsync(playwright);
            IPage page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1440, Height = 900 } });
            page.SetDefaultTimeout(180_000);
            await page.GotoAsync($"{await address.Task}#/town");
            await page.WaitForSelectorAsync(".plot[data-drawn]");
            await page.ClickAsync("[id='key/arms/2/measures/0:fold']");
            await MeasureAsync(page, changes);
        }

        await stop.CancelAsync();
        await server;
        var request = new RunRequest { Scenario = Input.FromText("town", Resources.Text("examples/town.toml")), Rollouts = 4 };
        double run = Timing.ProcessorSeconds(() => RunJob.Run(request with { Out = Path.Combine(scratch, "run") }));
        Console.WriteLine($"baseline: a run of the same 12 rollouts, with its files, takes {run:0.00} s of processor time");
        Directory.Delete(scratch, recursive: true);
    }
}
