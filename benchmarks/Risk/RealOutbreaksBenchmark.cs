using System.Globalization;
using System.IO.Compression;
using Lazaret.Risk;
using Lazaret.Tests.Risk.Sampling;
using Lazaret.Workflows;

namespace Lazaret.Benchmarks;

/// <summary>Neither outbreak has recorded hours of contact, so they are assumed here.</summary>
internal sealed class RealOutbreaksBenchmark : IBenchmark
{
    private const double HomeHours = 8;
    private const double ClassHours = 1;

    public string Name => "risk-outbreaks";

    public string Description =>
        "risk scores in Hagelloch's measles and Hong Kong's influenza, beside counting contacts with cases";

    public void Run(string[] arguments)
    {
        Compare("Hagelloch: who falls ill within a week", [.. Hagelloch()], "measles", isPooled: false);
        Compare(
            "Hong Kong: who is positive at the next swab", [HongKong(visit: 2), HongKong(visit: 3)], "influenza", isPooled: true);
    }

    private static void Compare(string title, Forecast[] forecasts, string disease, bool isPooled)
    {
        int positives = forecasts.Sum(forecast => forecast.Outcomes.Count(outcome => outcome.Value));
        Console.WriteLine($"{title}: {positives} of {forecasts.Sum(forecast => forecast.Outcomes.Count)}");
        void Print(string name, IEnumerable<Dictionary<string, double>> scores)
        {
            (double Score, bool Outcome)[][] pairs = [.. forecasts.Zip(scores, (forecast, score) =>
                forecast.Outcomes.Select(outcome => (score.GetValueOrDefault(outcome.Key), outcome.Value)).ToArray())];
            double[] areas = [.. pairs.Select(RiskTrial.AreaUnderCurve)];
            double area = isPooled ? RiskTrial.AreaUnderCurve(pairs.SelectMany(each => each)) : areas.Average();
            double ratio = pairs.Sum(each => each.Sum(pair => pair.Score)) / positives;
            Console.WriteLine(
                $"  {name,-48} area {area:0.000} ({string.Join(' ', areas.Select(each => $"{each:0.00}"))}), "
                + $"scores over outcomes {ratio:0.00}");
        }

        Print("counting contacts with cases", forecasts.Select(forecast => forecast.CasesMet()));
        Print("exposure", forecasts.Select(forecast => Sum(forecast.Score(RiskMethod.Exposure), "risk")));
        foreach (RiskMethod method in (RiskMethod[])[RiskMethod.Sampling, RiskMethod.MessagePassing])
        {
            foreach (string[] set in (string[][])[[], [$"disease={disease}"]])
            {
                Table[] tables = [.. forecasts.Select(forecast => forecast.Score(method, set))];
                Print($"{method} {string.Concat(set)}: risk", tables.Select(table => Sum(table, "risk")));
                Print($"{method} {string.Concat(set)}: risk + exposed", tables.Select(table => Sum(table, "risk", "exposed")));
            }
        }
    }

    private static Dictionary<string, double> Sum(Table risks, params string[] columns) => risks.Texts("person").Index()
        .ToDictionary(row => row.Item, row => columns.Sum(column => risks.Numbers(column)[row.Index]));

    // A child is a known case from their prodrome. All 188 were infected in the end. Every third day is scored.
    private static IEnumerable<Forecast> Hagelloch()
    {
        var start = new DateOnly(1861, 10, 25);
        var children = Rows("data/outbreaks/measles_hagelloch_1861.csv").Select(row => new
        {
            Name = row["case_ID"],
            Ill = DateOnly.Parse(row["date_of_prodrome"], CultureInfo.InvariantCulture).DayNumber - start.DayNumber,
            Family = row["family_ID"],
            Class = row["class"],
        }).ToArray();
        for (int today = new DateOnly(1861, 11, 15).DayNumber - start.DayNumber, left = 6; left > 0; left--, today += 3)
        {
            var forecast = new Forecast(today);
            foreach (var family in children.GroupBy(child => child.Family))
            {
                forecast.MeetDaily([.. family.Select(child => child.Name)], 15, HomeHours);
            }

            // Class 0 is the children who were too young for school.
            foreach (var pupils in children.Where(child => child.Class != "0").GroupBy(child => child.Class))
            {
                forecast.MeetDaily([.. pupils.Select(child => child.Name)], 9, ClassHours);
            }

            foreach (var child in children)
            {
                if (child.Ill <= today)
                {
                    forecast.Observe(child.Name, child.Ill, "test", positive: true);
                }
                else
                {
                    forecast.Outcomes[child.Name] = child.Ill <= today + 7;
                }
            }

            yield return forecast;
        }
    }

    // Each household's days are shifted so that the visit to foretell comes on the morning after the last day.
    private static Forecast HongKong(int visit)
    {
        const int Today = 13;
        var forecast = new Forecast(Today);
        ILookup<string, Dictionary<string, string>> swabs =
            Rows("data/settings/hong_kong_2008_home_pcr.csv.gz").ToLookup(row => row["hhID"]);
        foreach (Dictionary<string, string> home in Rows("data/settings/hong_kong_2008_hchar_h.csv.gz"))
        {
            static bool IsPositive(Dictionary<string, string> swab) =>
                double.Parse(swab["qPCR"], CultureInfo.InvariantCulture) > 0;
            string NameOf(Dictionary<string, string> swab) => $"{home["hhID"]}-{swab["member"]}";
            int? DayOf(int number) => int.TryParse(home[$"v{number}_day"], out int day) ? day : null;
            var taken = swabs[home["hhID"]].Where(swab => swab["qPCR"] != "NA")
                .Select(swab => (Name: NameOf(swab), Visit: int.Parse(swab["visit"], null), Positive: IsPositive(swab)))
                .ToArray();
            string index = $"{home["hhID"]}-0";
            if (!taken.Contains((index, 1, true)) || DayOf(visit) is not { } next)
            {
                continue;
            }

            int onset = Today + 1 - next;
            forecast.MeetDaily([.. swabs[home["hhID"]].Select(NameOf).Distinct()], 15, HomeHours);
            forecast.Observe(index, Math.Min(Today, onset), "symptoms", positive: true);
            foreach ((string name, int number, bool positive) in taken)
            {
                if (number < visit && DayOf(number) is { } day)
                {
                    forecast.Observe(name, Math.Min(Today, onset + day), "test", positive);
                }
                else if (number == visit && !taken.Any(swab => swab.Name == name && swab.Visit < visit && swab.Positive))
                {
                    forecast.Outcomes[name] = positive;
                }
            }
        }

        return forecast;
    }

    // These files have no quoted cells.
    private static List<Dictionary<string, string>> Rows(string path)
    {
        using Stream file = File.OpenRead(Timing.Shared(path));
        bool isPacked = path.EndsWith(".gz", StringComparison.Ordinal);
        using var reader = new StreamReader(isPacked ? new GZipStream(file, CompressionMode.Decompress) : file);
        string[][] lines = [.. reader.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    /// <summary>What is known by the end of a day, and what then happened to those who were not yet cases.</summary>
    private sealed class Forecast(int today)
    {
        private const int RecentDays = 14;

        private readonly List<(string A, string B, double StartHour, double Hours)> pairs = [];
        private readonly List<(string Person, int Day, string Kind, bool Positive)> observations = [];

        public Dictionary<string, bool> Outcomes { get; } = [];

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

        public Table Score(RiskMethod method, params string[] set)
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
            })["risk"];
        }
    }
}
