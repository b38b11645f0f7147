namespace Lazaret.Cli.Tests.Fit;

public sealed class FitCasesTests : IDisposable
{
    private const string Quick = "--population 500 --particles 100 --starts 2 --iterations 3 --filters 2";
    private const string AsRun = "--population 9205 --from 1 --to 20 --steps-per-day 4 --observe infectious --reporting binomial";
    private readonly FitFolder folder = new();

    private string Cases => folder.Temp.Write("cases.csv", "day,new_cases\n1,2\n2,3\n3,2\n4,5\n5,4\n6,8\n7,7\n8,12\n");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--population 9205 --from 1 --to 20 --reporting binomial --fix rho=0.9"
        + " --fix c00=0.25 --fix c01=0.4 --fix c10=0.75 --fix c11=1.2", -58.70, 0.03)]
    [InlineData(AsRun + " --fix c00=0.285004 --fix c01=1.069914 --fix c10=2.532790 --fix c11=0.748573", -48.73, 0.01)]
    public void The_filter_matches_oracles_B_and_C(string options, double expected, double expectedError)
    {
        folder.Fit(
            "cases",
            Needs.Shared("data/ilm/set2_cases.csv"),
            options + " --particles 20000 --filters 3",
            "--contacts",
            Needs.Shared("data/ilm/set2_beta_table.csv")).Succeeds();

        AssertLogLikelihood(expected, expectedError);
    }

    [Fact]
    public void The_filter_matches_oracle_D_on_weekly_measles()
    {
        folder.Fit(
            "cases",
            Needs.Shared("data/ilm/consett_measles_1948.csv"),
            "--population 38000 --infectious 1 --immune 14722 --no-latent --observe removals --fix "
            + $"beta={3.629251 / 7} --fix gamma={2.0 / 7} --fix rho=0.055694 --filters 3").Succeeds();

        AssertLogLikelihood(-104.36, 0.015);
    }

    [Fact]
    public void The_papers_counts_cannot_separate_the_coefficients()
    {
        ToolResult result = folder.Fit(
            "cases",
            Needs.Shared("data/ilm/set2_cases.csv"),
            AsRun + " --starts 2 --iterations 4 --particles 1000 --filters 3",
            "--contacts",
            Needs.Shared("data/ilm/set2_beta_table.csv")).Succeeds();

        Assert.Contains("The counts cannot separate the coefficients: the interval is unbounded for", result.Output);
        Assert.InRange(
            1 - Math.Exp(-1.4), folder.Estimate("chance_per_contact", "low"), folder.Estimate("chance_per_contact", "high"));
        Assert.Equal(["no covariates", "product", "free"], folder.Files.Read("models").Texts("model"));
        Assert.Equal(["base"], folder.Model().Susceptibility.Table.Keys);
    }

    [Fact]
    public void Counts_do_separate_the_coefficients_when_the_mix_of_contacts_changes()
    {
        // Growth stops when the contacts turn from frail to other people.
        string sample = folder.Temp.Write("sample.csv", "day,infectious_id,x\n" + string.Concat(
            Enumerable.Range(0, 24).SelectMany(day => Enumerable.Repeat($"{day},7,{(day < 12 ? 1 : 0)}\n", 4))));
        int[] counts = [23, 18, 27, 33, 44, 56, 73, 94, 122, 157, 203, 261, 336, 281, 224, 178, 141, 112, 89, 71, 56, 45, 35, 28];
        string cases = folder.Table("day,new_cases", [.. counts.Select((count, day) => (1, $"{day + 1},{count}"))]);

        ToolResult result = folder.Fit(
            "cases",
            cases,
            "--population 1000000 --exposed 100 --particles 200 --starts 3 --iterations 15 --filters 3 --no-profiles",
            "--contacts",
            sample).Succeeds();

        Assert.Contains("the covariates improve the fit", result.Output);
        Assert.DoesNotContain("cannot separate", result.Output);
        Assert.True(folder.Estimate("c10") > 5 * folder.Estimate("c00"));
        Assert.Contains("x", folder.Model().Susceptibility.Table.Keys);
    }

    [Fact]
    public void A_list_of_contacts_fits_like_its_tallies()
    {
        const string Options = Quick + " --fix c00=0.2 --fix c01=0.3 --fix c10=0.4 --fix c11=0.5";
        string list = folder.Temp.Write("list.csv", "day,infectious_id,x,y\n2,a,0,0\n2,a,1,0\n2,b,0,1\n2,b,0,1\n5,c,1,1\n");
        string tallies = folder.Temp.Write(
            "tallies.csv", "day,infectors,n00,n01,n10,n11\n0,2,1,2,1,0\n2,2,1,2,1,0\n3,1,0,0,0,1\n7,1,0,0,0,1\n");

        Assert.Equal(
            folder.Fit("cases", Cases, Options, "--contacts", tallies).Succeeds().Output,
            folder.Fit("cases", Cases, Options, "--contacts", list).Succeeds().Output);
    }

    [Theory]
    [InlineData("date,new_cases\n2020-03-01,2\n2020-03-02,3\n2020-03-04,\n2020-03-05,4\n2020-03-06,8\n")]
    [InlineData("date,new_cases\n2020-03-01,2\n2020-03-02,3\n2020-03-03,-1\n2020-03-05,4\n2020-03-06,8\n")]
    public void Missing_days_are_skipped_and_not_added_to_the_next(string text)
    {
        folder.Fit("cases", folder.Temp.Write("gaps.csv", text), Quick + " --from 2020-03-01 --fix beta=0").Succeeds();

        // Without transmission, the ten exposed become infectious at the rate sigma.
        Reports.ResultRows fit = folder.Files.Read("fit");
        Assert.Equal(["2020-03-01", "2020-03-02", "2020-03-05", "2020-03-06"], fit.Texts("date"));
        Assert.Equal([2, 3, 4, 8], fit.Numbers("observed"));
        Assert.Equal(10 * Math.Exp(-4 * 0.26) * (1 - Math.Exp(-0.26)), fit.Numbers("mean")[2], 0.07);
    }

    [Fact]
    public void The_rise_of_a_total_over_a_gap_is_compared_with_all_its_days()
    {
        string file =
            folder.Temp.Write("gap.csv", "date,cumulative\n2020-02-29,10\n2020-03-01,12\n2020-03-02,15\n2020-03-04,18\n");
        folder.Fit("cases", file, Quick + " --from 2020-03-01 --fix beta=0").Succeeds();

        Reports.ResultRows fit = folder.Files.Read("fit");
        Assert.Equal([2, 3, 3], fit.Numbers("observed"));
        Assert.Equal(10 * Math.Exp(-2 * 0.26) * (1 - Math.Exp(-2 * 0.26)), fit.Numbers("mean")[2], 0.1);
    }

    [Fact]
    public void A_collapsed_filter_names_the_day_and_the_count()
    {
        string file =
            folder.Temp.Write("spike.csv", "date,new_cases\n2020-03-01,2\n2020-03-02,1\n2020-03-03,777\n2020-03-04,3\n");

        folder.Fit("cases", file, Quick + " --reporting binomial")
            .Refuses("collapsed", "the count of 777 on 2020-03-03", "negative-binomial");
        Assert.False(Directory.Exists(folder.Out));
    }

    [Theory]
    [InlineData("--exposed 5")]
    [InlineData("--exposed 10 --infectious 3")]
    [InlineData("--immune 200")]
    [InlineData("--steps-per-day 3")]
    [InlineData("--observe infectious")]
    [InlineData("--fix size=2")]
    [InlineData("--estimate gamma")]
    [InlineData("--estimate beta=5:6")]
    [InlineData("--from -3")]
    [InlineData("--to 6")]
    [InlineData("--step-sd 0.2")]
    [InlineData("--cooling 0.01")]
    [InlineData("--seed 2")]
    [InlineData("--no-profiles")]
    public void Each_option_changes_the_result(string option) =>
        Assert.NotEqual(
            folder.Fit("cases", Cases, Quick).Succeeds().Output,
            folder.Fit("cases", Cases, $"{Quick} {option}").Succeeds().Output);

    [Fact]
    public void A_model_that_misses_the_counts_gives_a_warning()
    {
        Assert.Contains(
            "of 8 counts lie outside the 95% range", folder.Fit("cases", Cases, Quick + " --exposed 300").Succeeds().Error);
        Assert.DoesNotContain("lie outside", folder.Fit("cases", Cases, Quick).Succeeds().Error);
    }

    [Fact]
    public void The_effort_shows_in_the_result_files()
    {
        folder.Fit("cases", Cases, "--population 500 --particles 77 --starts 3 --iterations 5 --filters 4").Succeeds();

        Assert.Equal(3, folder.Files.Read("searches").Count);
        Assert.Equal(3 * (5 + 1), folder.Files.Read("traces").Count);
        Assert.InRange(folder.Files.Read("fit").Numbers("effective_particles").Max(), 40, 77);
    }

    [Theory]
    [InlineData("", "--population: Give the number of people")]
    [InlineData("--population 5", "10 people are infected or immune")]
    [InlineData("--population 50 --exposed -1", "--exposed takes a whole number from 0")]
    [InlineData("--population 50 --exposed 0", "Nobody is infected")]
    [InlineData("--population 50 --no-latent --exposed 1", "Give --infectious instead")]
    [InlineData("--population 50 --fix gama=1", "Did you mean 'gamma'?")]
    [InlineData("--population 50 --fix rho=70", "Give a number from 0 to 1")]
    [InlineData("--population 50 --fix rho=NaN", "Give a number from 0 to 1")]
    [InlineData("--population 50 --fix rho", "Give a value")]
    [InlineData("--population 50 --fix rho=1 --estimate rho", "named twice")]
    [InlineData("--population 50 --estimate beta=2:1", "Give the range")]
    [InlineData("--population 50 --reporting binomial --estimate size", "no size")]
    [InlineData("--population 50 --from 2020-03-01", "numbers its days")]
    [InlineData("--population 50 --from 30", "no count in the period")]
    [InlineData("--population 50 --from -5000", "Keep to 3,660")]
    [InlineData("--population 50 --filters 1", "from 2 to 1,000")]
    [InlineData("--population 50 --step-sd 0", "from 0.000001 to 1")]
    [InlineData("--population 50 --susceptibility x", "Name their file")]
    public void Bad_options_are_refused(string options, string phrase) => folder.Fit("cases", Cases, options).Refuses(phrase);

    private void AssertLogLikelihood(double expected, double expectedError)
    {
        double error = folder.Files.Read("models").Numbers("monte_carlo_error").Single();
        Assert.InRange(error, 0.001, 0.3);
        Assert.Equal(expected, folder.Files.Number("log_likelihood"), 3 * double.Hypot(error, expectedError));
    }
}
