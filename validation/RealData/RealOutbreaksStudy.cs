using Lazaret.Risk;
using Lazaret.Tests.Risk.Sampling;
using Lazaret.Workflows;

namespace Lazaret.Validation.RealData;

/// <summary>Neither outbreak has recorded hours of contact, so they are assumed here.</summary>
internal sealed class RealOutbreaksStudy() : Study("risk-outbreaks", "real-data", "Risk scores in Hagelloch and in Hong Kong.")
{
    private const double HomeHours = 8;
    private const double ClassHours = 1;

    private static readonly Method[] Methods =
    [
        new("Counting contacts with cases of the last 14 days", null),
        new("`exposure`", RiskMethod.Exposure),
        new("`sampling`", RiskMethod.Sampling),
        new("`sampling`, adding `exposed` to `risk`", RiskMethod.Sampling, AddsExposed: true),
        new("`sampling` with the disease named", RiskMethod.Sampling, NamesDisease: true),
        new("`message-passing`", RiskMethod.MessagePassing),
        new("`message-passing` with the disease named", RiskMethod.MessagePassing, NamesDisease: true),
    ];

    public override void Run(StudyContext context)
    {
        Snapshot[] measles = [.. Hagelloch(context.Size(int.MaxValue, 30)).Take(context.Size(int.MaxValue, 1))];
        int homes = context.Size(int.MaxValue, 15);
        Snapshot[] influenza = [HongKong(visit: 2, homes), HongKong(visit: 3, homes)];
        static string Count(Snapshot[] snapshots) =>
            $"{snapshots.Sum(one => one.Outcomes.Count(outcome => outcome.Value))} "
            + $"of {snapshots.Sum(one => one.Outcomes.Count):N0}";
        context.Text("hagelloch", Count(measles));
        context.Text("hong-kong", Count(influenza));

        string[] Cells(Method method)
        {
            Scored[] children = Score(context, method, measles, "measles");
            Scored[] swabs = Score(context, method, influenza, "influenza");
            static string Home(Scored swab) => swab.Person.Split('-')[0];
            static double Excess(IEnumerable<Scored> all) => all.Sum(one => one.Score) / all.Count(one => one.Outcome);
            Interval[] found = context.Cached("intervals", new { children, swabs }, Interval[] () =>
            [
                Resampled(children, child => child.Person, all => all.GroupBy(child => child.Snapshot).Average(Area)),
                Resampled(swabs, Home, Area),
                Resampled(swabs.Where(swab => swab.Snapshot == 0), Home, Area),
                Resampled(swabs, Home, Excess),
            ]);
            return [method.Name, .. found[..^1].Select(area => $"{area:0.00}"), method.Risk is null ? "" : $"{found[^1]:0.0}"];
        }

        context.Table(
            "areas",
            ["Score", "Hagelloch", "Hong Kong", "Its second visit alone", "Its mean risk over the share"],
            Methods.Select(Cells));
    }

    private static double Area(IEnumerable<Scored> people) =>
        RiskTrial.AreaUnderCurve(people.Select(one => (one.Score, one.Outcome)));

    private static Interval Resampled(
        IEnumerable<Scored> all, Func<Scored, string> unit, Func<IEnumerable<Scored>, double> statistic) =>
        Bootstrap.Of(all.GroupBy(unit), units => statistic(units.SelectMany(one => one)));

    private static Scored[] Score(StudyContext context, Method method, Snapshot[] snapshots, string disease)
    {
        string[] set = method.NamesDisease ? [$"disease={disease}"] : [];
        set = context.IsSmall && method.Risk == RiskMethod.Sampling ? [.. set, "risk.sampling.sweeps=30"] : set;
        Dictionary<string, double> Scores(Snapshot snapshot)
        {
            if (method.Risk is not { } risk)
            {
                return snapshot.CasesMet();
            }

            Dictionary<string, double[]> chances = context.Cached("risk", new { snapshot.Key, risk, set }, () =>
            {
                Table table = snapshot.Score(risk, set, context.Threads);
                bool hasExposed = table.Columns.Contains("exposed");
                return Row.AllOf(table)
                    .ToDictionary(row => row.Text("person"), double[] (row) => [row["risk"], hasExposed ? row["exposed"] : 0]);
            });
            return chances.ToDictionary(one => one.Key, one => method.AddsExposed ? one.Value.Sum() : one.Value[0]);
        }

        return [.. snapshots.SelectMany((snapshot, index) =>
        {
            Dictionary<string, double> scores = Scores(snapshot);
            return snapshot.Outcomes.Select(one => new Scored(index, one.Key, scores.GetValueOrDefault(one.Key), one.Value));
        })];
    }

    private static IEnumerable<DataRow> Rows(string path) => DataRow.Read(StudyContext.Shared(path));

    // A child is a known case from their prodrome. All 188 were infected in the end. Every third day is scored.
    private static IEnumerable<Snapshot> Hagelloch(int most)
    {
        var start = new DateOnly(1861, 10, 25);
        var children = Rows("data/outbreaks/measles_hagelloch_1861.csv").Take(most).Select(row => new
        {
            Name = row["case_ID"],
            Ill = row.Date("date_of_prodrome").DayNumber - start.DayNumber,
            Family = row["family_ID"],
            Class = row["class"],
        }).ToArray();
        for (int today = new DateOnly(1861, 11, 15).DayNumber - start.DayNumber, left = 6; left > 0; left--, today += 3)
        {
            var snapshot = new Snapshot(today);
            foreach (var family in children.GroupBy(child => child.Family))
            {
                snapshot.MeetDaily([.. family.Select(child => child.Name)], 15, HomeHours);
            }

            // Class 0 is the children who were too young for school.
            foreach (var pupils in children.Where(child => child.Class != "0").GroupBy(child => child.Class))
            {
                snapshot.MeetDaily([.. pupils.Select(child => child.Name)], 9, ClassHours);
            }

            foreach (var child in children)
            {
                if (child.Ill <= today)
                {
                    snapshot.Observe(child.Name, child.Ill, "test", positive: true);
                }
                else
                {
                    snapshot.Outcomes[child.Name] = child.Ill <= today + 7;
                }
            }

            yield return snapshot;
        }
    }

    // Each household's days are shifted so that the visit to foretell comes on the morning after the last day.
    private static Snapshot HongKong(int visit, int homes)
    {
        const int Today = 13;
        var snapshot = new Snapshot(Today);
        ILookup<string, DataRow> swabs = Rows("data/settings/hong_kong_2008_home_pcr.csv.gz").ToLookup(row => row["hhID"]);
        foreach (DataRow home in Rows("data/settings/hong_kong_2008_hchar_h.csv.gz").Take(homes))
        {
            string NameOf(DataRow swab) => $"{home["hhID"]}-{swab["member"]}";
            int? DayOf(int number) => int.TryParse(home[$"v{number}_day"], out int day) ? day : null;
            var taken = swabs[home["hhID"]].Where(swab => swab["qPCR"] != "NA")
                .Select(swab => (Name: NameOf(swab), Visit: (int)swab.Number("visit"), Positive: swab.Number("qPCR") > 0))
                .ToArray();
            string index = $"{home["hhID"]}-0";
            if (!taken.Contains((index, 1, true)) || DayOf(visit) is not { } next)
            {
                continue;
            }

            int onset = Today + 1 - next;
            snapshot.MeetDaily([.. swabs[home["hhID"]].Select(NameOf).Distinct()], 15, HomeHours);
            snapshot.Observe(index, Math.Min(Today, onset), "symptoms", positive: true);
            foreach ((string name, int number, bool positive) in taken)
            {
                if (number < visit && DayOf(number) is { } day)
                {
                    snapshot.Observe(name, Math.Min(Today, onset + day), "test", positive);
                }
                else if (number == visit && !taken.Any(swab => swab.Name == name && swab.Visit < visit && swab.Positive))
                {
                    snapshot.Outcomes[name] = positive;
                }
            }
        }

        return snapshot;
    }

    private sealed record Method(string Name, RiskMethod? Risk, bool NamesDisease = false, bool AddsExposed = false);

    private sealed record Scored(int Snapshot, string Person, double Score, bool Outcome);
}
