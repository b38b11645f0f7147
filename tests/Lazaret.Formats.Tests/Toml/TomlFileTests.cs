using System.Text;
using Lazaret.Formats.Toml;
using Lazaret.Regions;

namespace Lazaret.Formats.Tests.Toml;

public sealed class TomlFileTests : IDisposable
{
    private const string Text = """
        # Zürich
        name = "Zürich"

        [site_types.work]
        mean_visit_minutes = 120
        usual_sites = 1

        [[age_groups]]
        name = "all"
        household_roles = { adult = 1 }
        visits_per_week.work = 5
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("utf-8", false, "\n")]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("latin1", false, "\r\n")]
    public void Reads_a_file_however_it_was_saved(string encodingName, bool withMark, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        File.WriteAllBytes(folder["a.toml"],
            [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text.ReplaceLineEndings(lineEnd))]);

        Place place = TomlFile.Bind<Place>(TomlFile.Load(folder["a.toml"]));

        Assert.Equal("Zürich", place.Name);
        Assert.Equal(new Habit(120, 1), place.SiteTypes["work"]);
        Assert.Equal(
            new AgeGroup { Name = "all", HouseholdRoles = new() { Adult = 1 }, VisitsPerWeek = new(("work", 5)) },
            Assert.Single(place.AgeGroups));
    }

    [Theory]
    [InlineData("usual_sites = 1", "usual_site = 1", "6: site_types.work.usual_site", "Did you mean 'usual_sites'?")]
    [InlineData("usual_sites = 1", "", "4: site_types.work", "'usual_sites' is missing")]
    [InlineData("usual_sites = 1", "usual_sites = 1.5", "6:", "whole number")]
    [InlineData("usual_sites = 1", "usual_sites = \"1\"", "6:", "without quotes")]
    [InlineData("usual_sites = 1", "usual_sites = 99999999999", "6:", "out of range")]
    [InlineData("usual_sites = 1", "usual_sites = 1\nusual_sites = 2", "7:", "twice")]
    [InlineData("work = 5", "work = 500", "11: age_groups[1].visits_per_week.work", "from 0 to 70")]
    [InlineData("work = 5", "work = 0,5", "11:", "decimal point")]
    [InlineData("work = 5", "work = 75%", "11:", "share")]
    [InlineData("\"all\"", "“all”", "9:", "curly quotes")]
    [InlineData("\"all\"", "all", "9:", "quotes")]
    [InlineData("\"all\"", "\"C:\\Users\\me\"", "9:", "single quotes")]
    [InlineData("\"all\"", "2020-02-30", "9:", "year-month-day")]
    [InlineData("[[age_groups]]", "[age_groups]", "8:", "double brackets")]
    public void Names_the_line_and_the_fix(string good, string bad, string place, string fix)
    {
        string path = folder.Write("a.toml", Text.Replace(good, bad));

        var error = Assert.Throws<InputException>(() => TomlFile.Bind<Place>(TomlFile.Load(path)));

        Assert.StartsWith($"{path}:{place}", error.Message);
        Assert.Contains(fix, error.Problem);
    }

    [Fact]
    public void Refuses_endless_nesting_and_huge_files()
    {
        Assert.Throws<InputException>(() => TomlFile.Parse($"a = {new string('[', 100_000)}", "a.toml"));
        Assert.Throws<InputException>(() => TomlFile.Parse(string.Concat(Enumerable.Repeat("a = {", 100_000)), "a.toml"));
        Assert.Contains(
            "4 MB", Assert.Throws<InputException>(() => TomlFile.Load(folder.Write("a.toml", new string('#', 5 << 20)))).Problem);
    }

    [Fact]
    public void What_it_writes_it_reads_back()
    {
        const string written = """
            "odd key" = "a \"b\" \\ \u0009"
            numbers = [1, 0.1, 1E-07, 1E+20, nan, -inf]

            [table]
            inner = { day = 2020-03-06, on = true }

            [[items]]
            a = 1

            """;

        Assert.Equal(written, TomlText.Document(TomlFile.Parse(written, "a.toml")));
    }

    private sealed record Habit(double MeanVisitMinutes, int UsualSites);

    private sealed record Place
    {
        public required string Name { get; init; }

        public required IReadOnlyDictionary<string, Habit> SiteTypes { get; init; }

        public IReadOnlyList<AgeGroup> AgeGroups { get; init; } = [];
    }
}
