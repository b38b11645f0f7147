using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Lazaret.Reports.Tests;

/// <summary>What a reader sees of a report.</summary>
/// <param name="Text">The visible text, that of the charts included.</param>
/// <param name="Charts">The titles of the charts, all of which were drawn.</param>
internal sealed record SeenPage(string Text, IReadOnlyList<string> Charts);

/// <summary>Opens reports in the chromium on the PATH, with no network.</summary>
internal static class Browser
{
    private const string DrawnMarks =
        ".scatterlayer .js-line, .scatterlayer .point, .barlayer .point, .heatmaplayer image, .contourlayer path";

    private const string EmptyCharts = """
        marks => [...document.querySelectorAll("figure")]
            .filter(figure => !figure.querySelector(marks)).map(figure => figure.querySelector("h3").textContent)
        """;

    private static readonly ConcurrentQueue<string> Faults = new();

    // Opening a tab takes seconds, so all tests take turns with one.
    private static readonly Lazy<Task<IPage>> Tab = new(() => Chromium.OpenTab(Faults));
    private static readonly SemaphoreSlim Turn = new(1);

    /// <summary>
    /// Opens a page and asserts that it asks for nothing, logs no error, opens no dialog, fits the width and draws
    /// every chart. <paramref name="then"/> may go on to use it.
    /// </summary>
    public static async Task<SeenPage> Check(string path, int width = 1200, Func<IPage, Task>? then = null)
    {
        _ = Chromium.Program;
        IPage page = await Tab.Value;
        await Turn.WaitAsync();
        try
        {
            Faults.Clear();
            await page.SetViewportSizeAsync(width, 900);
            await page.GotoAsync(new Uri(path).AbsoluteUri);
            Assert.Empty(Faults);
            await page.WaitForSelectorAsync("body[data-drawn]");
            Assert.Empty(await page.EvaluateAsync<string[]>(EmptyCharts, DrawnMarks));
            Assert.InRange(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, width);
            var seen = new SeenPage(await page.InnerTextAsync("body"), await page.Locator("figure h3").AllTextContentsAsync());
            await (then?.Invoke(page) ?? Task.CompletedTask);
            Assert.Empty(Faults);
            return seen;
        }
        finally
        {
            Turn.Release();
        }
    }
}
