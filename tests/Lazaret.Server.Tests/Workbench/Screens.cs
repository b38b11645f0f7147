using Microsoft.Playwright;

namespace Lazaret.Server.Tests.Workbench;

/// <summary>What a user does on the workbench's screens, by the names that they see.</summary>
internal static class Screens
{
    public static ILocator Button(this IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public static ILocator Box(this IPage page, string name) =>
        page.GetByRole(AriaRole.Textbox, new() { Name = name, Exact = true });

    public static ILocator Menu(this IPage page, string name) =>
        page.GetByRole(AriaRole.Combobox, new() { Name = name, Exact = true });

    /// <summary>Waits until every change is saved and previewed, and gives the scenario's text if there is one.</summary>
    public static async Task<string> SettledAsync(this IPage page)
    {
        await page.WaitForSelectorAsync("body:has(#saved:text-is('Saved')) #preview[aria-busy=false]");
        return await page.EvaluateAsync<string>("document.getElementById('toml')?.value ?? ''");
    }

    /// <summary>Waits for a run's report to be drawn, and gives its finding and the command that repeats it.</summary>
    public static async Task<(string Finding, string Command)> ReportAsync(this IPage page)
    {
        IFrameLocator report = page.FrameLocator("iframe");
        await report.Locator("body[data-drawn]").WaitForAsync();
        await page.GetByText("the command that repeats this run").ClickAsync();
        return (await report.Locator(".finding").First.InnerTextAsync(), await page.InnerTextAsync("#command"));
    }
}
