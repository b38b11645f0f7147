using Lazaret.Formats.Risk;
using Lazaret.Randomness;
using Lazaret.Risk;
using Lazaret.Risk.Ilm;
using Lazaret.Risk.Records;

namespace Lazaret.Formats.Tests.Risk;

public sealed class EvidenceFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("PCR", "Detected", true)]
    [InlineData("test", "not detected", false)]
    [InlineData("Antigen", "+", true)]
    [InlineData("antigen", "-", false)]
    [InlineData("serology", "1.0", true)]
    [InlineData("temperature", "38", true)]
    [InlineData("temperature", "37.9", false)]
    [InlineData("temperature", "100.4", true)]
    [InlineData("symptoms", "None", false)]
    [InlineData("symptoms", "fever", true)]
    [InlineData("hospital", "", true)]
    [InlineData("hospital", "discharged", false)]
    [InlineData("death", "yes", true)]
    [InlineData("test", "pending", null)]
    [InlineData("test", "NA", null)]
    public void Results_are_read_as_people_write_them(string kind, string result, bool? positive) =>
        Assert.Equal(positive, Read($"a,2020-03-01,{kind},{result},,").Select(row => (bool?)row.Seen.Positive).SingleOrDefault());

    [Theory]
    [InlineData("a,2020-03-01,tset,positive,,", "test")]
    [InlineData("a,2020-03-01,test,postive,,", "positive or negative")]
    [InlineData("a,2020-03-01,temperature,380,,", "°C")]
    [InlineData("a,2020-03-01,symptoms,coff,,", "cough")]
    [InlineData("a,2020-03-01,test,positive,88,", "from 0 to 1")]
    public void A_bad_cell_is_refused_at_its_line(string row, string fix)
    {
        InputException error = Assert.Throws<InputException>(() => Read(row));

        Assert.EndsWith(":2", error.Place);
        Assert.Contains(fix, error.Problem);
    }

    [Fact]
    public void A_row_can_name_symptoms_and_give_its_own_accuracy()
    {
        ObservationRow[] rows = Read("a,1970-01-02,symptoms,Smell loss;cough,,\nb,1970-01-02 00:00,test,positive,0.5,0.75");

        Assert.Equal(
            (SymptomSet.SmellLoss | SymptomSet.Cough, (float)(0.67 * 0.45), 129_600),
            (rows[0].Seen.Symptoms, rows[0].Seen.Sensitivity, rows[0].Time.Seconds));
        Assert.Equal((0.5f, 0.75f, 86_400), (rows[1].Seen.Sensitivity, rows[1].Seen.Specificity, rows[1].Time.Seconds));
    }

    [Fact]
    public void People_have_ages_sexes_numbers_and_labels()
    {
        Roster roster =
            new PeopleFile(folder.Write("people.csv", "ID,Age,Gender,asthma,ward\nx,18-34,F,yes,A\ny,70,male,0,2\nz,,,,\n"))
            .RosterOf(["y", "stranger", "x"]);

        Assert.Equal([70, float.NaN, 26], roster.Ages);
        Assert.Equal([Sex.Male, Sex.Unknown, Sex.Female], roster.Sexes);
        Assert.Equal([0, double.NaN, 1], roster.Traits["asthma"]);
        Assert.Equal(["2", "", "A"], roster.Labels["ward"]);
        Assert.EndsWith(
            ":3", Assert.Throws<InputException>(() => new PeopleFile(folder.Write("twice.csv", "person,age\nx,1\nx,2\n"))).Place);
    }

    [Fact]
    public void A_diary_cuts_at_midnight_and_counts_no_second_twice()
    {
        var diary = new ContactDiary();
        foreach ((int a, int b, double start, double end, float meters) in new[]
        {
            (1, 0, 82_800.0, 90_000.0, 1f), (0, 1, 0, 3600, 1), (0, 1, 0, 3600, 1), (1, 0, 0, 3600, 1), (0, 1, 1800, 7200, 4),
            (2, 0, 0, 1800, float.NaN),
        })
        {
            diary.Add(a, b, start, end, meters);
        }

        Repeats repeats = diary.Join(3, new ParallelOptions());
        Meeting[] buffer = [];

        Assert.Equal((2, 1), (repeats.Duplicate + repeats.Reversed, repeats.Overlapping));
        Assert.Equal(
            [new Meeting(0, 1, 3, 1.5f, 3, 2), new Meeting(0, 2, 0.5f, 0.25f, 0.5f)],
            diary.MeetingsOn(0, 0.5, ref buffer).ToArray());
        Assert.Equal([new Meeting(0, 1, 1, 0.5f, 1, 1)], diary.MeetingsOn(1, 0.5, ref buffer).ToArray());
    }

    [Fact]
    public void A_diary_of_many_blocks_totals_each_pair_as_a_dictionary_does()
    {
        const int People = 1000;
        var diary = new ContactDiary();
        var minutes = new Dictionary<(int, int), HashSet<int>>();
        RandomStream random = RandomKey.FromSeed(1).Stream();
        for (int row = 0; row < 30_000; row++)
        {
            (int a, int start) = (random.Below(1 + random.Below(People)), random.Below(20));
            int b = (a + 1 + random.Below(9)) % People;
            (a, b) = random.Chance(0.5) ? (a, b) : (b, a);
            diary.Add(a, b, 60 * start, 60 * (start + 2), float.NaN);
            (int, int) pair = (Math.Min(a, b), Math.Max(a, b));
            minutes[pair] = [.. minutes.GetValueOrDefault(pair, []), start, start + 1];
        }

        diary.Join(People, new ParallelOptions());
        Meeting[] buffer = [];

        Assert.Equal((minutes.Count, true), (diary.PairsOn(0), diary.On(0).Count > 1));
        Assert.Equal(
            minutes.Select(pair => (pair.Key, pair.Value.Count)).Order(),
            diary.MeetingsOn(0, 1, ref buffer).ToArray().Select(pair => ((pair.A, pair.B), (int)Math.Round(60 * pair.Hours))));
    }

    [Fact]
    public void A_file_too_long_for_the_memory_is_refused_before_it_is_read_and_a_doubtful_one_warned_of()
    {
        string path = folder.Write("long.csv", string.Concat(Enumerable.Repeat("no table at all\n", 100_000)));
        var plan = new AssessmentPlan(RiskMethod.MessagePassing, new Scenario());
        List<Notice> warnings = [];
        void Expect(long spareBytes) =>
            new RiskMemory(plan, (long)plan.EstimateBytes(default) + spareBytes, warnings.Add).Expect([path]);

        Assert.Contains("about 100,000 contacts needs at least", Assert.Throws<InputException>(() => Expect(2_300_000)).Problem);
        Expect(4_600_000);
        Assert.Empty(warnings);
        Expect(2_500_000);
        Assert.Contains("will need over", Assert.Single(warnings).Text);
    }

    private ObservationRow[] Read(string rows) =>
        [.. ObservationFile.Read(
            folder.Write("seen.csv", $"person,time,kind,result,sensitivity,specificity\n{rows}\n"), new SymptomModel())];
}
