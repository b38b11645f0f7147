namespace Lazaret.Validation.Lorch;

/// <summary>Scenario A of the 2020 paper: milder measures in place of Tübingen's first lockdown.</summary>
internal sealed class FirstWaveStudy() : Study("first-wave", "lorch", "Shorter lockdowns, curfews and shielding in Tübingen.")
{
    // Days from 12 March. The paper's runs end with the lockdown on 3 May, and ours go on for four weeks.
    private const int Begins = 11;
    private const int Ends = 52;
    private const int Later = Ends + 28;

    private static readonly DateOnly Start = new(2020, 3, 12);

    // People infected on 3 May, read off the plots in the authors' notebook, in the order of Measures.All.
    private static readonly string[] Plotted = ["near 0", "30", "1,750", "300", "55", "15", "over 4,000", "over 4,000"];

    public override void Run(StudyContext context)
    {
        TownFit fit = EarlyFitsStudy.Tuebingen(context.Of<EarlyFitsStudy>());
        PublishedRates paper = PublishedRates.Tuebingen;
        int rollouts = context.Size(48, 2);
        int fewer = context.Size(12, 2);
        Measures ours = Measures.Of(new Arms(context, fit.Scenario, rollouts), fit.Best(TownFit.Strength), Later);
        Measures theirRates = Measures.Of(new Arms(context, fit.Scenario.WithOptions(paper.Keys), fewer), paper.Skipped, Ends);
        Measures faulty = Measures.Of(
            new Arms(context, fit.Scenario.WithOptions(paper.Keys), fewer) { WithCutOff = true }, paper.Skipped, Ends);

        context.Text("size", $"{fit.People:N0} people; {rollouts} rollouts at our rates and {fewer} at theirs");
        context.Table(
            "table",
            ["Infected on 3 May", "Our rates", "Their rates", "Their rates and their fault", "Their plots"],
            ours.All.Select((arm, row) => new[]
            {
                arm.Name, $"{arm.Curve[Ends]:N0}", $"{theirRates.All[row].Curve[Ends]:N0}",
                $"{faulty.All[row].Curve[Ends]:N0}", Plotted[row],
            }));
        context.Figure(
            "curves",
            "People infected in Tübingen under shorter lockdowns, curfews and shielding, without and with the fault",
            [.. ours.Panels("our rates"), .. faulty.Panels("their fault")]);
        context.Text("later", $"{ours.Lockdown.Curve[Later]:N0}");
        context.Text("shielding", $"{ours.Spared("hospitalized"):0%} and deaths by {ours.Spared("dead"):0%}");
        context.Text("shielding-fault", $"{faulty.Spared("hospitalized").Value:0%} and {faulty.Spared("dead").Value:0%}");
        Judge(context, ours, faulty);
    }

    private static void Judge(StudyContext context, Measures ours, Measures faulty)
    {
        ArmRollouts month = ours.Lengths[1];
        context.Claim(
            "Four weeks of lockdown end Tübingen's first wave, and two do not (Lorch 2020)",
            "A month is enough",
            $"After four, {ours.Left(month):0%} of its peak on 3 May; "
            + $"{faulty.Left(faulty.Lengths[1]):0%} with a fault of their program",
            Verdicts.Of(ours.Left(month) < 0.5, ours.Left(ours.Lengths[2]) >= 0.5),
            "A wave has ended if, on the paper's last day, under half as many are infected as at the full lockdown's peak");

        double inLockdown = ours.Lockdown.EverInfectedBy(Ends).Average();
        double[] ratios = [.. ours.Curfews.Select(arm => arm.EverInfectedBy(Ends).Average() / inLockdown)];
        bool twoGroupsFall = ours.Curfews[0].Curve[Ends].Value < ours.Curfews[0].Curve[Ends - 7].Value;
        context.Claim(
            "Curfews in three or four groups do as the lockdown did, and two still succeed (Lorch 2020)",
            "A similar course",
            $"{ratios[1]:0.00} and {ratios[2]:0.00} times its infections; with two, {(twoGroupsFall ? "falling" : "rising")}",
            Verdicts.Of(ratios[1] is > 0.5 and < 2, ratios[2] is > 0.5 and < 2, twoGroupsFall),
            "Three and four groups are within a factor of two of its infections; "
            + "with two, the number infected falls in the last week");

        double admissions = ours.Spared("hospitalized").Value;
        double deaths = ours.Spared("dead").Value;
        context.Claim(
            "Shielding the old does not end the wave, and spares few beds and lives (Lorch 2020)",
            "A modest fall",
            $"{admissions:0%} fewer admissions, {deaths:0%} fewer deaths",
            Verdicts.Of(ours.Left(ours.Shielding) >= 0.5, admissions < 0.5, deaths < 0.5),
            "The wave has not ended, and admissions and deaths each fall by under half");
    }

    /// <summary>The arms of the paper's Figure 3, at one set of rates.</summary>
    private sealed record Measures(ArmRollouts[] Lengths, ArmRollouts[] Curfews, ArmRollouts Shielding, ArmRollouts None)
    {
        public ArmRollouts Lockdown => Lengths[0];

        public ArmRollouts[] All => [.. Lengths, .. Curfews, Shielding, None];

        public static Measures Of(Arms arms, double skipped, int lastDayOfLockdowns)
        {
            ArmRollouts Weeks(string name, int weeks) => arms.Run(
                name,
                $"days={lastDayOfLockdowns + 1}",
                Lorch.Lockdown.Of(skipped, $"from = {Begins}, to = {Begins + (7 * weeks) - 1}"));
            ArmRollouts Instead(string name, string measure) =>
                arms.Run(name, $"days={Ends + 1}", $"measures=[{{ from = {Begins}, {measure} }}]");
            return new Measures(
                [Weeks("Six weeks, as it was", 6), Weeks("Four weeks", 4), Weeks("Two weeks", 2)],
                [.. Enumerable.Range(2, 3)
                    .Select(groups => Instead($"{groups} groups", $"kind = 'alternating-groups', groups = {groups}"))],
                Instead("Shielding", $"kind = 'shield', by = {skipped}"),
                arms.Run("No measures", $"days={Ends + 1}", "measures=[]"));
        }

        /// <summary>The people infected on the last day, as a share of the peak under the full lockdown.</summary>
        public double Left(ArmRollouts arm) => arm.Curve[Ends].Value / Lockdown.Curve.Take(Ends + 1).Max(day => day.Value);

        /// <summary>The share of a metric that shielding saves.</summary>
        public Interval Spared(string metric) => 1 - Shielding.Over(None, metric);

        public IEnumerable<Panel> Panels(string note) => new[]
        {
            Lengths.Curves($"Lockdowns, {note}", Start),
            Curfews.Prepend(Lockdown).ToArray().Curves($"Curfews, {note}", Start),
            new[] { Lockdown, Shielding, None }.Curves($"Shielding, {note}", Start),
        }.Select(panel => panel with { XRange = (0, Ends), YRange = (1, 100_000) });
    }
}
