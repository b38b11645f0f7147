using Lazaret.Risk;
using Lazaret.Workflows;

namespace Lazaret.Validation.RealData;

/// <summary>What is known by the end of a day, and what then happened to those who were not yet cases.</summary>
internal sealed class Snapshot(int today)
{
    private const int RecentDays = 14;

    private readonly List<(string A, string B, double StartHour, double Hours)> pairs = [];
    private readonly List<(string Person, int Day, string Kind, bool Positive)> observations = [];

    public Dictionary<string, bool> Outcomes { get; } = [];

    /// <summary>All that a score depends on.</summary>
    public object Key => new { today, pairs, observations, Outcomes.Keys };

    public void MeetDaily(string[] people, double startHour, double hours) =>
        pairs.AddRange(people.SelectMany((a, i) => people[..i].Select(b => (a, b, startHour, hours))));

    public void Observe(string person, int day, string kind, bool positive) =>
        observations.Add((person, day, kind, positive));

    /// <summary>How many of each person's contacts have tested positive in the last two weeks.</summary>
    public Dictionary<string, double> CasesMet()
    {
        HashSet<string> cases = [.. observations
            .Where(seen => seen is { Kind: "test", Positive: true } && seen.Day > today - RecentDays)
            .Select(seen => seen.Person)];
        return pairs.SelectMany(pair => ((string Person, string Other)[])[(pair.A, pair.B), (pair.B, pair.A)]).Distinct()
            .Where(pair => cases.Contains(pair.Other)).CountBy(pair => pair.Person)
            .ToDictionary(count => count.Key, count => (double)count.Value);
    }

    public Table Score(RiskMethod method, string[] set, int threads)
    {
        var contacts =
            from day in Enumerable.Range(0, today + 1)
            from pair in pairs
            let start = 3600 * ((24 * day) + pair.StartHour)
            select new { start, end = start + (3600 * pair.Hours), a = pair.A, b = pair.B };
        var seen = observations.Select(each => new
        {
            person = each.Person,
            time = 3600 * ((24 * each.Day) + 12),
            kind = each.Kind,
            result = each.Positive ? "positive" : "negative",
        });
        return RiskJob.Run(new RiskRequest
        {
            Contacts = [Input.FromRecords("contacts", contacts)],
            Observations = [Input.FromRecords("observations", seen)],
            People = Input.FromRecords("people", Outcomes.Keys.Select(person => new { person })),
            Method = method,
            Set = set,
            Threads = threads,
        })["risk"];
    }
}
