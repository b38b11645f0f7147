using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace Lazaret.Server.Tests.Workbench;

public sealed class EditorTests : RunningWorkbench
{
    private const string Town = """
        # Mine.
        population = 300 # small
        disease = "measles"
        days = 40
        rollouts = 2
        seeds.exposed = 5

        [[arms]]
        name = "a"
        "seeds.exposed" = 6 # no field has this name

        [[arms]]
        name = "b"
        measures = [{ kind = "reduce-visits", by = 0.4, from = 10, to = 2020-03-21 }]

        """;

    [Fact]
    public async Task The_form_and_the_text_follow_each_other_and_the_curves_both()
    {
        IPage page = await EditAsync();
        string curves = await CurvesAsync(page);

        await page.GetByRole(AriaRole.Slider, new() { Name = "First day of Go out less" }).PressAsync("ArrowLeft");
        await page.Keyboard.PressAsync("Tab");
        await page.Keyboard.PressAsync("PageUp");
        await page.GetByRole(AriaRole.Searchbox).FillAsync("disease name");
        await page.Box("Disease › Name").FillAsync("mine");
        await page.Box("Size").ClearAsync();
        await page.Keyboard.TypeAsync("400");
        string edited = Town.Replace("300", "400")
            .Replace("from = 10, to = 2020-03-21", "from = 9, to = 2020-03-28")
            .Replace("\"measles\"", "{ preset = \"measles\", name = \"mine\" }");
        Assert.Equal(edited, await page.SettledAsync());
        Assert.NotEqual(curves, await CurvesAsync(page));

        await page.Locator("#toml").FillAsync(Town);
        await page.SettledAsync();
        Assert.Equal(("300", curves), (await page.Box("Size").InputValueAsync(), await CurvesAsync(page)));

        await page.Button("Undo").ClickAsync();
        Assert.Equal(edited, await page.SettledAsync());

        await page.Locator(".span").ScrollIntoViewIfNeededAsync();
        LocatorBoundingBoxResult track = (await page.Locator(".track").BoundingBoxAsync())!;
        await page.Mouse.MoveAsync(track.X + (track.Width * 0.5f), track.Y + 9);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(track.X + (track.Width * 0.6f), track.Y + 9, new() { Steps = 4 });
        await page.Mouse.UpAsync();
        Assert.Contains("from = 13, to = 2020-04-01", await page.SettledAsync());

        await page.Box("Length").ClearAsync();
        await page.Keyboard.PressAsync("Tab");
        Assert.DoesNotContain("days", await page.SettledAsync());
    }

    [Fact]
    public async Task A_mistake_shows_at_its_field_and_line_and_the_keyboard_leads_there()
    {
        IPage page = await EditAsync(Town.Replace("0.4", "40"));

        await page.Button("Go to the field").PressAsync("Enter");

        Assert.Contains("reduce-visits", await page.InnerTextAsync(".lines .wrong"));
        Assert.Contains("For 40%, write 0.4.", await page.InnerTextAsync(".field:has(:focus) .mistake"));
        await page.Keyboard.PressAsync("Control+a");
        await page.Keyboard.TypeAsync("40%");
        Assert.Equal(Town, await page.SettledAsync());
        Assert.Equal(0, await page.Locator(".mistake, .issue.error").CountAsync());
    }

    [Fact]
    public async Task Every_policy_on_offer_can_be_added_as_it_is()
    {
        IPage page = await EditAsync("population = 600\ncountry = 'CH'\nr0 = 2\ndays = 10\nrollouts = 1\nseeds.exposed = 5\n");
        await page.Button("+ Add an arm").ClickAsync();
        ILocator arm = page.GetByRole(AriaRole.Region, new() { Name = "Arm 2" });

        IReadOnlyList<string> offered = await arm.Locator(".actions b").AllTextContentsAsync();
        foreach (string policy in offered)
        {
            await arm.GetByRole(AriaRole.Button, new() { Name = "+ Add a policy" }).PressAsync("Enter");
            await arm.Locator($".actions button:has(b:text-is('{policy}'))").PressAsync("Enter");
            await arm.Locator($".fold-head button:focus b:text-is('{policy}')").WaitForAsync();
        }

        await page.SettledAsync();
        Assert.InRange(offered.Count, 14, 99);
        Assert.Empty(await page.Locator(".issue.error").AllInnerTextsAsync());
    }

    [Fact]
    public async Task A_new_key_of_the_schema_gets_its_field_and_every_table_opens()
    {
        IPage page = await EditAsync();
        JsonNode catalogue = await GetAsync("catalogue");
        catalogue["schema"]!["definitions"]!["Season"]!["properties"]!["lag_days"] =
            new JsonObject { ["description"] = "Something new.", ["type"] = "number", ["default"] = 3.5 };
        await page.RouteAsync("**/api/catalogue", route => route.FulfillAsync(new() { Body = catalogue.ToJsonString() }));
        await page.ReloadAsync();
        await page.GetByRole(AriaRole.Searchbox).FillAsync("something new");

        Assert.Equal("Season › LagdaysSomething new. Default: 3.5.", await page.TextContentAsync(".field:has([id$=lag_days])"));

        await page.GetByRole(AriaRole.Searchbox).FillAsync("");
        string[] unlabelled = await page.EvaluateAsync<string[]>("""
            async () => {
              for (let closed; (closed = [...document.querySelectorAll(".fold-head [aria-expanded=false]")]).length > 0;) {
                closed.forEach(button => button.click());
                await new Promise(setTimeout);
              }
              const controls = [...document.querySelectorAll("input, select, textarea")];
              const isNamed = control => control.labels.length > 0 || control.matches("[aria-label], [aria-labelledby]");
              return controls.filter(
                  control => !isNamed(control) || (control.id && document.getElementById(control.id) !== control))
                .map(control => control.outerHTML);
            }
            """);
        Assert.Empty(unlabelled);
        Assert.Equal(1, await page.Locator("[id='key/arms/1/disease/latent/mean_days']").CountAsync());
    }

    [Fact]
    public async Task Neither_a_reload_nor_a_restart_loses_an_edit()
    {
        IPage page = await EditAsync();
        string key = Key;

        await page.Box("Length").FillAsync("33");
        await page.ReloadAsync();
        await page.Box("First cases").FillAsync("7");
        string edited = await page.SettledAsync();
        await RestartAsync();

        Assert.NotEqual(key, Key);
        Assert.Equal(Town.Replace("days = 40", "days = 33").Replace("exposed = 5", "exposed = 7"), edited);
        Assert.Equal(edited, await (await OpenAsync("#/town")).SettledAsync());
    }

    [Fact]
    public async Task Names_stay_text_from_the_form_to_the_report()
    {
        const string Name = "<img src=x onerror=alert(1)>\"&amp;<a href='x'>b</a>";
        IPage page = await EditAsync();
        await page.Box("Name of arm 2").FillAsync(Name);
        await page.Box("Name").FillAsync(Name);
        await page.SettledAsync();
        await page.WaitForSelectorAsync(".plot[data-drawn]");
        await page.EvaluateAsync("Plotly.Fx.hover(document.querySelector('.plot'), { xval: Date.parse('2020-03-20') })");

        await page.WaitForSelectorAsync(".hoverlayer text:has-text('<img src=x')");
        Assert.Equal(Name, await page.Locator(".totals td:first-child").Last.InnerTextAsync());
        Assert.Equal(Name, await page.InnerTextAsync(".lane h3"));

        await page.Button("Run in full").ClickAsync();
        await page.ReportAsync();
        await page.ClickAsync("nav >> text=Runs");
        Assert.Equal($"a · {Name}", await page.InnerTextAsync(".runs small"));
    }

    [Fact]
    public async Task A_run_shows_its_progress_after_a_reload_and_can_be_cancelled()
    {
        IPage page = await EditAsync(Town.Replace("rollouts = 2", "rollouts = 500_000"));
        await page.Button("Run in full").ClickAsync();
        await page.WaitForSelectorAsync("progress");
        await page.ReloadAsync();
        await page.GetByText("of 1,000,000 rollouts").WaitForAsync();

        await page.Button("Cancel the run").ClickAsync();

        await page.GetByText("The run was cancelled").WaitForAsync();
        await page.Box("Size").WaitForAsync();
        Assert.Empty(Directory.GetFileSystemEntries(At("results")));
    }

    [Fact]
    public async Task No_screen_is_wider_than_a_tablet()
    {
        IPage page = await EditAsync();
        await page.SetViewportSizeAsync(768, 1024);
        foreach (string screen in (string[])["#/town", "#/forecast", "#/risk", "#/runs", "#/"])
        {
            await page.GotoAsync($"{Home}{screen}");
            await page.ReloadAsync();
            await page.WaitForSelectorAsync("h1");

            Assert.Equal(
                0, await page.EvaluateAsync<int>("document.documentElement.scrollWidth - document.documentElement.clientWidth"));
        }
    }

    private static async Task<string> CurvesAsync(IPage page)
    {
        await page.WaitForSelectorAsync(".plot[data-drawn]");
        return await page.EvaluateAsync<string>("JSON.stringify(document.querySelector('.plot').data.map(trace => trace.y))");
    }

    private async Task<IPage> EditAsync(string toml = Town)
    {
        await SendAsync(HttpMethod.Put, "drafts/town", new { draft = new { name = "town", toml }, edits = Array.Empty<int>() });
        IPage page = await OpenAsync("#/town");
        await page.SettledAsync();
        return page;
    }
}
