using Lazaret.Formats.Recordings;
using Lazaret.Formats.Tests.Tables;
using Lazaret.Mobility;

namespace Lazaret.Formats.Tests.Recordings;

public sealed class MobilityReportFileTests : InputTests
{
    private static readonly DateOnly April = new(2020, 4, 1);

    [Theory]
    [InlineData("CH-BE")]
    [InlineData("canton of bern")]
    public void The_canton_of_Bern_has_the_lockdown_means_of_the_paper(string place)
    {
        MobilityReport report = Read("CH", place);

        Assert.Equal(
            [0.492, 0.3775, 0.1241],
            "transport work groceries".Split(' ')
                .Select(type => Math.Round(report.MeanFall(type, new(2020, 3, 16), new(2020, 5, 10))!.Value, 4)));
    }

    [Theory]
    [InlineData("CH", "CH-BE", new[] { 0.82, 0.12, -0.18, 0.51, 0.42, -0.19 })]
    [InlineData("DE", "Baden-Württemberg", new[] { 0.52, 0.16, -0.31, 0.54, 0.44, -0.18 })]
    public void A_day_gives_its_check_figures(string country, string place, double[] falls) => Assert.Equal(
        falls, "social groceries park transport work home".Split(' ')
            .Select(type => Read(country, place).Falls[type][April]));

    [Fact]
    public void A_country_is_not_its_provinces_and_a_blank_is_not_zero()
    {
        Assert.Equal(338, Read("CH", "CH").Falls["work"].Count);
        Assert.Equal(Read("CH", "CH").Falls["work"], Read("CH", "Switzerland").Falls["work"]);
        Assert.Empty(Read("CH", "Jura").Falls["park"]);
    }

    [Fact]
    public void A_missing_or_unknown_place_lists_the_choices()
    {
        Refused(() => Read("CH", null), "several places", "Switzerland, Aargau");
        Refused(() => Read("CH", "Bern"), "Did you mean 'Canton of Bern'?");
    }

    [Fact]
    public void Counties_of_one_name_are_told_apart_by_their_state()
    {
        string path = Save(
            "country_region,sub_region_1,sub_region_2,date,workplaces\nUS,Ohio,Lake,2020-04-01,-10\nUS,Oregon,Lake,2020-04-01,-20\n");

        Refused(() => MobilityReportFile.Read(path, new() { Place = "Lake" }), "Ohio/Lake, Oregon/Lake");
        Assert.Equal(0.2, MobilityReportFile.Read(path, new() { Place = "Oregon/Lake" }).Falls["work"][April]);
    }

    [Theory]
    [InlineData("GE", "US-GA", "GE", "US-GA")]
    [InlineData("GE", "", "GE", "United States/Georgia")]
    public void A_country_and_a_state_of_one_name_are_offered_by_names_that_choose_them(
        string countryCode, string stateCode, string country, string state)
    {
        string path = Save(
            "country_region_code,country_region,sub_region_1,iso_3166_2_code,date,workplaces\n"
            + $"{countryCode},Georgia,,,2020-04-01,-10\nUS,United States,Georgia,{stateCode},2020-04-01,-30\n");
        double Fall(string place) => MobilityReportFile.Read(path, new() { Place = place }).Falls["work"][April];

        Refused(() => Fall("Georgia"), "several places called 'Georgia'", $"one of: {country}, {state}.");
        Assert.Equal([0.1, 0.3], [Fall(country), Fall(state)]);
    }

    private static MobilityReport Read(string country, string? place) => MobilityReportFile.Read(
        Needs.Shared($"data/mobility/2020_{country}_Region_Mobility_Report.csv"),
        new() { Place = place, Categories = new Dictionary<string, string> { ["park"] = "parks", ["home"] = "residential" } });
}
