using Lazaret.Formats.Calibration;
using Lazaret.Formats.Cases;
using Lazaret.Formats.Ilm;
using Lazaret.Formats.Tests.Tables;
using Lazaret.Inference.ParticleFilters;

namespace Lazaret.Formats.Tests.Cases;

public sealed class PeriodUseTests : InputTests
{
    [Theory]
    [InlineData("new", "10=1 11=2 13=4 14=8", false, "10=1 11=3 13=7 14=15", "2")]
    [InlineData("new", "12=1 13=2", false, "12=1 13=3", "0 1")]
    [InlineData("new", "09=5 10=1 11=2", false, "10=6 11=8", "")]
    [InlineData("new", "09=5 10=1 11=2", true, "10=1 11=3", "")]
    [InlineData("new", "07=5 08=5 11=1 12=2", false, "11=1 12=3", "0")]
    [InlineData("new", "07=7 14=14 21=21 28=7", false, "14=21 21=42 28=49", "")]
    [InlineData("new", "07=7 14=14 21=21 28=7", true, "21=21 28=28", "0 1 2 3 4")]
    [InlineData("total", "12=50 14=60", false, "12=50 14=60", "")]
    [InlineData("total", "12=50 14=60 15=61", true, "14=10 15=11", "0 1 2")]
    [InlineData("total", "09=40 12=50 14=60", true, "12=10 14=20", "")]
    [InlineData("total", "03=10 11=50 14=60", true, "14=10", "0 1")]
    public void A_calibration_from_10_March_counts_the_same_days_on_both_sides(
        string column, string rows, bool sinceStart, string totals, string uncounted)
    {
        var compared = new ComparedReports(March(column, rows), new DateOnly(2020, 3, 10), 30, sinceStart);

        Assert.Equal(totals, string.Join(' ', compared.Reports.Select(report => $"{report.Last.Day}={report.Cumulative}")));
        Assert.Equal(uncounted, string.Join(' ', compared.UncountedDays.Order()));
    }

    [Fact]
    public void The_particle_filter_gets_each_count_with_its_days()
    {
        IEnumerable<CaseCount> Counts(string column, string rows) =>
            CountSeries.Of(March(column, rows), "t.csv", null, null, Warnings.Add).Counts;

        Assert.Equal([new(1, 3, 5), new(4, 6, 6), new(7, 10, 7)], Counts("new", "03=5 06=6 10=7"));
        Assert.Equal([new(2, 2, 1), new(3, 5, 9)], Counts("total", "01=5 02=6 05=15"));
    }

    private CaseSeries March(string column, string rows) => CaseFile.Read(
        Save($"date,{column}\n" + string.Concat(rows.Split(' ').Select(row => $"2020-03-{row.Replace('=', ',')}\n"))));
}
