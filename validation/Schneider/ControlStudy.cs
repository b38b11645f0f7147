namespace Lazaret.Validation.Schneider;

/// <summary>Isolation by the filter beside tracing, for every user base (the paper's Figures 4 to 6 and S10 to S17).</summary>
internal sealed class ControlStudy() : Study("control", "schneider", "Isolation by the filter, by user base and share tested.")
{
    public override void Run(StudyContext context)
    {
        var trial = new Trial(context);
        Results free = trial.Run();
        Results lockdown = trial.Lockdown().Run();
        Dictionary<(Users, double), Results> Grid(Func<Trial, Users, Trial> policy) => Users.All
            .SelectMany(users => Trial.TestedShares.Select(tested => (users, tested)))
            .ToDictionary(cell => cell, cell => policy(trial.Tested(cell.tested), cell.users).Run());
        Dictionary<(Users, double), Results> filter = Grid((tested, users) => tested.Filtering(users));
        Dictionary<(Users, double), Results> tracing = Grid((tested, users) => tested.IsolatingBy("tracing", users));

        context.Text("size", free.Size());
        context.Text("baselines", $"{free.Deaths().Cell()} without measures, and {lockdown.Deaths().Cell()} under lockdown");
        static string Cell(Results run) => $"{run.Deaths().Cell()} ({run.Isolated().Average():0}%)";
        static IEnumerable<string> Cells(Dictionary<(Users, double), Results> runs, Users users) =>
            Trial.TestedShares.Select(tested => Cell(runs[(users, tested)]));
        context.Table(
            "deaths",
            ["Users", "Threshold", "Policy", .. Trial.TestedShares.Select(tested => $"{tested:0%} tested")],
            Users.All.SelectMany(users => new string[][]
            {
                [$"{users}", $"{users.Threshold:0.##%}", "Filter", .. Cells(filter, users)],
                ["", "", "Tracing", .. Cells(tracing, users)],
            }));
        context.Figure("by-users", "Deaths by user base, under the filter and under tracing", Trial.TestedShares.Select(tested =>
            new Panel($"{tested:0%} tested daily", "Users, % (r: at random)", "Deaths per 100,000")
            {
                Categories = [.. Users.All.Select(users => $"{100 * users.Share}{(users.AtRandom ? "r" : "")}")],
                YRange = (0, 800),
            }
                .Points("Filter", Users.All.Select(users => Interval.Mean(filter[(users, tested)].Deaths())))
                .Points("Tracing", Users.All.Select(users => Interval.Mean(tracing[(users, tested)].Deaths())))
                .Level(lockdown.Deaths().Average(), "Lockdown")));

        ClaimControl(context, filter, lockdown);
        CompareUsersWithOthers(context, filter, free);
        MeasureSpells(context, filter[(Users.Everyone, 0.05)]);
        AverageTheOutside(context, trial.Tested(0.05));
    }

    private static void ClaimControl(StudyContext context, Dictionary<(Users, double), Results> filter, Results lockdown)
    {
        Interval Saved(Users users, double tested) => 1 - Interval.Ratio(filter[(users, tested)].Deaths(), lockdown.Deaths());
        Interval[] everyone = [.. Trial.TestedShares.Select(tested => Saved(Users.Everyone, tested))];
        context.Claim(
            "With everyone a user, the filter beats lockdown at 1, 5 and 25% tested (Schneider)",
            "50 to 70% fewer deaths",
            $"{string.Join(", ", everyone.Select(saved => $"{saved.Value:0%}"))} fewer",
            Verdicts.Of([.. everyone.Select(saved => saved.High >= 0.5 && saved.Low <= 0.7)]),
            "Each interval reaches the range");

        Users[] bases = [Users.Half, Users.HalfAtRandom, Users.Few];
        Interval[] ratios = [.. bases.Select(users => 1 - Saved(users, 0.05))];
        context.Claim(
            "50% users control it by neighbourhood but not at random, and 25% do not (Schneider)",
            "Only the first beats lockdown",
            $"{string.Join(", ", ratios.Select(ratio => $"{ratio.Value:0.00}"))} times its deaths",
            Verdicts.Of(ratios[0].High < 1, ratios[1].High >= 1, ratios[2].High >= 1),
            "At 5% tested, only the first interval lies wholly below 1");
    }

    private static void CompareUsersWithOthers(StudyContext context, Dictionary<(Users, double), Results> filter, Results free)
    {
        (Users Users, int[] Published)[] bases = [(Users.Few, [29, 48, 42]), (Users.FewAtRandom, [47, 52, 56])];
        List<string[]> rows = [];
        List<(Interval Ours, int Published)> savings = [];
        foreach ((Users users, int[] published) in bases)
        {
            foreach ((double tested, int paper) in Trial.TestedShares.Zip(published))
            {
                Results run = filter[(users, tested)];
                double[] own = [.. run["rollouts"].Select(row => Outcomes.Per * row["users_dead"] / row["users"])];
                double[] others = [.. run["rollouts"]
                    .Select(row => Outcomes.Per * (row["dead"] - row["users_dead"]) / (run.Population - row["users"]))];
                Interval saved = (1 - Interval.Ratio(own, others)) * 100;
                Interval spared = (1 - Interval.Ratio(others, free.Deaths())) * 100;
                savings.Add((saved, paper));
                rows.Add([$"{users}", $"{tested:0%}", own.Cell(), others.Cell(), saved.Cell(), $"{paper}", spared.Cell()]);
            }
        }

        context.Table(
            "users",
            ["Users", "Tested", "Deaths of users", "Of others", "Users' saving, %", "The paper's", "Others' over no measures, %"],
            rows);
        context.Claim(
            "With 25% users, fewer of them die than of the others (Schneider)",
            "29 to 56% fewer",
            $"{savings.Min(cell => cell.Ours.Value):0} to {savings.Max(cell => cell.Ours.Value):0}% fewer",
            Verdicts.Of([.. savings.Select(cell => cell.Ours.Holds(cell.Published))]),
            "Each of the six intervals holds the paper's figure");
    }

    private static void MeasureSpells(StudyContext context, Results run)
    {
        Interval Within(int days) => Interval.Mean(run["isolation_lengths"].GroupBy(row => row["rollout"]).Select(rollout =>
            100 * rollout.Where(row => row["days"] <= days).Sum(row => row["spells"]) / rollout.Sum(row => row["spells"])));
        (Interval Ours, int Days, int Published)[] lengths = [(Within(7), 7, 50), (Within(14), 14, 90), (Within(21), 21, 99)];
        context.Table(
            "spells",
            ["Spells of at most", .. lengths.Select(length => $"{length.Days} days")],
            [
                ["Lazaret, %", .. lengths.Select(length => length.Ours.Cell("0.0"))],
                ["The paper, %", .. lengths.Select(length => $"{length.Published}")],
            ]);
        context.Claim(
            "Isolation by the filter is short (Schneider)",
            "50% end in 7 days, 90% in 14",
            $"{lengths[0].Ours.Value:0}% and {lengths[1].Ours.Value:0}%",
            Verdicts.Of([.. lengths[..2].Select(length => Math.Abs(length.Ours.Value - length.Published) <= 10)]),
            "Each is within 10 points");
    }

    private static void AverageTheOutside(StudyContext context, Trial trial)
    {
        (Users Users, Results Own, Results Mean)[] pairs = [.. new[] { Users.Most, Users.MostAtRandom }.Select(users =>
            (users, trial.Filtering(users).Run(), trial.Filtering(users).With("risk.average_outside_contacts=true").Run()))];
        context.Table(
            "outside",
            ["Users", "Deaths, own contacts known", "Only the mean known", "Isolated, own, %", "Mean, %"],
            pairs.Select(pair => new[]
            {
                $"{pair.Users}", pair.Own.Deaths().Cell(), pair.Mean.Deaths().Cell(),
                pair.Own.Isolated().Cell("0.0"), pair.Mean.Isolated().Cell("0.0"),
            }));
        Interval[] ratios = [.. pairs.Select(pair => Interval.Ratio(pair.Mean.Deaths(), pair.Own.Deaths()))];
        context.Claim(
            "Knowing only the mean contact with non-users does as well (Schneider)",
            "Similar",
            $"{ratios[0].Value:0.00} and {ratios[1].Value:0.00} times the deaths",
            Verdicts.Of([.. ratios.Select(ratio => ratio.Holds(1))]),
            "Both intervals hold 1");
    }
}
