using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Lazaret.Tests.Support;

/// <summary>The chromium on the PATH. Starting it takes seconds, so all tests share one, which ends with their process.</summary>
internal static class Chromium
{
    private static readonly Lazy<Task<IBrowser>> Running = new(Launch);

    public static string Program => Needs.Program("chromium", "chromium-browser", "google-chrome");

    /// <summary>Opens a tab with cookies and storage of its own.</summary>
    /// <param name="faults">Gets each error that the page logs or throws, each dialog, and each request to another site.</param>
    /// <param name="server">The one site that the page may ask. Without one, the tab is offline.</param>
    public static async Task<IPage> OpenTab(ConcurrentQueue<string> faults, Uri? server = null)
    {
        _ = Program;
        IPage page = await (await Running.Value).NewPageAsync(new() { Offline = server is null });
        page.SetDefaultTimeout(180_000);
        page.Console += (_, message) => Fault(message.Type == "error", message.Text);
        page.PageError += (_, error) => Fault(true, error);
        page.Request += (_, request) => Fault(IsElsewhere(request.Url), $"Asked for {request.Url}");
        page.Dialog += async (_, dialog) =>
        {
            Fault(true, $"Opened the dialog '{dialog.Message}'");
            await dialog.DismissAsync();
        };
        return page;

        bool IsElsewhere(string url) =>
            url.StartsWith("http", StringComparison.Ordinal) && new Uri(url).Authority != server?.Authority;

        void Fault(bool happened, string what)
        {
            if (happened)
            {
                faults.Enqueue(what);
            }
        }
    }

    private static async Task<IBrowser> Launch() => await (await Playwright.CreateAsync()).Chromium.LaunchAsync(
        new() { ExecutablePath = Program, Args = ["--disable-gpu", "--disable-quic"], Timeout = 180_000 });
}
