using CsCheck;
using Lazaret.Formats.Recordings;
using Lazaret.Formats.Tests.Tables;
using Lazaret.Mobility;

namespace Lazaret.Formats.Tests.Recordings;

public sealed class ContactFileTests : InputTests
{
    // The published 28,561 rows and 1,710 pairs of the 2011 high school include one row of a pupil with themselves.
    [Theory]
    [InlineData("workplace_InVS_tij.dat", 92, 9827, 755, 28_820, 1_016_440)]
    [InlineData("workplace_InVS15_tij.dat.gz", 217, 78_249, 4274, 28_840, 1_022_380)]
    [InlineData("SFHH_tij.dat.gz", 403, 70_261, 9565, 32_520, 146_820)]
    [InlineData("hospital_lyon_contacts.dat.gz", 75, 32_424, 1139, 140, 347_640)]
    [InlineData("primaryschool.csv.gz", 242, 125_773, 8317, 31_220, 148_120)]
    [InlineData("highschool_2011.csv.gz", 126, 28_561 - 1, 1710 - 1, 54_120, 326_450)]
    [InlineData("highschool_2012.csv.gz", 180, 45_047, 2220, 1_353_303_380, 1_354_032_880)]
    [InlineData("tnet_malawi_pilot.csv.gz", 86, 102_293, 347, 0, 1_155_800)]
    public void Published_lists_give_their_check_figures(
        string file, int people, int rows, int pairs, double first, double last)
    {
        using var reader = new ContactReader(Needs.Shared($"data/contacts/{file}"));
        List<ContactRecord> records = [];
        while (reader.Read(out ContactRecord record))
        {
            records.Add(record);
        }

        Assert.Equal((people, rows), (reader.People.Count, records.Count));
        Assert.Equal(
            pairs, records.DistinctBy(record => (Math.Min(record.A, record.B), Math.Max(record.A, record.B))).Count());
        Assert.Equal(
            (first - 20, last), (records.Min(record => record.StartSeconds), records.Max(record => record.EndSeconds)));
    }

    [Fact]
    public void A_study_that_lists_each_contact_in_both_directions_counts_it_once()
    {
        ContactLog log = ContactFile.Read(Needs.Shared("data/contacts/sashts_contact_network.csv.gz"), null, Warnings.Add);

        Assert.Equal((340, 70_271), (log.People.Count, log.Contacts.Length));
        Warned("reversed", "70,271 rows");
        Warned("placeholder dates");
    }

    [Theory]
    [InlineData("3620 x y\n3640 y x\n3660 x y\n")]
    [InlineData("3620\tx\ty\tMED\tADM\n3640\tx\ty\tMED\tADM\n3660\tx\ty\tMED\tADM\n")]
    [InlineData("3.620\tx\ty\n3.640\tx\ty\n3.660\tx\ty\n")]
    [InlineData("i,j,t\nx,y,3660\nx,y,3620\nx,y,3640\n")]
    [InlineData("start,end,a,b\n3600,3660,x,y\n")]
    [InlineData("Person 1,Person 2,Start,Duration\nx,y,3600,60\n")]
    [InlineData("a,b,start,duration\nx,y,3600,00:01:00\n")]
    [InlineData("from,to,time,duration (min)\nx,y,3600,1\n")]
    [InlineData("a,b,from,to\nx,y,2020-03-01 01:00,2020-03-01 01:01\n")]
    [InlineData("2020-03-01T01:00,2020-03-01T01:01,x,y\n")]
    public void Layouts_read_alike(string text)
    {
        ContactLog log = Read(text);

        Assert.Equal(["x", "y"], log.People);
        Assert.Equal([new RecordedContact(0, 1, 1, 3660 / 3600.0)], log.Contacts.ToArray());
        Assert.Equal(text.Contains("2020") ? new DateOnly(2020, 3, 1) : null, log.Origin);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("25:00:00", 25)]
    [InlineData("1.01:30:00", 25.5)]
    [InlineData("2 days 00:00:00", 48)]
    [InlineData("0:00:04.5", 0.00125)]
    public void A_duration_may_have_any_number_of_hours(string duration, double hours) =>
        Assert.Equal(hours, Read($"a,b,start,duration\nx,y,0,{duration}\n").Contacts.Span[0].EndHours);

    [Fact]
    public void A_missing_column_comes_with_the_usual_ones() =>
        Refused(() => Read("id1,id2,date,minutes\nx,y,2020-03-01,5\n"), "no column 'start'", "start (a time or a date)");

    [Fact]
    public void A_workbooks_time_without_a_date_is_a_duration_and_no_moment()
    {
        var halfHour = DateTime.FromOADate(1 / 48.0);
        string Sheet(params object?[] row) => Save(SampleFiles.Workbook([["a", "b", "start", "duration"], ["x", "y", .. row]]));

        Assert.Equal(0.5, ContactFile.Read(Sheet(0, halfHour)).Contacts.Span[0].EndHours);
        Refused(() => ContactFile.Read(Sheet(halfHour, 60)), "holds '00:30:00'. Write a timestamp");
    }

    [Theory]
    [InlineData("0,60,x,y", "Duplicate")]
    [InlineData("0,60,y,x", "two people reversed")]
    [InlineData("60,0,x,y", "t.csv:3: Reversed")]
    [InlineData("10,20,x,y", "overlap")]
    [InlineData("0,90,x,x", "t.csv:3: Self-contacts")]
    public void Odd_rows_add_no_time_and_give_a_warning(string row, string phrase)
    {
        Assert.Equal(
            [new RecordedContact(0, 1, 0, 1 / 60.0)], Read($"start,end,a,b\n0,60,x,y\n{row}\n").Contacts.ToArray());
        Warned(phrase);
    }

    [Fact]
    public void Joined_contacts_cover_exactly_the_seconds_of_their_rows() =>
        Gen.Select(Gen.Int[0, 60], Gen.Int[1, 9], Gen.Int[0, 3], Gen.Int[1, 3]).Array[1, 60].Sample(
            rows =>
            {
                ContactLog log = ContactFile.Read(
                    Save("start,duration,a,b\n" + string.Concat(
                        rows.Select(row => $"{row.Item1},{row.Item2},{row.Item3},{(row.Item3 + row.Item4) % 4}\n"))));
                RecordedContact[] contacts = log.Contacts.ToArray();
                int Label(int person) => int.Parse(log.People[person], null);
                static IEnumerable<(int, int, int)> Seconds(int a, int b, double start, double end) =>
                    Enumerable.Range((int)Math.Round(start), (int)Math.Round(end - start))
                        .Select(second => (Math.Min(a, b), Math.Max(a, b), second));

                Assert.Equal(
                    rows.SelectMany(row => Seconds(row.Item3, (row.Item3 + row.Item4) % 4, row.Item1,
                        row.Item1 + row.Item2)).Distinct().Order(),
                    contacts.SelectMany(one => Seconds(Label(one.A), Label(one.B), one.StartHours * 3600, one.EndHours * 3600))
                        .Order());
                Assert.Equal(contacts.OrderBy(one => (Math.Min(one.A, one.B), Math.Max(one.A, one.B), one.StartHours)), contacts);
            },
            seed: "0000000000001",
            iter: 50,
            threads: 1);

    [Fact]
    public void Contacts_keep_their_factors_and_only_equal_ones_are_joined() => Assert.Equal(
        [new RecordedContact(0, 1, 0, 2), new RecordedContact(0, 1, 2, 3) { Factor = 0.3 }],
        Read("start,end,a,b,factor\n0,3600,x,y,\n3600,7200,x,y,1\n5400,10800,x,y,0.3\n").Contacts.ToArray());

    [Fact]
    public void A_distance_is_optional()
    {
        using var reader = new ContactReader(Save("t,i,j,distance (m)\n20,x,y,1.5\n40,x,y,\n"));

        Assert.Equal((true, 1.5), (reader.Read(out _), reader.DistanceMeters));
        Assert.Equal((true, double.NaN), (reader.Read(out _), reader.DistanceMeters));
    }

    [Fact]
    public void Records_of_another_length_are_noticed_and_can_be_declared()
    {
        string text = string.Concat(Enumerable.Range(1, 60).Select(scan => $"{scan * 300} 1 2\n"));

        Assert.Equal(60, Read(text).Contacts.Length);
        Warned("steps of 300 s", "record_seconds");
        Assert.Equal([new RecordedContact(0, 1, 0, 5)], Read(text, new() { RecordSeconds = 300 }).Contacts.ToArray());
    }

    [Theory]
    [InlineData("start,end,a,b\n", "lists no contact")]
    [InlineData("start,a,b\n0,x,y\n", "no column 'end'")]
    [InlineData("start,end,a\n0,1,x\n", "no column 'b'")]
    [InlineData("#DIV/0! 1 2\n40 1 2\n", "t.csv:1")]
    [InlineData("0 60 1 2\n", "Add a first row")]
    [InlineData("20 1 2\n40 1\n60 1 2\n80 1 2\n", "t.csv:2: The row has 2 cells")]
    [InlineData("start,end,a,b\n0,60,x,\n", "t.csv:2: Column 'b' is empty")]
    [InlineData("start,end,a,b\n0,60,x,NA\n", "t.csv:2: Column 'b' holds 'NA'")]
    [InlineData("start,end,a,b\n0,60,x,x\n", "with themselves")]
    [InlineData("start,duration,a,b\n0,-5,x,y\n", "at least 0")]
    [InlineData("start,end,a,b\n43891.5,43891.75,x,y\n", "spreadsheet's day numbers")]
    public void Faults_name_their_cause(string text, string phrase) => Refused(() => Read(text), phrase);

    private ContactLog Read(string text, ContactOptions? options = null) =>
        ContactFile.Read(Save(text), options, Warnings.Add);
}
