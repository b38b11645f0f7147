using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Lazaret.Server.Tests.Service;

public sealed class PageTests
{
    private const string Script = "<script>", Image = "<img src=x onerror=alert(1)>";

    private readonly ConcurrentQueue<string> faults = new();

    [Fact]
    public async Task The_operator_signs_in_enters_a_result_scores_and_sees_whom_to_test_and_why()
    {
        await using TestService service = await StartWard();
        IPage page = await Chromium.OpenTab(faults, service.Address);
        await page.GotoAsync($"{service.Address}");
        await SignIn(page, "wrong");
        await Shows(page, "#trouble", "does not open this page");
        await SignIn(page, service.Token!);
        await Shows(page, "#finding", "Nobody has been scored yet");

        await page.FillAsync("#result [name=person]", Image);
        await page.FillAsync("#result [name=time]", "yesterday");
        await page.SelectOptionAsync("#result [name=result]", "positive");
        await page.ClickAsync("#result button");
        await Shows(page, "#result output", "Write a timestamp");
        await page.FillAsync("#result [name=time]", "2020-03-04");
        await page.ClickAsync("#result button");
        await Shows(page, "#result output", $"Saved for {Image}");
        await page.ClickAsync("#score button");
        await Shows(page, "#finding", Script);

        await Shows(page, "#to-test", $"10 hours with {Image} (positive test on 2020-03-04)");
        await Shows(page, "#cases", Image);
        Assert.Equal(7, await page.Locator("#infectious circle").CountAsync());
        Assert.Equal(14, await page.Locator("#tests rect").CountAsync());
        await AssertClean(page, 1280, 360);
        await page.ClickAsync("#sign-out");
        await page.WaitForSelectorAsync("#sign-in:visible");
        Assert.DoesNotContain("nurse", await page.ContentAsync());
    }

    [Fact]
    public async Task A_person_follows_the_operators_link_sees_their_own_risk_and_reports_symptoms()
    {
        await using TestService service = await StartWard();
        await service.Score();
        IPage page = await Chromium.OpenTab(faults, service.Address);
        await page.GotoAsync($"{service.Address}#token={service.Token}");
        await page.FillAsync("#invite [name=person]", Script);
        await page.ClickAsync("#invite button");
        await Shows(page, "#invite output", "/me#token=");
        double before = (double)(await service.RiskOf(Script)).Json["risk"]!;

        await page.GotoAsync(await page.InnerTextAsync("#invite output"));
        await Shows(page, "#subtitle", $"{Script} · as of 2020-03-08");
        await page.CheckAsync("[value=smell_loss]");
        await page.CheckAsync("[value=cough]");
        await page.ClickAsync("#symptoms button");
        await Shows(page, "#symptoms output", "You reported symptoms");

        // The report belongs to the replay's day, and not to today.
        Assert.Equal("2020-03-08", (string?)(await service.Score())["as_of"]);
        Assert.True((double)(await service.RiskOf(Script)).Json["risk"]! > before);
        await page.ReloadAsync();
        await Shows(page, "#level", (string)(await service.RiskOf(Script)).Json["level"]!);
        Assert.DoesNotContain("token", page.Url);
        Assert.DoesNotMatch("nurse|onerror|positive", await page.InnerTextAsync("body"));
        await AssertClean(page, 360);
    }

    private static async Task<TestService> StartWard()
    {
        _ = Chromium.Program;
        TestService service = await TestService.Start(
            StoreKind.Sqlite, request => request with { Scoring = new() { Set = ["risk.sampling.sweeps=500"] } });
        await service.AddWard();
        await service.Add("contacts", $"start,hours,a,b\n2020-03-04 08:00,10,{Script},{Image}\n");
        return service;
    }

    private static async Task SignIn(IPage page, string token)
    {
        await page.FillAsync("#sign-in input", token);
        await page.ClickAsync("#sign-in button");
    }

    private static Task Shows(IPage page, string selector, string text) =>
        Assertions.Expect(page.Locator(selector)).ToContainTextAsync(text, new() { Timeout = 120_000 });

    private async Task AssertClean(IPage page, params int[] widths)
    {
        foreach (int width in widths)
        {
            await page.SetViewportSizeAsync(width, 800);
            Assert.InRange(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, width);
        }

        Assert.Equal(0, await page.Locator("body script, body img").CountAsync());

        // The browser logs each refusal that a page then explains.
        Assert.DoesNotContain(faults, fault => !fault.Contains("responded with a status of 40", StringComparison.Ordinal));
    }
}
