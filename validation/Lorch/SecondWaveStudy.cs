namespace Lazaret.Validation.Lorch;

/// <summary>Scenario B of the 2020 paper: imported cases for 120 days, against conditional lockdowns or tracing.</summary>
internal sealed class SecondWaveStudy() : Study("second-wave", "lorch", "Conditional lockdowns and tracing in Tübingen.")
{
    // The authors average R over the middle half of a run.
    private const int FirstDay = 30;
    private const int LastDay = 89;

    private static readonly string[] Imports =
    [
        "days=120", "measures=[]", "seeds.confirmed=0", "seeds.asymptomatic=0", "seeds.exposed=0",
        "seeds.imports_per_100k_per_week=5",
    ];

    private static readonly string[] Isolate =
        ["tracing.kind='location'", "tracing.min_contact_minutes=0", "quarantine.household=true"];

    private static readonly string[] Test = [.. Isolate, "tracing.test=true", "quarantine.test_household=true"];

    public override void Run(StudyContext context)
    {
        TownFit fit = EarlyFitsStudy.Tuebingen(context.Of<EarlyFitsStudy>());
        int rollouts = context.Size(20, 2);
        var arms = new Arms(context, fit.Scenario.WithOptions(Imports), rollouts);
        context.Text("size", $"{fit.People:N0} people, {rollouts} rollouts");
        PublishedRates paper = PublishedRates.Tuebingen;
        var faulty = new Arms(context, fit.Scenario.WithOptions([.. paper.Keys, .. Imports]), context.Size(10, 2))
        {
            WithCutOff = true,
        };
        string trigger = "when_incidence = { above = 50, min_days = 7 }";
        ReportLockdowns(
            context,
            arms.Run("", Lockdown.Of(fit.Best(TownFit.Strength), trigger)),
            faulty.Run("", Lockdown.Of(paper.Skipped, trigger)));
        ReportTracing(context, arms, faulty);
    }

    // The mean days of a lockdown, and of the pause after one.
    private static (Interval Closed, Interval Open) Spells(ArmRollouts arm)
    {
        // The days on which a lockdown begins and ends, in turn. A spell that the run's end cuts off has no length.
        int[][] switches = [.. arm.Rollouts.Select(rollout => Enumerable.Range(1, arm.Days - 1)
            .Where(day => rollout.TriggeredDays.Contains(day) != rollout.TriggeredDays.Contains(day - 1)).ToArray())];
        Interval Length(int parity)
        {
            int[][] spells = [.. switches.Select(days =>
                days.Zip(days.Skip(1), (from, until) => until - from).Where((_, spell) => spell % 2 == parity).ToArray())];
            return Interval.Ratio([.. spells.Select(own => (double)own.Sum())], [.. spells.Select(own => (double)own.Length)]);
        }

        return (Length(0), Length(1));
    }

    private static void ReportLockdowns(StudyContext context, ArmRollouts arm, ArmRollouts faulty)
    {
        (Interval closed, Interval open) = Spells(arm);
        context.Text("lockdowns-fault", $"{Spells(faulty).Closed:0} and {Spells(faulty).Open:0}");
        context.Text(
            "lockdowns",
            $"A lockdown lasts {closed:0} days and the pause after it {open:0}; {arm.Mean("infected"):N0} are infected in all");
        context.Figure("lockdown-curves", "People infected in two rollouts", arm.Rollouts.Take(2).Select((rollout, number) =>
            new Panel($"Rollout {number + 1}", "Day", "People infected")
                .Line("", rollout.Infected.Select(people => (double)people))
                .Points(
                    "In lockdown",
                    rollout.TriggeredDays.Select(day => (double)rollout.Infected[day]),
                    rollout.TriggeredDays.Select(day => (double)day))));
        context.Claim(
            "Lockdowns above 50 per 100,000 alternate with pauses in Tübingen (Lorch 2020)",
            "About two weeks each",
            $"{closed.Value:0} days on, {open.Value:0} off",
            Verdicts.Of(closed.Value is >= 7 and <= 21, open.Value is >= 7 and <= 21),
            "Each mean length is from one to three weeks");
    }

    private static void ReportTracing(StudyContext context, Arms arms, Arms faulty)
    {
        const string Kept = "quarantine.release_on_negative=false";
        const string Top = "tracing.test_top=20";
        ArmRollouts none = arms.Run("No tracing");
        ArmRollouts isolate = arms.Run("Isolate contacts", Isolate);
        ArmRollouts rapid =
            arms.Run("Isolate, results in 3 hours", [.. Isolate, "testing.delay_hours=3", "testing.every_hours=0"]);
        ArmRollouts all = arms.Run("Isolate, test all", Test);
        ArmRollouts top = arms.Run("Isolate, test the top 20", [.. Test, Top]);
        ArmRollouts allKept = arms.Run("Test all, release nobody early", [.. Test, Kept]);
        ArmRollouts topKept = arms.Run("Test the top 20, release nobody early", [.. Test, Top, Kept]);
        ArmRollouts most = arms.Run("Test all, 75% take part", [.. Test, "tracing.adoption=0.75"]);
        ArmRollouts half = arms.Run("Test all, 50% take part", [.. Test, "tracing.adoption=0.5"]);

        context.Table(
            "tracing",
            ["Policy", "Infections", "Tests", "Days confined, thousands", "R, days 30 to 89"],
            new[] { none, isolate, rapid, all, top, allKept, topKept, most, half }.Select(arm => new[]
            {
                arm.Name, $"{arm.Mean("infected"):N0}", $"{arm.Mean("tests").Value:N0}",
                $"{arm.Mean("isolated_person_days").Value / 1000:N0}", $"{arm.Reproduction(FirstDay, LastDay):0.00}",
            }));
        ArmRollouts faultyAll = faulty.Run("", Test);
        ArmRollouts faultyTop = faulty.Run("", [.. Test, Top]);
        context.Table(
            "fault",
            ["With their rates and fault", "Lazaret", "Their plots and text"],
            [
                ["No tracing: most infected at once", $"{faulty.Run("").Curve.MaxBy(day => day.Value):N0}", "19,000"],
                ["Isolate contacts: infected on day 120", $"{faulty.Run("", Isolate).Curve[^1]:N0}", "190"],
                ["Test all: the same", $"{faultyAll.Curve[^1]:N0}", "60"],
                ["Test the top 20: the same", $"{faultyTop.Curve[^1]:N0}", "80"],
                ["Test all: tests", $"{faultyAll.Mean("tests"):N0}", "47,927"],
                ["Test the top 20: tests", $"{faultyTop.Mean("tests"):N0}", "8,821"],
            ]);
        ArmRollouts[] drawn = [none, isolate, rapid, all, top];
        context.Figure(
            "tracing-curves", "People infected and R under tracing in Tübingen", drawn.Curves(""), drawn.Reproductions(""));

        Interval left = isolate.Over(none, "infected");
        Interval reproduction = all.Reproduction(FirstDay, LastDay);
        context.Claim(
            "Isolating contacts averts a second wave, and rapid tests or testing contacts help further (Lorch 2020)",
            "R near 1 with contacts tested",
            $"{1 - left.Value:0%} fewer infections; R = {reproduction.Value:0.00} with contacts tested",
            Verdicts.Of(
                left.High < 0.1,
                rapid.Over(isolate, "infected").High < 1,
                all.Over(isolate, "infected").High < 1,
                Math.Abs(reproduction.Value - 1) < 0.2),
            "Isolation saves over 90% of infections, either addition clearly saves more, and R is from 0.8 to 1.2");

        Interval saved = 1 - top.Over(all, "tests");
        Interval loss = top.Over(all, "infected");
        context.Text("top", $"{loss:0.00} times those of testing all, or {topKept.Over(allKept, "infected"):0.00} times");
        context.Claim(
            "Testing the 20 most exposed contacts does as well as testing all (Lorch 2020)",
            "70 to 90% fewer tests, at no loss",
            $"{saved.Value:0%} fewer tests, {loss:0.00} times the infections",
            Verdicts.Of(saved.Value >= 0.7, loss.Value <= 1.25),
            "At least 70% of tests are saved, and infections rise by at most a quarter");
    }
}
