using Lazaret.Formats.Networks;
using Lazaret.Formats.Recordings;
using Lazaret.Formats.Tests.Tables;
using Lazaret.Mobility;

namespace Lazaret.Formats.Tests.Recordings;

/// <summary>Units, steps, dates and placeholders, each of which changes what a recording's rows mean.</summary>
public sealed class RecordingMeaningTests : InputTests
{
    private const string Steps = "1,1,390,17\n1,2,215,9\n2,1,390,12\n3,2,215,4\n";

    [Theory]
    [InlineData("contact_minutes", "90")]
    [InlineData("length_min", "90")]
    [InlineData("ExposureHours", "1.5")]
    [InlineData("Duration in ms", "5400000")]
    [InlineData("dwell time [s]", "5400")]
    [InlineData("duration_days", "0.0625")]
    [InlineData("length", "01:30:00")]
    [InlineData("finished_at", "2020-03-02 09:30")]
    public void A_length_is_known_by_the_words_in_its_name(string name, string cell)
    {
        RecordedContact contact = Contacts($"timestamp,a,b,{name}\n2020-03-02 08:00,x,y,{cell}\n").Single();

        Assert.Equal(new RecordedContact(0, 1, 8, 9.5), contact);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("t,a,b,length\n0,x,y,90\n", "t.csv:2", "has no unit")]
    [InlineData("t,a,b,contact_minutes,exposure_hours\n0,x,y,90,2\n", "'contact_minutes'", "'exposure_hours'")]
    [InlineData("time_step,user1_id,user2_id\n1,x,y\n", "counts steps", "--step-seconds")]
    [InlineData("start,end,a,b\n08:00,09:00,x,y\n", "t.csv:2", "column called 'date'")]
    [InlineData("date,start,end,a,b\n2020-03-02,08:00,09:61,x,y\n", "'end'", "time of day")]
    public void What_cannot_be_told_is_refused(string text, string place, string cause) =>
        Refused(() => Contacts(text), place, cause);

    [Theory]
    [InlineData("t,a,b,minutes_within_2m\n20,x,y,90\n", "column 'minutes_within_2m' may say how long")]
    [InlineData("t,a,b,EndOfContact\n20,x,y,90\n", "column 'EndOfContact' may say how long")]
    [InlineData("time,a,b\n2020-03-02 08:00,x,y\n2020-03-02 12:00,x,z\n", "taken to cover 20 s")]
    [InlineData("date,start,end,a,b\n2020-03-02,800,930,x,y\n", "Column 'date' was left out")]
    [InlineData("start,end,a,b\n0,60,x,y\n0,60,x,-7\n", "Negative ids were read as people: '-7'")]
    public void What_may_be_meant_otherwise_gives_a_warning(string text, string phrase)
    {
        Contacts(text);

        Warned(phrase);
    }

    [Theory]
    [InlineData("start,duration,a,b\n[h],[min],,\n8,90,x,y\n")]
    [InlineData("start,end,a,b\n(min),(min),-,-\n480,570,x,y\n")]
    [InlineData("start,end,a,b\n0 days 08:00:00,0 days 09:30:00,x,y\n")]
    [InlineData("date,start,end,a,b\n2020-03-02,08:00,09:30,x,y\n")]
    [InlineData("Date;Time;Minutes;a;b\n02.03.2020;8:00 AM;90;x;y\n")]
    [InlineData("date,start,end,a,b\n2020-03-02,2020-03-02 08:00,2020-03-02 09:30,x,y\n")]
    public void Units_and_dates_may_stand_apart_from_the_times(string text)
    {
        Assert.Equal([new RecordedContact(0, 1, 8, 9.5)], Contacts(text));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Times_of_day_may_pass_midnight()
    {
        Assert.Equal(
            [new RecordedContact(0, 1, 23, 49)],
            Contacts("start_date,start_time,end_date,end_time,a,b\n2020-03-02,23:00,2020-03-04,01:00,x,y\n"));
        Assert.Empty(Warnings);
        Assert.Equal([new RecordedContact(0, 1, 23, 25)], Contacts("date,start,end,a,b\n2020-03-02,23:00,01:00,x,y\n"));
        Warned("t.csv:2", "next day");
    }

    [Theory]
    [InlineData("t,i,j,distance_cm\n20,x,y,150\n", 1.5)]
    [InlineData("t,i,j,Dist (ft)\n20,x,y,10\n", 3.048)]
    [InlineData("t,i,j,distance\n[s],,,[cm]\n20,x,y,150\n", 1.5)]
    public void A_distance_is_turned_into_metres(string text, double meters)
    {
        using var reader = new ContactReader(Save(text));

        Assert.True(reader.Read(out _));
        Assert.Equal(meters, reader.DistanceMeters, 12);
    }

    [Fact]
    public void Following_the_hints_for_a_list_of_steps_gives_its_hours()
    {
        Refused(() => Contacts(Steps), "such as t,i,j,distance", "--step-seconds");
        Contacts("t,i,j,distance\n" + Steps, new() { RecordSeconds = 300 });
        Warned("steps of 1 s", "--step-seconds");
        Warnings.Clear();

        Assert.Equal(1200, Seconds(Contacts("t,i,j,distance\n" + Steps, new() { StepSeconds = 300 })));
        Assert.Empty(Warnings);
        Assert.Equal(240, Seconds(Contacts("t,i,j,distance\n" + Steps, new() { StepSeconds = 300, RecordSeconds = 60 })));
    }

    [Theory]
    [InlineData("leave", 5)]
    [InlineData("duration", 3)]
    [InlineData("stay_minutes", 180)]
    public void Visits_may_count_steps(string column, int value) => Assert.Equal(
        [new RecordedVisit(0, 0, 2, 5)],
        VisitFile.Read(Save($"person,site,arrive,{column}\nx,s,2,{value}\n"), new() { StepSeconds = 3600 }).Visits.ToArray());

    [Fact]
    public void Options_that_the_file_makes_idle_say_so()
    {
        Contacts("start,minutes,a,b\n2020-03-02 08:00,5,x,y\n", new() { StepSeconds = 60, RecordSeconds = 60 });

        Warned("Remove --step-seconds");
        Warned("--record-seconds", "does nothing");
    }

    [Theory]
    [InlineData("-1")]
    [InlineData("-2.0")]
    [InlineData("-999")]
    [InlineData("\u22121")]
    [InlineData("(1)")]
    [InlineData("Unknown")]
    public void A_placeholder_is_no_person_and_no_site(string name)
    {
        ContactLog log = ContactFile.Read(Save($"t,a,b\n20,1,{name}\n20,2,{name}\n20,2,3\n"), null, Warnings.Add);
        VisitLog visits = VisitFile.Read(Save($"person,site,arrive,leave\nx,{name},0,9\nx,s,0,9\n"), null, Warnings.Add);

        Assert.Equal(["1", "2", "3"], log.People);
        Assert.Equal(1, log.Contacts.Length);
        Assert.Equal(["s"], visits.Sites);
        Assert.Equal(["1", "2"], EdgeListFile.Read(Save($"a,b\n1,{name}\n1,2\n")).People);
        Warned("t.csv:2", name, "people", "(2 rows)");
        Warned("t.csv:2", name, "sites", "(1 row)");
    }

    [Fact]
    public void Among_many_negative_names_minus_one_is_a_person()
    {
        string rows = string.Concat(Enumerable.Range(1, 12).Select(person => $"20,{person},-{person}\n"));

        Assert.Equal(12, Contacts("t,a,b\n" + rows).Length);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void The_weights_of_links_are_not_dropped_in_silence()
    {
        EdgeListFile.Read(Save("source,target,weight\n1,2,0.1\n"), Warnings.Add);

        Warned("Column 'weight' was left out");
    }

    [Fact]
    public void A_missing_column_is_not_taken_for_one_of_another_meaning()
    {
        using var table = Formats.Tables.TableReader.Open(Save("age,persn\n1,2\n"));

        Assert.DoesNotContain("meant", table.Missing("date").Message);
        Assert.Contains("Is 'persn' meant?", table.Missing("person").Message);
    }

    [Fact]
    public void Trackintel_s_stays_are_visits()
    {
        string path = Save("started_at,finished_at,user_id,location_id\n2008-10-23 03:00:00,2008-10-23 04:00:00,0.0,1.0\n");

        Assert.Equal([new RecordedVisit(0, 0, 3, 4)], VisitFile.Read(path).Visits.ToArray());
    }

    private static double Seconds(RecordedContact[] contacts) =>
        Math.Round(3600 * contacts.Sum(contact => contact.EndHours - contact.StartHours), 6);

    private RecordedContact[] Contacts(string text, ContactOptions? options = null) =>
        ContactFile.Read(Save(text), options, Warnings.Add).Contacts.ToArray();
}
