using Lazaret.Formats.Tables;
using Lazaret.Inference;
using Lazaret.Inference.Likelihood;

namespace Lazaret.Benchmarks.Ilm;

internal sealed class HouseholdStudy : IBenchmark
{
    public string Name => "households";

    public string Description => "Infection against time with the index case, in the South African household study.";

    public void Run(string[] arguments)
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
        var flat = new ModelScore("one chance for all", 1, flatLogLikelihood);
        Console.WriteLine(
            $"{infected} of {trials.Length} infected; one chance for all has log-likelihood {flat.LogLikelihood:0.00}");

        var both = new ContactFit(new ContactOutcomes(design, trials), sparks: true);
        Print($"Hours and sparks (p = {both.Models[0].PValueAgainst(flat):0.00} against one chance)", both);
        Trial[] withHours = [.. trials.Where(trial => trial.Weight > 0)];
        Print("Hours alone, among those with any", new ContactFit(new ContactOutcomes(design, withHours)));
    }

    private static void Print(string title, ContactFit fit)
    {
        Console.WriteLine($"{title}: log-likelihood {fit.Models[0].LogLikelihood:0.00}");
        foreach (Estimate estimate in fit.Estimates)
        {
            Console.WriteLine(
                $"  {estimate.Parameter} {estimate.Value:G3} ({estimate.Low:G3} to {estimate.High:G3}) {estimate.Note}");
        }

        foreach (TrialGroup group in fit.Groups().Where(group => group.By == "weight"))
        {
            Console.WriteLine(
                $"  {group.Group} hours: {group.Infected} of {group.Trials} infected, {group.Expected:0.0} expected");
        }
    }

    private static (string Name, bool Infected)[] ReadContacts(out HashSet<string> indexCases)
    {
        using TableReader table = TableReader.Open(Timing.Shared("data/contacts/sashts_metadata.csv"));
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
        using TableReader table = TableReader.Open(Timing.Shared("data/contacts/sashts_contact_network.csv.gz"));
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
