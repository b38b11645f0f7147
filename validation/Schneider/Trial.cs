namespace Lazaret.Validation.Schneider;

/// <summary>
/// One arm of the experiments of Schneider et al., as changes to <c>network.toml</c>. All arms on one network share their
/// seeds, so their rollouts pair up.
/// </summary>
internal sealed record Trial(StudyContext Context)
{
    public const string Preset = "risk.ensemble.preset='schneider-2022'";
    public const int FirstDayOfControl = 9;

    public static double[] TestedShares { get; } = [0.01, 0.05, 0.25];

    /// <summary>A generated network of the paper's size, in place of the released one of 9,807 people.</summary>
    public bool AtPaperSize { get; init; }

    public int Rollouts { get; init; } = 10;

    private string[] Changes { get; init; } = [];

    public Trial With(params IEnumerable<string> changes) => this with { Changes = [.. Changes, .. changes] };

    public Trial Tested(double share) => With($"testing.random_share_per_day={share}");

    public Trial Among(Users users) => With($"users.share={users.Share}", $"users.selection='{users.Selection}'");

    public Trial Lockdown() => With("measures=[{ kind = 'limit-contacts', peak_contacts_per_day = 33, from = 20 }]");

    /// <summary>Scores the methods on the paper's two days, and just before the first test. Nobody isolates.</summary>
    public Trial Scoring(params IEnumerable<string> methods) => With(
        "days=57", "risk.score_on=[7, 35, 56]", $"risk.methods=[{string.Join(", ", methods.Select(method => $"'{method}'"))}]");

    public Trial IsolatingBy(string method, Users users) => Among(users).With(
        $"risk.isolate_by='{method}'",
        $"risk.from={FirstDayOfControl}",
        "risk.score_on=[35]",
        $"risk.threshold={users.Threshold}",
        $"risk.isolation_days={(method == "tracing" ? 14 : users.IsolationDays)}");

    /// <summary>Isolates by the filter as its authors ran it.</summary>
    public Trial Filtering(Users users) => IsolatingBy("ensemble-kalman", users).With(Preset);

    public Results Run()
    {
        bool hasFilter = Changes.Any(change => change.Contains("ensemble-kalman", StringComparison.Ordinal));
        string[] fewMembers = hasFilter ? ["risk.ensemble.members=4"] : [];
        string[] size = (Context.IsSmall, AtPaperSize) switch
        {
            (true, _) => ["network.people=60", "seeds.infectious_share=0.05", .. fewMembers],
            (_, true) => ["network.people=97942"],
            _ => [$"network.edges='{ReleasedNetwork}'", "network.health_workers=450"],
        };
        return Context.Run("validation/Schneider/network.toml", Context.Size(Rollouts, 1), [.. Changes, .. size]);
    }

    private static string ReleasedNetwork => StudyContext.Shared("data/networks/edge_list_SBM_1e4_nobeds.txt");
}

/// <summary>A user base, with the threshold and the days of isolation that the paper's runs gave it.</summary>
internal sealed record Users(double Share, bool AtRandom, double Threshold, int IsolationDays = 5)
{
    public static Users Everyone { get; } = new(1, false, 0.01);

    public static Users Most { get; } = new(0.75, false, 0.01);

    public static Users Half { get; } = new(0.5, false, 0.005);

    public static Users Few { get; } = new(0.25, false, 0.0025);

    public static Users MostAtRandom { get; } = new(0.75, true, 0.0025);

    public static Users HalfAtRandom { get; } = new(0.5, true, 0.0025);

    public static Users FewAtRandom { get; } = new(0.25, true, 0.001, IsolationDays: 10);

    public static Users[] All { get; } = [Everyone, Most, Half, Few, MostAtRandom, HalfAtRandom, FewAtRandom];

    public string Selection => AtRandom ? "random" : "neighborhood";

    public override string ToString() => Share == 1 ? "Everyone" : $"{Share:0%} {(AtRandom ? "at random" : "by neighbourhood")}";
}
