namespace Lazaret.Formats.Tests.Scenarios;

public sealed class KeyReferenceTests
{
    [Fact]
    public void The_page_matches_the_code() => AssertCurrent("scenario-keys.md", KeyReferencePage.Text());

    [Fact]
    public void The_schema_matches_the_code() => AssertCurrent("scenario.schema.json", ScenarioSchema.Text());

    [Fact]
    public void Every_key_has_a_summary() => Assert.Empty(KeyReference.Tables.SelectMany(table =>
        table.Keys.Where(key => key.Summary.Length == 0).Select(key => $"{table.Path}.{key.Name}")));

    private static void AssertCurrent(string name, string text)
    {
        string path = Path.Combine(Needs.Checkout, "docs", name);
        if (Environment.GetEnvironmentVariable("LAZARET_REGENERATE") == "1")
        {
            File.WriteAllText(path, text);
        }

        Assert.True(
            File.ReadAllText(path) == text, $"docs/{name} is out of date. Run this test again with LAZARET_REGENERATE=1.");
    }
}
