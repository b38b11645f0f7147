using System.Globalization;
using Lazaret.Formats.Risk;
using Lazaret.Randomness;

namespace Lazaret.Cli.Tests.Risk;

public sealed class RiskCommandTests : IDisposable
{
    private const string ContactHeader = "start,end,a,b\n", ObservationHeader = "person,time,kind,result\n";

    private static readonly string Ward = Path.Combine(Needs.Checkout, "examples", "ward");
    private static readonly string[] WardFiles =
        ["--contacts", Path.Combine(Ward, "contacts.csv"), "--observations", Path.Combine(Ward, "observations.csv")];

    private static readonly string[] FewSweeps = ["--set", "risk.sampling.sweeps=60"];

    private readonly TempFolder folder = new();

    public static TheoryData<string> Methods =>
        ["sampling", "message-passing", "ensemble-kalman", "test-only", "tracing", "exposure", "ilm"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("risk.md")]
    [InlineData("network-model.md")]
    public void The_tutorial_commands_run(string page)
    {
        string text = File.ReadAllText(Path.Combine(Needs.Checkout, "docs", page)).Replace("\\\n", "");
        string[] commands = [.. text.Split('\n').Where(line => line.StartsWith("lazaret ", StringComparison.Ordinal))];

        Assert.NotEmpty(commands);
        foreach (string[] words in commands.Select(command => command.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..]))
        {
            ToolResult result = Tool.Run([.. words.Select(word => word.StartsWith("examples/", StringComparison.Ordinal)
                        ? Path.Combine(Needs.Checkout, word)
                    : word.StartsWith("results/", StringComparison.Ordinal) ? folder[word]
                    : word),
                "--no-report", .. words[0] == "run" ? ["--rollouts", "1", "--set", "network.people=300"] : Array.Empty<string>()])
                .Succeeds();
            Assert.DoesNotContain("warning", result.Error);
        }
    }

    [Fact]
    public void Risk_follows_the_chain_of_contacts_and_says_why()
    {
        (string Person, double Risk)[] risks = Score(WardFiles);
        int RankOf(string person) => Array.FindIndex(risks, row => row.Person == person);

        Assert.Equal(risks.OrderByDescending(row => row.Risk), risks);
        Assert.True(RankOf("nurse-2") < RankOf("nurse-4") && RankOf("nurse-4") < RankOf("nurse-3"), string.Join(", ", risks));
        Assert.Contains(
            "5.5 hours with nurse-1 (positive test on 2020-03-05), last on 2020-03-03",
            File.ReadAllText(folder["out/reasons.csv"]));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Nothing_after_the_as_of_date_leaves_a_trace(string method) => Assert.Equal(
        Score([.. Days(0, 9), .. FewSweeps, "--method", method]),
        Score([.. Days(0, 14), .. FewSweeps, "--method", method, "--as-of", "2020-03-09"]));

    [Fact]
    public void A_timestamp_cuts_a_contact_and_plain_seconds_work_too()
    {
        string[] files = Files("0,7200,a,b\n", "a,3600,test,positive\nb,3601,test,positive\n");

        Assert.Equal(1 - Math.Exp(-0.5), Score([.. files, "--method", "exposure", "--as-of", "3600"])[1].Risk, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_saved_state_and_the_next_files_score_like_all_the_files(string method)
    {
        string[] settings = ["--method", method, "--set", "risk.ensemble.members=8", .. FewSweeps],
            state = ["--state", folder["state"], "--save-state", folder["state"]];
        Dictionary<string, double> whole = Score([.. Days(0, 24), .. settings]).ToDictionary();
        Score([.. Days(0, 6), .. settings, .. state[2..]]);
        Score([.. Days(6, 22), .. settings, .. state]);
        Score([.. Days(22, 23), .. settings, .. state]);

        Assert.All(Score([.. Days(23, 24), .. settings, .. state]), row => Assert.Equal(whole[row.Person], row.Risk, 0.005));
    }

    [Fact]
    public void A_state_of_sampling_continues_exactly_after_days_have_left_its_window()
    {
        string[] settings = ["--set", "risk.window_days=4", .. FewSweeps, "--save-state", folder["state"]];
        (string, double)[] whole = Score([.. Days(9, 24), .. settings]);
        Score([.. Days(9, 19), .. settings]);

        Assert.Equal(whole, Score([.. Days(19, 24), .. settings, "--state", folder["state"]]));
    }

    [Theory]
    [InlineData("message-passing", 7)]
    [InlineData("sampling", 5)]
    public void The_state_keeps_no_contact_older_than_its_window(string method, int first)
    {
        Score([.. Days(0, 12), .. FewSweeps, "--method", method, "--set", "risk.window_days=5", "--save-state", folder["state"]]);
        RiskState state = RiskState.Load(folder["state"]);
        state.Contacts.Join(state.Names.Count, new ParallelOptions());

        Assert.Equal(
            Enumerable.Range(first, 12 - first),
            Enumerable.Range(0, 12).Where(day => state.Contacts.CountOn(state.Clock.Origin + day) > 0));
        Assert.All(state.Observations, seen => Assert.InRange(seen.Day, first, 11));
        Assert.True(
            OperatingSystem.IsWindows()
            || File.GetUnixFileMode(folder["state"]) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
    }

    [Fact]
    public void A_state_of_format_1_is_read_and_a_newer_or_damaged_one_refused()
    {
        string stored = Path.Combine(Needs.Checkout, "tests", "Lazaret.Cli.Tests", "Risk", "Fixtures", "ward-format-1.state");
        string[] window = ["--set", "risk.window_days=5"];

        // What release 0.1.0 gives from this state, by name.
        double[] released = [0.0800, 0.0083, 0.3937, 0.5639, 0.0050, 0.2531, 0.0281, 0.0427, 0.0611, 0.0067];
        Assert.Equal(
            released, Score(["--state", stored, .. window]).Order().Select(row => row.Risk), (a, b) => Math.Abs(a - b) < 0.02);

        byte[] bytes = File.ReadAllBytes(stored);
        ToolResult From(byte[] content)
        {
            File.WriteAllBytes(folder["state"], content);
            return Run("--state", folder["state"]);
        }

        From([.. bytes[..19], 3, .. bytes[20..]]).Refuses("format 3", "Update");
        From([.. bytes[..200], (byte)~bytes[200], .. bytes[201..]]).Refuses("damaged");
        From(bytes[..21]).Refuses("damaged");
        From([]).Refuses("not a saved state");
        Run("--state", stored, "--method", "tracing").Refuses("saved by message-passing");
        Run("--state", stored, "--as-of", "2020-03-05").Refuses("later evidence");
        Run("--state", stored, "--set", "disease=measles").Refuses("another disease");
    }

    [Theory]
    [InlineData("0,60,a,b\n0,60,a,b\n", "", "Duplicate contacts")]
    [InlineData("0,60,a,b\n0,60,b,a\n", "", "reversed")]
    [InlineData("60,0,a,b\n", "", "Reversed contacts")]
    [InlineData("0,60,a,b\n0,60,a,a\n", "", "contacts.csv:3: Self-contacts")]
    [InlineData("0,60,a,b\n", "c,5,test,positive\n", "Unknown people ('c')")]
    [InlineData("0,60,a,b\n", "a,5,test,positive\na,9,test,negative\n", "seen.csv:3: Contradictory tests")]
    [InlineData("0,60,a,b\n", "a,5,test,positive\na,5,test,positive\n", "Duplicate observations")]
    [InlineData("0,60,a,b\n", "a,5,death,\na,9,test,positive\n", "recorded death")]
    [InlineData("2020-03-01 10:00,2020-03-01 11:00,a,b\n2020-03-02 10:00,2020-03-02 11:00,a,b\n", "a,1970-01-01,test,positive\n",
        "placeholders")]
    public void Odd_records_are_scored_with_a_warning(string contacts, string observations, string warning)
    {
        Assert.Contains(warning, Run(Files(contacts, observations)).Succeeds().Error);
        Assert.All(Risks(), row => Assert.InRange(row.Risk, 0, 1));
    }

    [Fact]
    public void Bad_input_is_refused_with_its_fix()
    {
        Run(Files("0,60,a,b\n", "a,2020-03-01,test,positive\n")).Refuses("seen.csv", "contacts.csv", "one way");
        Run(Files("0,60,a,b\n2020-03-01 10:00,2020-03-01 11:00,a,b\n", "")).Refuses("contacts.csv:3", "one way");
        Run(Files("2020-03-01 10:00,2020-03-01 11:00,a,b\n", "a,2099-01-01,test,positive\n"))
            .Refuses("2020-03-01 to 2099-01-01", "placeholder");
        Run([.. WardFiles, "--as-of", "2019-01-01"]).Refuses("--as-of", "later");
        Run([.. WardFiles, "--as-of", "soon"]).Refuses("--as-of", "2020-03-31");
        Run([.. WardFiles, "--as-of", "500"]).Refuses("plain seconds");
        Run([.. WardFiles, "--set", "days=3"]).Refuses("no bearing");
        Run([.. WardFiles, "--set", "risk.window_days=0"]).Refuses("risk.window_days", "from 1 to 60");
        Run([.. WardFiles, "--method", "kalman"]).Refuses("ensemble-kalman");
        Run([.. WardFiles, "--save-state", folder.Write("mine.csv", "keep")]).Refuses("no saved state");
        Run(WardFiles[..2]).Refuses("--observations");
    }

    [Theory]
    [InlineData("message-passing", "--set", "network.transmission_per_day=2")]
    [InlineData("message-passing", "--set", "network.course.latent_days=1")]
    [InlineData("message-passing", "--set", "disease=influenza")]
    [InlineData("message-passing", "--people", "person,age\nnurse-1,90\n")]
    [InlineData("ensemble-kalman", "--seed", "2")]
    [InlineData("ilm", "--model", "susceptibility = 0.1\n")]
    public void Each_option_changes_the_scores(string method, string option, string value) => Assert.NotEqual(
        Score([.. WardFiles, "--method", method]),
        Score([.. WardFiles, "--method", method, option,
            value.Contains('\n') ? folder.Write(option == "--model" ? "model.toml" : "people.csv", value) : value]));

    [Fact]
    public void Files_too_large_for_the_memory_are_refused_with_an_estimate()
    {
        string[] files = Files(string.Concat(Enumerable.Range(0, 100_000).Select(row => $"0,60,{row},{row + 1}\n")), "");
        Dictionary<string, string> smallMachine = new() { ["DOTNET_GCHeapHardLimit"] = "0x6000000" };

        Tool.Start(folder.Path, ["risk", .. files, "--out", "out"], smallMachine).Finish()
            .Refuses("contacts.csv", "MB of memory, and there is 101 MB", "--save-state");
        Assert.False(Directory.Exists(folder["out"]));
    }

    [Fact]
    public void Options_say_what_the_files_do_not_and_how_many_get_reasons()
    {
        string[] list =
            ["--contacts", folder.Write("tij.txt", "3600 1 2\n"), "--observations",
            folder.Write("seen.csv", ObservationHeader + "1,10,test,positive\n")];
        Assert.Equal(
            1 - Math.Exp(-0.5), Score([.. list, "--method", "exposure", "--record-seconds", "3600", "--explain", "1"])[1].Risk,
            1e-6);
        Assert.All(File.ReadLines(folder["out/reasons.csv"]).Skip(1), line => Assert.StartsWith("1,", line));

        string[] ambiguous = Files("01/02/2020 10:00,01/02/2020 11:00,a,b\n", "");
        Run(ambiguous).Refuses("--date-order");
        Assert.Contains("2020-02-01", Run([.. ambiguous, "--date-order", "day-first"]).Succeeds().Error);
    }

    [Fact]
    public void A_distance_column_reaches_the_close_contact_rule()
    {
        string[] files = Files("", "a,100,test,positive\n");
        folder.Write("contacts.csv", "start,end,a,b,distance\n0,3600,a,near,1\n0,3600,a,far,5\n");
        Dictionary<string, double> risks = Score([.. files, "--method", "ilm", "--set", "risk.ilm.kernel=close-contact"])
            .ToDictionary();

        Assert.True(risks["near"] > 0 && risks["far"] == 0);
    }

    [Theory]
    [InlineData("hospital_lyon_contacts.dat.gz", "1157", "40000", 75)]
    [InlineData("highschool_2012.csv.gz", "1170", "2012-11-20", 180)]
    [InlineData("primaryschool.csv.gz", "1558", "40000", 242)]
    [InlineData("tnet_malawi_pilot.csv.gz", "71", "40000", 86)]
    [InlineData("sashts_contact_network.csv.gz", "J027-001", "2021-08-01", 340)]
    public void Real_contact_lists_are_scored(string file, string person, string time, int people)
    {
        (string Person, double Risk)[] risks = Score(
            "--contacts", Needs.Shared($"data/contacts/{file}"), "--observations",
            folder.Write("seen.csv", $"{ObservationHeader}{person},{time},test,positive\n"), "--set", "risk.sampling.sweeps=30");

        Assert.Equal(people, risks.Length);
        Assert.All(risks, row => Assert.InRange(row.Risk, 0, 1));
    }

    private ToolResult Run(params string[] arguments) =>
        Tool.Run(["risk", .. arguments, "--out", folder["out"], "--overwrite", "--no-report"]);

    private (string Person, double Risk)[] Score(params string[] arguments)
    {
        Run(arguments).Succeeds();
        return Risks();
    }

    private (string Person, double Risk)[] Risks() =>
        [.. File.ReadLines(folder["out/risk.csv"]).Skip(1).Select(line => line.Split(','))
            .Select(row => (row[0], double.Parse(row[1], CultureInfo.InvariantCulture)))];

    private string[] Files(string contacts, string observations) =>
        ["--contacts", folder.Write("contacts.csv", ContactHeader + contacts), "--observations",
            folder.Write("seen.csv", ObservationHeader + observations)];

    // Made-up records of some days from 1 March 2020. New people join on day 9.
    private string[] Days(int first, int end)
    {
        (string contacts, string observations) = ("", "");
        for (int day = first; day < end; day++)
        {
            RandomStream random = RandomKey.FromSeed(day).Stream();
            string date = $"{new DateOnly(2020, 3, 1).AddDays(day):O}";
            for (int person = 0, people = day < 9 ? 30 : 33; person < people; person++)
            {
                (int minutes, int other) = (10 + random.Below(50), (person + 1 + random.Below(5)) % people);
                contacts += $"{date} 10:00,{date} 10:{minutes},p{person},p{other}\n";
                observations += random.Chance(0.15)
                    ? $"p{person},{date} {random.Below(23):00}:30,test,{(random.Chance(0.1) ? "positive" : "negative")}\n"
                    : "";
            }

            observations += day == 4 ? $"p3,{date},hospital,admitted\n" : "";
        }

        return Files(contacts, observations);
    }
}
