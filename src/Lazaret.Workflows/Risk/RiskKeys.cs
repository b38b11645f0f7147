using System.Text.Json.Nodes;
using Lazaret.Formats.Ilm;
using Lazaret.Formats.Scenarios;
using Lazaret.Formats.Toml;
using Lazaret.Risk;

namespace Lazaret.Workflows.Risk;

/// <summary>The part of a scenario that bears on scores from users' own evidence.</summary>
internal sealed class RiskKeys
{
    public const string Rate = "network.transmission_per_day";
    public const string Course = "network.course";

    // Any other key would be accepted and do nothing.
    private static readonly string[] Keys =
    [
        "risk.window_days", "risk.passes_per_day", "risk.trace_days", "risk.trace_minutes", "risk.flag_days",
        "risk.prevalence", "risk.background_per_day", "risk.assumed_rate_factor", "risk.threshold", "risk.ensemble", "risk.ilm",
        "risk.sampling", Rate, Course, "disease",
    ];

    public RiskKeys(RiskRequest request, Action<Notice> warn)
    {
        ScenarioDocument document = ScenarioDocument.Parse("model = \"network\"\n[network]\n[risk]\n", warn: warn);
        if (request.Model is { } model)
        {
            document = document.With("risk.ilm", TomlFile.Load(IlmModelFile.Locate(model)));
        }

        Document = document.WithOptions(request.Set, request.Seed);
        Document.Bind();
        if (Document.Overridden.FirstOrDefault(set => !Bears(set)) is { } idle)
        {
            throw new InputException(
                Codes.SettingWithoutEffect,
                $"{Mention.Option("set")} {idle}",
                $"This key has no bearing on scores from files. Those that have are {string.Join(", ", Keys)}.");
        }

        Scenario = Document.BindChecked();
    }

    public ScenarioDocument Document { get; }

    public Scenario Scenario { get; }

    /// <summary>Whether the user set a key, or any below it.</summary>
    public bool IsGiven(string key) => Document.Overridden.Any(set => IsWithin(set, key));

    /// <summary>The value of each key, for <c>run.json</c>, without the defaults that sampling does not use.</summary>
    public JsonObject Recorded(RiskMethod method)
    {
        JsonNode all = TomlText.Json(Document.Resolved(Scenario));
        JsonNode? At(string key) => key.Split('.').Aggregate((JsonNode?)all, (node, part) => node?[part])?.DeepClone();
        return new JsonObject(Keys
            .Where(key => method != RiskMethod.Sampling || key is not (Rate or Course) || IsGiven(key))
            .Select(key => KeyValuePair.Create(key, At(key)))
            .Where(entry => entry.Value is not null));
    }

    private static bool Bears(string set) => Keys.Any(key => IsWithin(set, key));

    private static bool IsWithin(string set, string key) => set == key || set.StartsWith(key + ".", StringComparison.Ordinal);
}
