using Microsoft.Playwright;

namespace Lazaret.Server.Tests.Workbench;

/// <summary>Each question from the first page to its report, whose tables must be those of the command line.</summary>
public sealed class QuestionTests : RunningWorkbench
{
    [Fact]
    public async Task Policies_in_a_town()
    {
        IPage page = await AskAsync("Compare policies in a town");
        await page.Box("Size").FillAsync("2,000");
        await page.Menu("Country").SelectOptionAsync("Kenya");
        await SetRolloutsAsync(page, "3");
        await page.WaitForSelectorAsync(".plot[data-drawn]");
        await page.Button("Run in full").ClickAsync();

        (string finding, string command) = await page.ReportAsync();

        Assert.Contains("testing only", finding);
        Assert.Contains("country = \"KE\"\ndisease = \"sars-cov-2\"\npopulation = 2000\n",
            File.ReadAllText(At("results/town/inputs/town.toml")));
        AssertRepeats("town", command);
    }

    [Fact]
    public async Task An_outbreak_in_a_care_home()
    {
        IPage page = await AskAsync("An outbreak in a school or care home");
        await page.Button("A care home").ClickAsync();
        await page.Box("Residents").FillAsync("40");
        await SetRolloutsAsync(page, "20");
        await page.Button("Run in full").ClickAsync();

        (string finding, string command) = await page.ReportAsync();

        Assert.Contains("symptoms only", finding);
        AssertRepeats("care-home", command);
    }

    [Fact]
    public async Task A_forecast_of_the_example()
    {
        IPage page = await AskAsync("Forecast my counts");
        await page.Button("Try an example").ClickAsync();
        await page.GetByText("10 weekly counts from 11 October 2025 to 13 December 2025, 212 in all.").WaitForAsync();
        await page.Button("Forecast").ClickAsync();

        (string finding, string command) = await page.ReportAsync();

        Assert.Contains("94 in the week to 13 December 2025", finding);
        AssertRepeats("influenza-admissions", command);
    }

    [Fact]
    public async Task Scores_of_contacts_which_can_be_reopened_and_downloaded()
    {
        IPage page = await AskAsync("Score my contacts");
        await page.Button("Try an example").ClickAsync();
        await page.GetByText("17.4 hours of contact on 7 days").WaitForAsync();
        await page.Menu("Disease").SelectOptionAsync("Influenza");
        await page.Button("Score everyone").ClickAsync();
        await page.WaitForSelectorAsync("iframe");
        await page.ClickAsync("nav >> text=Runs");
        await page.ClickAsync(".runs >> text=ward");

        (_, string command) = await page.ReportAsync();
        IDownload download = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("text=risk.csv"));

        Assert.Contains("--set disease=influenza", command);
        Assert.Equal(File.ReadAllText(At("results/ward/risk.csv")), File.ReadAllText(await download.PathAsync()));
        AssertRepeats("ward", command);
    }

    [Fact]
    public async Task An_ambiguous_file_is_settled_from_menus_and_takes_nothing_over_from_the_example()
    {
        IEnumerable<string> rows =
            Enumerable.Range(1, 12).Select(day => $"{day:00}/02/2021,BE,{1 + (day % 3)}\\n{day:00}/02/2021,<b>JU,{day % 2}");
        IPage page = await AskAsync("Forecast my counts");
        await page.Button("Try an example").ClickAsync();
        await page.WaitForSelectorAsync(".plot[data-drawn]");
        IJSHandle dragged = await page.EvaluateHandleAsync($$"""
            const dragged = new DataTransfer();
            dragged.items.add(new File(["date,canton,new_cases\n{{string.Join("\\n", rows)}}"], "mine.csv"));
            dragged
            """);

        await page.DispatchEventAsync("#drop-cases", "drop", new { dataTransfer = dragged });
        await page.Locator(".issue").GetByLabel("Order in dates").SelectOptionAsync("day-first");
        await page.Locator(".issue").GetByLabel("Rows to read, by canton").SelectOptionAsync("<b>JU");
        await page.GetByText("12 counts from 1 February 2021 to 12 February 2021, 6 in all.").WaitForAsync();
        await page.Menu("Rows to read, by canton").SelectOptionAsync("BE");
        await page.GetByText("24 in all.").WaitForAsync();
        await page.Menu("Disease").SelectOptionAsync("Measles");
        await page.Button("Forecast").ClickAsync();

        Assert.Contains("Give the number of people", await page.InnerTextAsync(".field:has(#option-population) .mistake"));
    }

    private static async Task SetRolloutsAsync(IPage page, string rollouts)
    {
        await page.GetByRole(AriaRole.Searchbox).FillAsync("rollouts");
        await page.Box("Rollouts").FillAsync(rollouts);
        await page.SettledAsync();
    }

    private async Task<IPage> AskAsync(string question)
    {
        IPage page = await OpenAsync();
        await page.GetByRole(AriaRole.Link, new() { Name = question }).ClickAsync();
        return page;
    }
}
