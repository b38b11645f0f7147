using Lazaret.Formats.Risk;
using Lazaret.Reports.Charts;
using Lazaret.Reports.Pages;

namespace Lazaret.Reports.Risk;

/// <summary>The page of <c>lazaret risk</c>: the highest scores with their reasons, and how risk is spread.</summary>
internal sealed class RiskReport : IReport
{
    private const int MostListed = 200, CurvePoints = 200;

    private static readonly (double From, string Name)[] Bands =
    [
        (0.5, "50% or more"), (0.2, "20 to 50%"), (0.05, "5 to 20%"), (0.01, "1 to 5%"), (0.001, "0.1 to 1%"), (0, "Below 0.1%"),
    ];

    public string Kind => RiskResults.Kind;

    public ReportPage Build(ResultFiles files)
    {
        string method = files.Text("method") ?? throw files.Damaged("method");
        string asOf = files.Text("as_of") ?? throw files.Damaged("as_of");
        bool isFlag = method is "test-only" or "tracing";
        bool isChance = method is "sampling" or "message-passing" or "ensemble-kalman";
        double[] risks = Risks(files);
        double threshold = files.Number("threshold");
        int flagged = risks.Count(risk => risk > threshold);
        string verdict = isFlag
            ? $"{(flagged == 1 ? "is" : "are")} flagged."
            : $"{(flagged == 1 ? "has" : "have")} a score above {Words.Percent(threshold)}.";
        string expectation = isChance ? $" The model expects {Words.Number(Math.Round(risks.Sum(), 1))} to be infectious." : "";
        string assumptions = method == "sampling"
            ? "under an assumed course of disease, by default that of a respiratory infection"
            : "under assumed rates, by default those of COVID-19 in 2020";
        var page = new ReportPage("Individual risk")
        {
            Subtitle = $"Scored by {method} as of {asOf}, with a window of {Words.Count(files.Number("window_days"), "day")}",
            Finding = $"Of {Words.People(risks.Length)}, {Words.Number(flagged)} {verdict}{expectation}",
            Caution = $"A score is an estimate from recorded contacts and results {assumptions}. "
                + "It is not a diagnosis, and a low score does not rule out infection. "
                + "This page names people with their results and contacts, so handle it as personal health data.",
        };
        page.Notes.AddRange(files.Texts("warnings"));
        string period = $"over {Words.Count(files.Number("evidence.days"), "day")}";
        page.KeyFigures.AddRange(
        [
            new KeyFigure("People", Words.Number(risks.Length)),
            new KeyFigure("Contacts", Words.Number(files.Number("evidence.contacts")), period),
            new KeyFigure("Observations", Words.Number(files.Number("evidence.observations"))),
            new KeyFigure("Known cases", Words.Number(files.Number("evidence.cases")), "a positive test or an admission"),
        ]);
        page.Section("Highest scores", Meaning(method)).Table(
            ["Rank", "Score", "Person, and the main reasons"],
            files.Read("reasons").GroupBy("rank").Take(MostListed).Select(person => (string[])
            [
                person.Key,
                isFlag ? Words.Number(person.Rows.Numbers("risk")[0]) : Words.Percent(person.Rows.Numbers("risk")[0]),
                string.Join('\n', [person.Rows.Texts("person")[0], .. person.Rows.Texts("reason")]),
            ]),
            "Everyone's score is in risk.csv, and these reasons are in reasons.csv.");
        OutbreakSections.AddTo(page, files);
        if (!isFlag && risks.Sum() > 0)
        {
            AddSpread(page, risks, isChance);
        }

        page.Section("Settings")
            .Listing("All settings, those of other methods included", SettingsText.Lines(files.Find("settings")));
        return page;
    }

    private static double[] Risks(ResultFiles files)
    {
        using ResultScanner rows = files.Scan("risk");
        List<double> risks = [];
        for (int column = rows.Column("risk"); rows.Next();)
        {
            risks.Add(rows.Number(column));
        }

        return [.. risks.Where(double.IsFinite).OrderDescending()];
    }

    private static string Meaning(string method) => method switch
    {
        "test-only" => "A score of 1 marks a recent positive test.",
        "tracing" => "A score of 1 marks a recent positive test, and 0.5 a long enough contact with someone who had one.",
        "exposure" =>
            "The score is the chance of having been exposed by people who tested positive; they themselves score 100%.",
        "ilm" =>
            "The score is the chance of recent infection by known cases, revised by symptoms; the cases themselves score 100%.",
        _ => "The score is the chance of being infectious outside hospital. Someone infected in the last few days may not be "
            + "yet: see the column “exposed” of risk.csv.",
    };

    private static void AddSpread(ReportPage page, double[] risks, bool isChance)
    {
        double total = 0;
        double[] soFar = [0, .. risks.Select(risk => total += risk)];
        int[] counts = [.. Enumerable.Range(0, CurvePoints + 1)
            .Select(i => (int)Math.Round(risks.Length * Math.Pow((double)i / CurvePoints, 2)))
            .Distinct()];
        ILookup<string, double> byBand = risks.ToLookup(risk => Bands.First(band => risk >= band.From || band.From == 0).Name);
        string reached = isChance ? "Share of the expected infectious" : "Share of all scores";
        var people = new Bars("People", [.. Bands.Select(band => (double)byBand[band.Name].Count())]);
        double[] followedUp = [.. counts.Select(count => (double)count)];
        double[] sharesReached = [.. counts.Select(count => soFar[count] / total)];
        page.Section("How risk is spread")
            .Add(new BarChart("People by score", [.. Bands.Select(band => band.Name)], Axis.Counts("People"), [people]))
            .Add(new LineChart(
                "What following up the highest scores would reach",
                Axis.Counts("People followed up, highest first"),
                new Axis(reached) { Percent = true, Range = (0, 1.02) },
                [new("Reached", followedUp, sharesReached)]));
    }
}
