using Lazaret.Formats.Tables;
using Lazaret.Inference.Likelihood;
using MathNet.Numerics.Statistics;

namespace Lazaret.Validation.RealData;

internal sealed class HouseholdStudy() : Study("households", "real-data", "Infection against time with a household's index case.")
{
    private const int Groups = 8;

    public override void Run(StudyContext context)
    {
        (string Name, bool Infected)[] contacts = ReadContacts(out HashSet<string> indexCases);
        Dictionary<string, double> hours = HoursWith(indexCases);
        var design = new CovariateDesign([], []);
        WeightedContact[] ContactsOf(string name) =>
            hours.GetValueOrDefault(name) is > 0 and double time ? [new WeightedContact(design.CellOf([]), time)] : [];
        Trial[] trials = [.. contacts.Select(person => new Trial(ContactsOf(person.Name), person.Infected))];
        int infected = trials.Count(trial => trial.Infected);
        double share = (double)infected / trials.Length;
        double flatLogLikelihood = (infected * Math.Log(share)) + ((trials.Length - infected) * Math.Log(1 - share));
        Trial[] withHours = [.. trials.Where(trial => trial.Weight > 0)];
        var both = new ContactFit(new ContactOutcomes(design, trials), sparks: true);
        var alone = new ContactFit(new ContactOutcomes(design, withHours));

        context.Text("size", $"{infected} of {trials.Length} members of {indexCases.Count} index cases' households");
        context.Table("fits", ["Model", "Estimate (95% interval)", "Log-likelihood"],
        [
            ["One chance for all", $"{Interval.Share(infected, trials.Length):0%}", Markdown.Number(flatLogLikelihood, "0.00")],
            Cells("Sparks and hours of contact", both),
            Cells($"Hours alone, among the {withHours.Length} with any", alone),
        ]);

        Trial[][] groups = [.. withHours.OrderBy(trial => trial.Weight).Index()
            .GroupBy(rank => rank.Index * Groups / withHours.Length, rank => rank.Item)
            .Select(group => group.ToArray())];
        double[] medians = [.. groups.Select(group => group.Select(trial => trial.Weight).Median())];
        double rate = alone.Estimates[0].Value;
        context.Figure(
            "plot",
            "The share infected against the hours recorded with the index case, and what hours alone predict",
            new Panel("", "Median hours face to face", "Infected, %") { LogX = true, YRange = (0, 100) }
                .Points(
                    "An eighth of the members",
                    groups.Select(group => Interval.Share(group.Count(one => one.Infected), group.Length) * 100),
                    medians)
                .Line(
                    "Hours alone",
                    groups.Select(group => 100 * group.Average(one => 1 - Math.Exp(-rate * one.Weight))),
                    medians)
                .Level(100 * share, "One chance for all"));
    }

    private static string[] Cells(string model, ContactFit fit)
    {
        IEnumerable<string> estimates = fit.Estimates.Select(estimate =>
            $"{(estimate.Parameter == "sparks" ? "sparks" : "rate per hour")} "
            + $"{new Interval(estimate.Value, estimate.Low, estimate.High):0.00}"
            + (double.IsNaN(estimate.Low) ? ", at its limit" : ""));
        return [model, string.Join("; ", estimates), Markdown.Number(fit.Models[0].LogLikelihood, "0.00")];
    }

    private static (string Name, bool Infected)[] ReadContacts(out HashSet<string> indexCases)
    {
        using TableReader table = TableReader.Open(StudyContext.Shared("data/contacts/sashts_metadata.csv"));
        Column name = table.Require("indid");
        Column role = table.Require("index");
        Column result = table.Require("sars");
        var people = new List<(string Name, bool IsIndex, bool Infected)>();
        while (table.Read())
        {
            people.Add((table.Text(name), table.Span(role) is "Index", table.Span(result) is "Positive"));
        }

        indexCases = [.. people.Where(person => person.IsIndex).Select(person => person.Name)];
        return [.. people.Where(person => !person.IsIndex).Select(person => (person.Name, person.Infected))];
    }

    // Every event is listed in both directions, so those that begin with an index case count each once.
    private static Dictionary<string, double> HoursWith(HashSet<string> indexCases)
    {
        using TableReader table = TableReader.Open(StudyContext.Shared("data/contacts/sashts_contact_network.csv.gz"));
        Column first = table.Require("indid1");
        Column second = table.Require("indid2");
        Column seconds = table.Require("duration_sec");
        var hours = new Dictionary<string, double>();
        while (table.Read())
        {
            if (indexCases.Contains(table.Text(first)))
            {
                hours[table.Text(second)] = hours.GetValueOrDefault(table.Text(second)) + (table.Number(seconds) / 3600);
            }
        }

        return hours;
    }
}
