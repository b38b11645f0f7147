using System.Globalization;
using Lazaret.Formats.Cases;
using Lazaret.Formats.Tests.Tables;

namespace Lazaret.Formats.Tests.Cases;

public sealed class CasePeriodTests : InputTests
{
    [Theory]
    [InlineData("year,week,new 2022,52,3 2023,1,4", "2022-12-25..12-31=3 2023-01-01..01-07=4", "--period iso-week")]
    [InlineData("Jahr,KW,new 2022,52,3 2023,1,4", "2022-12-26..01-01=3 2023-01-02..01-08=4")]
    [InlineData("year,week,new 2015,53,3 2016,1,4", "2015-12-28..01-03=3 2016-01-04..01-10=4")]
    [InlineData("year,week,new 2014,53,3 2015,1,4", "2014-12-28..01-03=3 2015-01-04..01-10=4")]
    [InlineData("year,week,new 2014,52,3 2015,1,4", "2014-12-22..12-28=3 2014-12-29..01-04=4")]
    [InlineData("MMWR_YEAR,MMWR_WEEK,new 2020,53,3", "2020-12-27..01-02=3")]
    [InlineData("year,iso_week,new 2020,10.00,3", "2020-03-02..03-08=3")]
    [InlineData("epiweek,new 202040,3 202041,4", "2020-09-27..10-03=3 2020-10-04..10-10=4")]
    [InlineData("date,new 2019-KW01,3", "2018-12-31..01-06=3")]
    [InlineData("day,month,year,new 31,12,2020,3 1,1,2021,4", "2020-12-31..12-31=3 2021-01-01..01-01=4")]
    [InlineData("year,month,new 2019,Dec,3 2020,Feb,4", "2019-12-01..12-31=3 2020-02-01..02-29=4", "30 later days")]
    [InlineData("month,new 2020-01,3 2020-02,4", "2020-01-01..01-31=3 2020-02-01..02-29=4")]
    [InlineData("date,new 2020-01-01,3 2020-02-01,4", "2020-01-01..01-31=3 2020-02-01..02-29=4")]
    [InlineData("date,new 2020-01-31,3 2020-02-29,4", "2020-01-01..01-31=3 2020-02-01..02-29=4")]
    [InlineData("date,total 2020-01-01,3 2020-02-01,7", "2020-01-01..01-01= 2020-01-02..02-01=4")]
    [InlineData("date,new 2002-01-07,3 2002-01-14,4", "2002-01-07..01-13=3 2002-01-14..01-20=4", "--period week-ending")]
    [InlineData("date,new 2002-01-12,3 2002-01-19,4", "2002-01-06..01-12=3 2002-01-13..01-19=4")]
    [InlineData("week_end,new 2002-01-07,3 2002-01-14,4", "2002-01-01..01-07=3 2002-01-08..01-14=4")]
    [InlineData("start_date,new 2002-01-06,3 2002-01-13,4", "2002-01-06..01-12=3 2002-01-13..01-19=4")]
    [InlineData("date,new 2020-03-03,3 2020-03-06,4 2020-03-10,5", "2020-03-01..03-03=3 2020-03-04..03-06=4 2020-03-07..03-10=5",
        "--period day")]
    [InlineData("start_date,end_date,new 2020-03-01,2020-03-10,3 2020-03-11,2020-03-12,4",
        "2020-03-01..03-10=3 2020-03-11..03-12=4")]
    [InlineData("town,2020-01,2020-02 x,4,0", "2020-01-01..01-31=4 2020-02-01..02-29=0")]
    [InlineData("data,nuovi_casi,totale_casi 2020-02-24T18:00:00,3,5", "2020-02-24..02-24=3")]
    public void Each_count_gets_its_first_and_last_day(string rows, string periods, string? warning = null)
    {
        Assert.Equal(periods, Periods(Read(rows)));
        if (warning is null)
        {
            Assert.Empty(Warnings);
        }
        else
        {
            Warned(warning);
        }
    }

    [Theory]
    [InlineData(CasePeriod.Day, "2020-03-04..03-04=3")]
    [InlineData(CasePeriod.WeekEnding, "2020-02-27..03-04=3")]
    [InlineData(CasePeriod.WeekStarting, "2020-03-04..03-10=3")]
    [InlineData(CasePeriod.IsoWeek, "2020-03-02..03-08=3")]
    [InlineData(CasePeriod.MmwrWeek, "2020-03-01..03-07=3")]
    [InlineData(CasePeriod.Month, "2020-03-01..03-31=3")]
    [InlineData(CasePeriod.SinceLastReport, "2020-02-06..03-04=3")]
    public void The_period_can_be_stated(CasePeriod period, string first) =>
        Assert.StartsWith(first, Periods(Read("date,new 2020-03-04,3 2020-04-01,4", new() { Period = period })));

    [Fact]
    public void A_stated_period_that_cannot_hold_is_refused_or_said_to_do_nothing()
    {
        Refused(() => Read("date,new 2020-03-04,3 2020-03-05,4", new() { Period = CasePeriod.Month }), "twice", "--period");
        Read("week,new 2020-W10,3", new() { Period = CasePeriod.Month });
        Warned("--period", "changes nothing");
    }

    [Fact]
    public void ISO_weeks_agree_with_the_framework() => Assert.All(
        from year in Enumerable.Range(1990, 60) from week in Enumerable.Range(1, 53) select (year, week),
        one => Assert.Equal(
            one.week <= ISOWeek.GetWeeksInYear(one.year) ? ISOWeek.ToDateOnly(one.year, one.week, DayOfWeek.Sunday) : null,
            PeriodText.LastDayOf(one.year, one.week, CasePeriod.IsoWeek)));

    [Theory]
    [InlineData("week,new 51,3 52,4 1,5", "Add a column 'year'")]
    [InlineData("year,iso_week,new 2014,53,3", "no such ISO week")]
    [InlineData("year,month,day,new 2021,2,29,3", "from 1 to 28")]
    [InlineData("id,age,dt_onset a,68,2015-05-11", "--date-column dt_onset")]
    public void Dates_that_cannot_be_placed_are_refused(string rows, string phrase) => Refused(() => Read(rows), phrase);

    [Theory]
    [InlineData("new", "0 0 70 0 0 0 0 0 0 84 0 0 0 0 0 0 77 0 0", "3:70 7:84 7:77")]
    [InlineData("total", "9 9 9 69 69 69 129 129 129 180", "1: 3:60 3:60 3:51")]
    [InlineData("new", "50 52 0 0 150 48 51 0 0 140", "1:50 1:52 3:150 1:48 1:51 3:140")]
    [InlineData("new", "1 0 0 2 0 0 1", "1:1 1:0 1:0 1:2 1:0 1:0 1:1")]
    [InlineData("total", "100 120 14 160 180", "1: 1:20 2:40 1:20")]
    [InlineData("total", "100 120 1400 160 180", "1: 1:20 2:40 1:20")]
    [InlineData("total", "100 120 0 0 180", "1: 1:20 3:60")]
    [InlineData("total", "1000 120 140 160", "1: 1:20 1:20")]
    [InlineData("total", "100 120 140 16", "1: 1:20 1:20")]
    [InlineData("total", "100 120 117 118 130", "1: 1:20 1:-3 1:1 1:12")]
    public void Padding_and_slips_neither_invent_nor_lose_cases(string column, string counts, string daysAndCases)
    {
        CaseSeries series = Read(Daily(column, counts.Split(' ')));

        Assert.Equal(daysAndCases, string.Join(' ', series.Reports.Select(report => $"{report.Days}:{report.New}")));
    }

    [Fact]
    public void Zeros_are_zeros_if_the_period_is_a_day()
    {
        string rows = Daily("new", "50 0 0 150 0 0 140".Split(' '));

        Assert.Equal(3, Read(rows).Reports.Count);
        Warned("--period day");
        Assert.Equal(7, Read(rows, new() { Period = CasePeriod.Day }).Reports.Count);
    }

    [Fact]
    public void The_numbers_overrule_the_name_of_their_column()
    {
        Assert.Equal(2500, Read(Daily("ILITOTAL", "900 600 300 400 200 100".Split(' '))).Total);
        Warned("read as new cases", "--counts");

        IEnumerable<int> rising = Enumerable.Range(1, 30).Select(day => (20 * day) + (day % 2 * 9));
        Assert.Equal(600, Read(Daily("new_cases", rising)).Total);
        Warned("read as running totals");

        IEnumerable<int> ill = Enumerable.Range(0, 40).Select(day => 1000 - (20 * Math.Abs(day - 20)));
        Assert.Equal(CaseCounts.Prevalence, Read(Daily("totale_positivi", ill)).Counts);
        Assert.Equal(CaseCounts.Cumulative, Read(Daily("total", "500 499 500 499 501 500".Split(' '))).Counts);
    }

    [Fact]
    public void New_cases_that_grow_steadily_with_noise_stay_new_cases()
    {
        int[] growing = [.. Enumerable.Range(0, 24).Select(day => (int)(100 * Math.Pow(1.15, day) * (1 + (day % 2 * 0.04))))];

        Assert.Equal(growing.Sum(), Read(Daily("new_cases", growing)).Total);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_small_total_that_loses_single_cases_stays_a_total()
    {
        Assert.Equal(9, Read(Daily("total_cases", "2 4 5 4 4 6 7 6 6 8 7 9".Split(' '))).Total);
        Assert.Equal(13, Read(Daily("total_cases", "2 0 3 1 0 2 1 3 0 1".Split(' '))).Total);
    }

    private static string Daily<T>(string column, IEnumerable<T> counts) =>
        $"date,{column} " + string.Join(' ', counts.Select((count, day) => $"{new DateOnly(2020, 3, 1).AddDays(day):O},{count}"));

    private static string Periods(CaseSeries series) =>
        string.Join(' ', series.Reports.Select(report => $"{report.First:O}..{report.Last:MM-dd}={report.New}"));

    private CaseSeries Read(string rows, CaseOptions? options = null) =>
        CaseFile.Read(Save(rows.Replace(' ', '\n') + "\n"), options, Warnings.Add);
}
