namespace Lazaret.Validation.Lorch;

/// <summary>Figures 4 and 5 of the 2021 paper, at its rates for Bern, judged by R as it judges them.</summary>
internal sealed class ControlStudy() : Study("control-2021", "lorch", "Fewer visits and a tracing app in Bern, by R over time.")
{
    private static readonly string[] App = ["tracing.kind='proximity'", "tracing.test=true"];

    public override void Run(StudyContext context)
    {
        int rollouts = context.Size(10, 2);
        int people = context.Size(133_790, 600);
        string[] town = context.Size<string[]>([], Arms.SmallTown);
        var arms = new Arms(context, StudyContext.Load(StudyContext.Shared("scenarios/bern-baseline.toml"), town), rollouts);
        context.Text("size", $"{people:N0} people, {rollouts} rollouts");
        ArmRollouts none = arms.Run("No restrictions");
        ReportRestrictions(context, arms, none, people);
        ReportTracing(context, arms, none, people);
    }

    private static string FewerVisits(double by) => $"measures=[{{ kind = 'reduce-visits', by = {by} }}]";

    private static void Tabulate(StudyContext context, string name, ArmRollouts[] arms, int people) => context.Table(
        name,
        ["Policy", "R in the phase of growth", "Infections", "Hospital peak", "Deaths"],
        arms.Select(arm => new[]
        {
            arm.Name, $"{arm.ReproductionInGrowth(people):0.00}", $"{arm.Mean("infected"):N0}",
            $"{arm.Mean("peak_hospitalized"):N0}", $"{arm.Mean("dead").Value:N0}",
        }));

    private static void ReportRestrictions(StudyContext context, Arms arms, ArmRollouts none, int people)
    {
        ArmRollouts half = arms.Run("Everyone, 50% fewer visits", FewerVisits(0.5));
        ArmRollouts most = arms.Run("Everyone, 75% fewer", FewerVisits(0.75));
        ArmRollouts groups = arms.Run("Two groups in turn", "measures=[{ kind = 'alternating-groups', groups = 2 }]");
        ArmRollouts old = arms.Run("From age 60, 75% fewer", "measures=[{ kind = 'shield', by = 0.75 }]");
        ArmRollouts[] all = [none, old, half, groups, most];
        Tabulate(context, "restrictions", all, people);
        context.Figure("restriction-curves", "People infected and R with fewer visits", all.Curves(""), all.Reproductions(""));

        double Spared(ArmRollouts arm) => 1 - arm.Over(none, "peak_hospitalized").Value;
        double inTurn = groups.ReproductionInGrowth(people).Value;
        double halved = half.ReproductionInGrowth(people).Value;
        context.Claim(
            "Two alternating groups do as well as halving everyone's visits (Lorch 2021)",
            "The same R and hospital peak",
            $"R = {inTurn:0.00} and {halved:0.00}; peaks {Spared(groups):0%} and {Spared(half):0%} lower",
            Verdicts.Of(Math.Abs((inTurn / halved) - 1) <= 0.1, Math.Abs(Spared(groups) - Spared(half)) <= 0.05),
            "R differs by at most a tenth, and the fall in the peak by at most five points");
        context.Claim(
            "Restricting only the old hardly lowers the hospital peak (Lorch 2021)",
            "No significant fall",
            $"{Spared(old):0%} lower, against {Spared(most):0%} for everyone",
            Verdicts.Of(Spared(old) < Spared(most) / 2),
            "With 75% fewer visits, the peak falls under half as far as when everyone is restricted");
    }

    private static void ReportTracing(StudyContext context, Arms arms, ArmRollouts none, int people)
    {
        ArmRollouts Traced(double adoption, double by) =>
            arms.Run($"{adoption:0%} adoption, {by:0%} fewer visits", [.. App, $"tracing.adoption={adoption}", FewerVisits(by)]);
        ArmRollouts[] byVisits = [Traced(0.75, 0), Traced(0.75, 0.1), Traced(0.75, 0.25), Traced(0.75, 0.5)];
        ArmRollouts[] all = [none, .. byVisits];
        Tabulate(context, "tracing", all, people);
        context.Figure("tracing-curves", "People infected and R with a tracing app", all.Curves(""), all.Reproductions(""));

        Interval[] numbers = [.. byVisits.Select(arm => arm.ReproductionInGrowth(people))];
        context.Claim(
            "With 75% adoption of an app, control needs 25% fewer visits as well (Lorch 2021)",
            "R < 1 from 25% on",
            $"R = {numbers[1].Value:0.00} at 10%, {numbers[2]:0.00} at 25%, {numbers[3].Value:0.00} at 50%",
            numbers[2].Holds(1) ? Verdict.Undecided : Verdicts.Of(numbers[1].Value >= 1, numbers[2].Value < 1),
            "R in the phase of growth is at least 1 with 10% fewer visits, and below 1 with 25%; "
            + "undecided if that interval holds 1");
    }
}
