using System.Globalization;

namespace Lazaret.Cli.Tests.Risk;

public sealed class RiskSamplingTests : IDisposable
{
    private static readonly string Ward = Path.Combine(Needs.Checkout, "examples", "ward");
    private static readonly string[] WardFiles =
        ["--contacts", Path.Combine(Ward, "contacts.csv"), "--observations", Path.Combine(Ward, "observations.csv")];

    private static readonly string[] Quick = ["--set", "risk.sampling.sweeps=300"];

    // Hearing of no admission would be evidence.
    private static readonly string[] MildCourse =
        ["--set", "network.course.hospitalization=0", "--set", "network.course.community_fatality=0"];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Message_passing_is_exact_for_a_pair_who_meet_daily_and_warns_of_the_household()
    {
        string error = Run([.. DailyContacts(0, 28), .. MildCourse, "--method", "message-passing"]).Succeeds().Error;

        Assert.Equal(0.0086, Number("risk", "pair0", "risk"), 0.00005);
        Assert.Equal(0.919, Number("risk", "pair0", "susceptible"), 0.0005);
        Assert.Contains("infers 4 infections where the evidence has 0 known", error);
    }

    [Fact]
    public void The_pair_stays_exact_through_saved_states()
    {
        string[] settings =
            [.. MildCourse, "--method", "message-passing", "--set", "risk.window_days=5", "--save-state", folder["state"]];
        for (int day = 0; day < 28; day += 4)
        {
            Run([.. DailyContacts(day, day + 4), .. settings, .. day > 0 ? ["--state", folder["state"]] : Array.Empty<string>()])
                .Succeeds();
        }

        Assert.Equal(0.0086, Number("risk", "pair0", "risk"), 0.00005);
    }

    [Fact]
    public void Sampling_the_same_model_is_exact_for_the_pair_and_the_household()
    {
        string[] given =
        [
            "network.transmission_per_day=12", "risk.prevalence=0.005", "risk.background_per_day=0.0015625",
            "risk.sampling.come_forward_share=0", "risk.sampling.sweeps=30000",
        ];
        Run([.. DailyContacts(0, 28), .. MildCourse, .. given.SelectMany(key => (string[])["--set", key])]).Succeeds();

        // The tolerances allow for the error of sampling, which is a few per cent of these small chances.
        Assert.Equal(0.0086, Number("risk", "pair0", "risk"), 0.0005);
        Assert.Equal(0.919, Number("risk", "pair0", "susceptible"), 0.003);
        Assert.Equal(0.0156, Number("risk", "house0", "risk"), 0.0012);
        Assert.Equal(0.855, Number("risk", "house0", "susceptible"), 0.005);
        Assert.Equal(
            ["transmission_per_day,12,,,", "background_per_day,0.0015625,,,", "come_forward_share,0,,,", "prevalence,0.005,,,"],
            File.ReadLines(folder["out/estimates.csv"]).Skip(1));
    }

    [Fact]
    public void By_default_a_household_of_whom_nothing_is_known_is_at_low_risk()
    {
        Assert.DoesNotContain("warning", Run([.. DailyContacts(0, 28), .. Quick]).Succeeds().Error);
        Assert.InRange(Number("risk", "house0", "risk"), 0, 0.0156);
        Assert.InRange(Number("risk", "house0", "susceptible"), 0.855, 1);
    }

    [Fact]
    public void It_is_the_default_and_says_what_it_learnt_and_who_infected_whom()
    {
        Assert.Contains("by sampling", Run(WardFiles).Succeeds().Error);
        Assert.StartsWith("person,risk,rank,susceptible,exposed,removed\n", File.ReadAllText(folder["out/risk.csv"]));
        Assert.All(["transmission_per_day", "background_per_day", "come_forward_share"], learnt => Assert.InRange(
            Number("estimates", learnt, "estimate"), Number("estimates", learnt, "low") * 1.1,
            Number("estimates", learnt, "high") / 1.1));
        Assert.Equal("nurse-2", Cell("sources", "nurse-4", "source"));
        Assert.Equal("2020-03-04", Cell("sources", "doctor-1", "date"));
        Assert.Equal(1 - Number("risk", "nurse-4", "susceptible"), Number("sources", "nurse-4", "infected"), 0.06);
        Assert.Equal(1, Number("timeline", "2020-03-05", "new_cases"));
        Assert.Equal(5.5, Number("case_contacts", "nurse-1", "hours"));
    }

    [Theory]
    [InlineData("network.transmission_per_day=12")]
    [InlineData("network.course.latent_days=1")]
    [InlineData("disease=influenza")]
    [InlineData("risk.prevalence=0.005")]
    [InlineData("risk.background_per_day=0.01")]
    [InlineData("risk.assumed_rate_factor=2")]
    [InlineData("risk.window_days=2")]
    [InlineData("risk.sampling.come_forward_share=0.9")]
    [InlineData("risk.sampling.sweeps=60")]
    public void Each_key_changes_the_scores(string key)
    {
        string[] others = key.Contains("sweeps") ? [] : Quick;

        Assert.NotEqual(Risks([.. WardFiles, .. Quick]), Risks([.. WardFiles, .. others, "--set", key]));
    }

    [Fact]
    public void A_persons_age_sets_their_susceptibility()
    {
        string[] files =
            Files("start,end,a,b\n0,3600,case,young\n0,3600,case,old\n", "case,3600,test,positive\ncase,400000,temperature,37\n");
        string people = folder.Write("people.csv", "person,age\ncase,40\nyoung,8\nold,80\n");
        Run([.. files, .. Quick, "--people", people, "--set", "disease.susceptibility={0=0.1,18=1}"]).Succeeds();

        Assert.True(Number("risk", "old", "risk") > 2 * Number("risk", "young", "risk"));
    }

    [Theory]
    [InlineData("sampling")]
    [InlineData("message-passing")]
    [InlineData("exposure")]
    public void A_contact_with_half_the_factor_counts_as_half_as_long_and_a_state_keeps_it(string method)
    {
        const string Seen = "a,100,test,positive\nb,400000,temperature,37\n";
        string[] settings = [.. Quick, "--method", method];
        string halved = Risks([.. Files("start,end,a,b\n0,5400,a,b\n", Seen), .. settings]);
        string[] masked = Files("start,end,a,b,factor\n0,3600,a,b,\n3600,7200,a,b,0.5\n", Seen);

        Assert.Equal(halved, Risks([.. masked, .. settings, "--save-state", folder["state"]]));
        Assert.Equal(halved, Risks([.. settings, "--state", folder["state"]]));
        Run(Files("start,end,a,b,factor\n0,60,a,b,-1\n", Seen)).Refuses("contacts.csv:2", "factor");
    }

    [Fact]
    public void One_seed_gives_one_result_on_any_threads_and_without_vector_instructions()
    {
        string[] arguments = [.. WardFiles, .. Quick, "--set", "disease=influenza", "--set", "risk.window_days=3"];
        string Results() => string.Concat(Directory.GetFiles(folder["out"], "*.csv").Order().Select(File.ReadAllText));
        Run([.. arguments, "--threads", "1"]).Succeeds();
        string expected = Results();
        Dictionary<string, string> plain = new() { ["DOTNET_EnableHWIntrinsic"] = "0" };

        Tool.Start(folder.Path, ["risk", .. arguments, "--threads", "3", "--out", "out", "--overwrite", "--no-report"], plain)
            .Finish().Succeeds();
        Assert.Equal(expected, Results());
        Run([.. arguments, "--seed", "2"]).Succeeds();
        Assert.NotEqual(expected, Results());
    }

    [Fact]
    public void It_says_when_its_chains_disagree_and_when_the_contacts_explain_too_little()
    {
        IEnumerable<int> people = Enumerable.Range(0, 400);
        string[] files = Files(
            "start,end,a,b\n" + string.Concat(people.Select(person => $"0,60,{person},{person + 1}\n")),
            string.Concat(people.Where(person => person % 3 == 0)
                .Select(person => $"{person},{1_000_000 + (1000 * person)},test,positive\n")));
        string error = Run([.. files, "--set", "risk.sampling.sweeps=30"]).Succeeds().Error;

        Assert.Contains("chains disagree", error);
        Assert.Contains("background has reached its limit", error);
    }

    private ToolResult Run(params string[] arguments) =>
        Tool.Run(["risk", .. arguments, "--out", folder["out"], "--overwrite", "--no-report"]);

    private string Risks(string[] arguments)
    {
        Run(arguments).Succeeds();
        return File.ReadAllText(folder["out/risk.csv"]);
    }

    // In the first row that begins with a key.
    private string Cell(string table, string key, string column)
    {
        string[][] rows = [.. File.ReadLines(folder[$"out/{table}.csv"]).Select(line => line.Split(','))];
        return rows.First(row => row[0] == key)[Array.IndexOf(rows[0], column)];
    }

    private double Number(string table, string key, string column) =>
        double.Parse(Cell(table, key, column), CultureInfo.InvariantCulture);

    private string[] Files(string contacts, string observations) =>
    [
        "--contacts", folder.Write("contacts.csv", contacts),
        "--observations", folder.Write("seen.csv", "person,time,kind,result\n" + observations),
    ];

    // A pair and a household of four meet for 8 hours a day, and nothing is known of them.
    private string[] DailyContacts(int firstDay, int endDay)
    {
        string[] pairs =
            ["pair0,pair1", "house0,house1", "house0,house2", "house0,house3", "house1,house2", "house1,house3", "house2,house3"];
        IEnumerable<string> rows =
            from day in Enumerable.Range(firstDay, endDay - firstDay)
            from pair in pairs
            select $"{(86_400 * day) + 30_000},{(86_400 * day) + 58_800},{pair}\n";
        return Files("start,end,a,b\n" + string.Concat(rows), "");
    }
}
