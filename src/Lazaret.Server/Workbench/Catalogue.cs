using System.Text.Json.Nodes;
using Lazaret.Formats.Cases;
using Lazaret.Formats.Tables;
using Lazaret.Inference.Forecasts;
using Lazaret.Risk;
using Lazaret.Server.Hosting;
using Lazaret.Workflows;

namespace Lazaret.Server.Workbench;

/// <summary>What the pages build their forms and menus from.</summary>
internal static class Catalogue
{
    /// <summary>The JSON Schema of scenarios, which a test holds to the settings.</summary>
    public static JsonNode Schema() => JsonNode.Parse(Resources.Text("scenario.schema.json"))!;

    public static object Describe(WorkingDirectory folder) => new
    {
        Schema = Schema(),
        Countries = Countries(),
        Examples = Json.Tables(InitJob.Run(new InitRequest { List = true }))["examples"],
        Choices = new Dictionary<string, IEnumerable<string>>
        {
            ["outcome"] = NamesOf<ForecastOutcome>(),
            ["season"] = NamesOf<ForecastSeason>(),
            ["counts"] = NamesOf<CaseCounts>(),
            ["period"] = NamesOf<CasePeriod>(),
            ["date-order"] = NamesOf<DateOrder>(),
            ["method"] = NamesOf<RiskMethod>(),
        },
        Folder = folder.FullPath,
        MostUploadMegabytes = Uploads.MostMegabytes,
        MostScenarioMegabytes = Json.MostMegabytes,
    };

    private static IEnumerable<string> NamesOf<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(Json.NameOf);

    // For each country, its short code, its usual name, and the other ways to write it.
    private static IEnumerable<string[]> Countries() => Resources.Text("countries.csv")
        .Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Where(line => line[0] != '#')
        .Skip(1)
        .Select(line => line.Split(','))
        .Select(string[] (cells) => [cells[1], .. cells[2].Split('|'), cells[0]]);
}
