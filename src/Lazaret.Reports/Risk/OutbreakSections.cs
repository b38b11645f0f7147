using System.Globalization;
using Lazaret.Analysis;
using Lazaret.Reports.Charts;
using Lazaret.Reports.Pages;

namespace Lazaret.Reports.Risk;

/// <summary>What the page of <c>lazaret risk</c> says of the outbreak as a whole. Each section needs its own table.</summary>
internal static class OutbreakSections
{
    private const int MostSourcesListed = 25;
    private const int MostNamedNodes = 30;
    private const double LikelyTransmission = 0.3;
    private const double HighRisk = 0.2;
    private const double RaisedRisk = 0.05;

    public static void AddTo(ReportPage page, ResultFiles files)
    {
        if (files.Has("timeline"))
        {
            AddTimeline(page, files.Read("timeline"));
        }

        if (files.Has("case_contacts") && files.Read("case_contacts") is { Count: > 0 } contacts)
        {
            AddGraph(page, contacts);
        }

        if (files.Has("sources"))
        {
            AddSources(page, files);
        }

        if (files.Has("estimates"))
        {
            AddEstimates(page, files);
        }
    }

    private static void AddTimeline(ReportPage page, ResultRows days)
    {
        // Days of files without dates are written as "day 12".
        string first = days.Texts("date").FirstOrDefault("");
        bool isDated = DateOnly.TryParseExact(first, "O", out DateOnly date);
        int firstDay = !isDated && int.TryParse(first.Split(' ')[^1], CultureInfo.InvariantCulture, out int number) ? number : 0;
        Axis axis = isDated ? Axis.Dates(date) : "Day";
        double[] x = [.. Enumerable.Range(firstDay, days.Count).Select(day => (double)day)];
        Series Sampled(string name, string column) => new(name, x, days.Numbers(column))
        {
            Low = days.Numbers(column + "_low"),
            High = days.Numbers(column + "_high"),
            ColorIndex = 0,
        };

        Series cases = new("New known cases", x, days.Numbers("new_cases")) { Style = SeriesStyle.Columns, ColorIndex = 1 };
        Section section = page.Section("Timeline");
        if (!days.Has("infected"))
        {
            section.Add(new LineChart("New known cases, by the day of their sample", axis, Axis.Counts("People"), [cases]));
            return;
        }

        Series infected = Sampled("Infected that day", "infected");
        section
            .Add(new LineChart("Infections and known cases", axis, Axis.Counts("People"), [cases, infected])
            {
                Caption = "The line is the mean of the sampled histories, and the band holds 95% of them. "
                    + "A case becomes known some days after their infection, if at all.",
            })
            .Add(new LineChart("People infectious", axis, Axis.Counts("People"), [Sampled("Infectious", "infectious")])
            {
                Caption = "Known or not, outside hospital.",
            });
    }

    private static void AddGraph(ReportPage page, ResultRows pairs)
    {
        string[] cases = pairs.Texts("case");
        string[] contacts = pairs.Texts("contact");
        double[] isCase = pairs.Numbers("contact_is_case");
        double[] risks = pairs.Numbers("contact_risk");
        double[] transmission = pairs.Numbers("transmission");
        List<string> people =
            [.. cases.Zip(contacts, (one, other) => (string[])[one, other]).SelectMany(pair => pair).Distinct()];
        GraphNode NodeOf(string person)
        {
            int row = Array.IndexOf(contacts, person);
            string name = Words.Shortened(person, 14);
            if (row < 0 || isCase[row] == 1)
            {
                return new GraphNode(name, 0, $"{person}: a known case");
            }

            int group = risks[row] >= HighRisk ? 1 : risks[row] >= RaisedRisk ? 2 : 3;
            return new GraphNode(people.Count <= MostNamedNodes ? name : "", group, $"{person}: {Words.Percent(risks[row])}");
        }

        GraphStyle[] groups =
        [
            new("Known case", Palette.Color(1), 15), new("Score 20% or more", Palette.Sequential[4], 12),
            new("5 to 20%", Palette.Sequential[2], 11), new("Below 5%", Palette.Faint, 9),
        ];
        GraphStyle[] kinds = [new("Met", Palette.Faint, 1), new("Likely transmission", Palette.Ink, 2.2)];
        GraphEdge[] edges = [.. Enumerable.Range(0, pairs.Count).Select(row => new GraphEdge(
            people.IndexOf(cases[row]), people.IndexOf(contacts[row]), transmission[row] >= LikelyTransmission ? 1 : 0))];
        string lines = transmission.Any(double.IsFinite)
            ? $" A dark line has a chance of {Words.Percent(LikelyTransmission)} or more that one infected the other."
            : "";
        page.Section("Contacts around the cases").Add(
            new GraphChart("The latest known cases and their longest contacts", [.. people.Select(NodeOf)], groups, edges, kinds)
            {
                Wide = true,
                Caption = $"Point at a person for their name and score.{lines} The pairs are in case_contacts.csv.",
            });
    }

    // The table can be as long as the population, and begins with the highest risks.
    private static void AddSources(ReportPage page, ResultFiles files)
    {
        OrderedDictionary<string, (double Infected, List<string> Sources)> people = [];
        using ResultScanner rows = files.Scan("sources");
        string Cell(string column) => rows.Text(rows.Column(column)).ToString();
        while (rows.Next() && (people.Count < MostSourcesListed || people.ContainsKey(Cell("person"))))
        {
            string source = Cell("kind") switch
            {
                "contact" => $"{Cell("source")}, most likely on {Cell("date")}",
                "earlier" => "infected before the window",
                _ => "no recorded contact",
            };
            people.TryAdd(Cell("person"), (rows.Number(rows.Column("infected")), []));
            people[Cell("person")].Sources.Add($"{Words.Percent(rows.Number(rows.Column("chance")))}: {source}");
        }

        if (people.Count > 0)
        {
            const string Meaning = "If a person was infected, these are the chances of each source. They prove nothing.";
            page.Section("Likeliest sources", Meaning).Table(
                ["Person, and their sources", "Chance of an infection"],
                people.Select(person => (string[])
                    [string.Join('\n', [person.Key, .. person.Value.Sources]), Words.Percent(person.Value.Infected)]),
                "The highest scores come first. The rest are in sources.csv.");
        }
    }

    private static void AddEstimates(ReportPage page, ResultFiles files)
    {
        static string[] Row(string parameter, IntervalEstimate estimate)
        {
            Func<double, string> show = parameter == "transmission_per_day" ? Words.Number : Words.Percent;
            string name = parameter switch
            {
                "transmission_per_day" => "Infections per day of contact with a case",
                "background_per_day" => "Daily chance of infection from no recorded contact",
                "come_forward_share" => "Cases with symptoms who come forward",
                _ => "Infectious at the start",
            };
            string interval = double.IsNaN(estimate.Low) ? "given" : $"{show(estimate.Low)} to {show(estimate.High)}";
            return [name, show(estimate.Value), interval];
        }

        ResultRows estimates = files.Read("estimates");
        page.Section("What was learnt", "With few cases the intervals are wide, and mostly repeat what was assumed.").Table(
            ["Quantity", "Estimate", "95% interval"],
            estimates.Texts("parameter").Zip(estimates.Estimates("estimate", "low", "high"), Row),
            $"From {Words.Count(files.Number("sampling.chains"), "chain")} "
            + $"of {Words.Count(files.Number("sampling.sweeps"), "sweep")}. "
            + "The intervals take the model of the disease to be right.");
    }
}
