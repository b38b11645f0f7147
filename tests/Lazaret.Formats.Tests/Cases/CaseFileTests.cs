using Lazaret.Formats.Cases;
using Lazaret.Formats.Tables;
using Lazaret.Formats.Tests.Tables;

namespace Lazaret.Formats.Tests.Cases;

public sealed class CaseFileTests : InputTests
{
    private const string Cantons = "COVID19_Fallzahlen_CH_total_v2_2020-04-28.csv";
    private const string Rki = "RKI_COVID19_2020-05-11_five_districts.csv";
    private const string JohnsHopkins = "time_series_covid19_confirmed_global.csv", Owid = "owid-covid-data_five_countries.csv";
    private const string Times = "us-counties_NY_WA.csv", NewYork = "nyc_data-by-day.csv";

    [Theory]
    [InlineData("COVID19_Fallzahlen_Kanton_BE_total.csv", "", "03-06=28 05-10=1827 07-31=2125 03-07=")]
    [InlineData("COVID19_Fallzahlen_Kanton_JU_total.csv", "", "03-09=5 05-10=195 07-31=254")]
    [InlineData("COVID19_Fallzahlen_Kanton_TI_total.csv", "", "03-09=61 05-10=3265 07-31=3435 07-18=")]
    [InlineData(Cantons, "abbreviation_canton_and_fl=BE", "03-06=17")]
    [InlineData(Cantons, "abbreviation_canton_and_fl=JU", "03-09=7")]
    [InlineData(Cantons, "abbreviation_canton_and_fl=ti", "03-09=68")]
    [InlineData(Rki, "IdLandkreis=8416", "03-12=22 05-03=1233 05-09=1243")]
    [InlineData(Rki, "IdLandkreis=07312", "03-15=8 05-03=130 05-09=139")]
    [InlineData(Rki, "IdLandkreis=6439", "03-10=8 05-03=199 05-09=223")]
    [InlineData(Rki, "Landkreis=LK Heinsberg", "03-10=398 05-03=1755 05-09=1788")]
    [InlineData(Rki, "IdLandkreis=9377", "03-12=6 05-03=1118 05-09=1122")]
    [InlineData(Rki, "IdLandkreis=8416", "03-12=218 05-03=1236", null, "Refdatum")]
    [InlineData(JohnsHopkins, "Country/Region=Switzerland", "05-10=30305")]
    [InlineData(JohnsHopkins, "Country/Region=Germany", "05-10=171879")]
    [InlineData(JohnsHopkins, "Country/Region=*", "05-10=4101699")]
    [InlineData(Owid, "iso_code=CHE", "05-14=30330")]
    [InlineData(Owid, "location=Germany", "05-14=172239", "new_cases")]
    [InlineData(Times, "county=New York City", "04-05=67552")]
    [InlineData(Times, "state=New York", "04-05=122911")]
    [InlineData(Times, "state=Washington", "04-05=7369")]
    [InlineData(NewYork, "", "06-30=213729")]
    [InlineData(NewYork, "", "06-30=51884", "HOSPITALIZED_COUNT")]
    [InlineData(NewYork, "", "06-30=23343", "death_count")]
    public void Published_files_give_their_check_figures(
        string file, string where, string totals, string? column = null, string? dates = null)
    {
        CaseSeries series = Published(file, where, new() { Column = column, DateColumn = dates });

        Assert.Equal(
            totals, string.Join(' ', totals.Split(' ')
                .Select(pair => $"{pair[..5]}={On(series, DateOnly.Parse($"2020-{pair[..5]}", null))?.Cumulative}")));
        Assert.DoesNotContain(Warnings, warning => warning.Text.Contains("does not say"));
    }

    [Theory]
    [InlineData(Cantons, "AG, AI, AR, BE")]
    [InlineData(Rki, "5370 (LK Heinsberg)")]
    [InlineData(JohnsHopkins, "Afghanistan, Albania")]
    [InlineData(Owid, "Germany, Liechtenstein, Spain, Switzerland, United States")]
    [InlineData(Times, "New York, Washington")]
    public void Several_places_are_listed_if_none_is_chosen(string file, string places) =>
        Refused(() => Published(file, ""), "several places", places);

    [Fact]
    public void A_falling_total_is_kept_with_a_warning()
    {
        Assert.Equal(-713, On(Published(Owid, "iso_code=ESP"), new(2020, 4, 19))?.New);
        Warned("falls", "2020-04-19");
    }

    [Fact]
    public void A_prevalence_stands_as_it_is()
    {
        CaseSeries series = Published("../outbreaks/influenza_england_1978_school.csv", "", new() { Column = "in_bed" });

        Assert.Equal((CaseCounts.Prevalence, 14), (series.Counts, series.Reports.Count));
        Assert.Equal(
            new CaseReport(new(1978, 1, 27), new(1978, 1, 27), 298, null), series.Reports.MaxBy(report => report.Cumulative));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("New York", "1 2 4 8 9 12 20 31", nameof(CaseCounts.Cumulative))]
    [InlineData("Newcastle", "1 2 4 8 9 12 20 31", nameof(CaseCounts.Cumulative))]
    [InlineData("Cumbria", "5 1 7 2 9 3 8 2", nameof(CaseCounts.New))]
    [InlineData("documented_cases", "5 1 7 2 9 3 8 2", nameof(CaseCounts.New))]
    [InlineData("new_patients", "1 2 4 8 9 12 20 31", nameof(CaseCounts.New))]
    [InlineData("cumCasesBySpecimenDate", "1 2", nameof(CaseCounts.Cumulative))]
    public void Letters_inside_another_word_do_not_say_what_a_column_counts(string column, string counts, string meaning)
    {
        IEnumerable<string> rows = counts.Split(' ').Select((count, day) => $"2020-03-0{day + 1},{count}\n");

        Assert.Equal(meaning, $"{Read($"date,{column}\n{string.Concat(rows)}").Counts}");
    }

    [Fact]
    public void A_quoted_comma_beside_plain_counts_marks_thousands() =>
        Assert.Equal(2131, Read("date,new\n2020-03-01,940\n2020-03-02,\"1,191\"\n").Reports[^1].Cumulative);

    [Fact]
    public void A_gap_is_missing_and_does_not_pile_into_the_next_day()
    {
        CaseSeries totals = Read("date,cumulative\n2020-03-01,1\n2020-03-02,3\n2020-03-03,\n2020-03-05,9\n2020-03-06,10\n");
        Assert.Equal([(1, null), (1, 2), (3, 6), (1, 1)], totals.Reports.Select(report => (report.Days, report.New)));
        Assert.Empty(Warnings);

        CaseSeries daily = Read("date,new cases\n2020-03-03,0\n2020-03-01,4\n2020-03-02,NA\n");
        Assert.Equal([(1, 4), (1, 0)], daily.Reports.Select(report => (report.Days, report.New)));
        Assert.Equal(1, daily.MissingDays);
        Warned("no count for 2020-03-02", "missing, not zero");

        Assert.Single(Read("date,new cases\n2020-02-29,\n2020-03-01,4\nTotal,4\n").Reports);
        Warned("no count for 2020-02-29");
    }

    [Theory]
    [InlineData("date", "2020-03-08", "2020-03-15", "2020-03-29")]
    [InlineData("week_start", "2020-03-02", "2020-03-09", "2020-03-23")]
    [InlineData("week", "2020-W10", "2020-W11", "2020-W13")]
    [InlineData("year_week", "2020-10", "2020-11", "2020-13")]
    [InlineData("week", "1", "2", "4")]
    public void Weekly_counts_are_dated_by_their_last_day(string header, string first, string second, string third)
    {
        CaseSeries series = Read($"{header},cases\n{first},5\n{second},20\n{third},7\n", new() { Start = new(2020, 3, 2) });

        Assert.Equal(
            (Cadence.Weekly, new DateOnly(2020, 3, 2), new DateOnly(2020, 3, 29)), (series.Cadence, series.First, series.Last));
        Assert.Equal([(7, 5), (7, 20), (7, 7)], series.Reports.Select(report => (report.Days, report.New)));
        Assert.Equal(7, series.MissingDays);
    }

    [Theory]
    [InlineData("1 3 2 5 4", null, 15, false)]
    [InlineData("1 2 4 8", null, 15, true)]
    [InlineData("1 2 4 8", "cumulative", 8, false)]
    [InlineData("1 2 4 8 8 9 12 13", null, 13, true)]
    [InlineData("1 2 4 8 8 9 12 13", "new", 57, false)]
    public void Unnamed_counts_are_told_by_their_shape_with_a_warning_if_in_doubt(
        string counts, string? stated, double total, bool warns)
    {
        string rows = string.Concat(counts.Split(' ').Select((count, day) => $"2020-03-{day + 1:00},{count}\n"));

        Assert.Equal(
            total, Read(rows,
                new() { Counts = stated is null ? null : Enum.Parse<CaseCounts>(stated, true) }).Reports[^1].Cumulative);
        Assert.Equal(warns, Warnings.Count > 0);
    }

    [Fact]
    public void A_line_list_has_zeros_between_its_rows_and_leaves_out_withdrawn_ones()
    {
        Assert.Equal(
            [3, 0, 1],
            Read("Meldedatum,AnzahlFall,NeuerFall\n2020/03/01,2,0\n2020/03/01,1,1\n2020/03/01,-1,-1\n2020/03/03,1,0\n")
                .Reports.Select(report => report.New));
        Assert.Equal(
            [2, 0, 1],
            Read("id,onset_date\na,2020-03-01\nb,2020-03-03\nc,2020-03-01\nd,\n",
                new() { Counts = CaseCounts.LineList }).Reports.Select(report => report.New));
        Warned("without a date");
    }

    [Fact]
    public void A_place_that_drops_out_of_a_sum_is_named()
    {
        Read("date,county,new\n2020-03-01,a,1\n2020-03-01,b,2\n2020-03-02,a,3\n2020-03-03,a,1\n2020-03-03,b,1\n",
            new() { Where = CaseOptions.ParseWhere(["county=*"]) });

        Warned("2020-03-02", "no row");
    }

    [Fact]
    public void The_order_of_day_and_month_can_be_given_for_a_wide_table()
    {
        const string Wide = "town,1/2/20,1/3/20\nx,4,2\n";

        Refused(() => Read(Wide), "day or the month first", "date_order");
        Assert.Equal(new DateOnly(2020, 1, 3), Read(Wide, new() { DateOrder = DateOrder.MonthFirst }).Last);
    }

    [Theory]
    [InlineData("date,cases\n", "", "lists no cases")]
    [InlineData("date,cases\n2020-03-01,\n", "", "No date has a count")]
    [InlineData("date,cases\n2020-03-01,3\nlater,3\n", "", "t.csv:3: Column 'date' holds 'later'")]
    [InlineData("date,cases\n2020-03-01,3\n2020-03-01,4\n", "", "Lines 2 and 3 have the same date")]
    [InlineData("date,ward,cases\n2020-03-01,north,3\n2020-03-01,south,4\n", "", "north, south")]
    [InlineData("date,new\n2020-03-01,-3\n", "", "negative")]
    [InlineData("date,new\n1020-03-01,3\n2020-03-02,3\n", "", "mistyped year")]
    [InlineData("date,x,y\n2020-03-01,3,4\n", "", "one of: x, y")]
    [InlineData("date,place,new\n2020-03-01,Bern,3\n", "place=Berne", "Did you mean 'Bern'?")]
    [InlineData("date,place,new\n2020-03-01,Bern,3\n", "town=Bern", "no column 'town'")]
    public void Faults_name_their_cause(string text, string where, string phrase) =>
        Refused(() => Read(text, new() { Where = CaseOptions.ParseWhere(where == "" ? [] : [where]) }), phrase);

    private static CaseReport? On(CaseSeries series, DateOnly date) =>
        series.Listed.Cast<CaseReport?>().FirstOrDefault(report => report?.Last == date);

    private CaseSeries Read(string text, CaseOptions? options = null) => CaseFile.Read(Save(text), options, Warnings.Add);

    private CaseSeries Published(string file, string where, CaseOptions? options = null) => CaseFile.Read(
        Needs.Shared($"data/cases/{file}"),
        (options ?? new()) with { Where = CaseOptions.ParseWhere(where == "" ? [] : [where]) }, Warnings.Add);
}
