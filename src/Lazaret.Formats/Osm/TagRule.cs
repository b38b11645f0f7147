using Lazaret.Settings;

namespace Lazaret.Formats.Osm;

/// <summary>
/// Which OpenStreetMap objects are sites of one type, or homes. A tag is <c>key=value</c> or <c>key=*</c>.
/// </summary>
internal record TagRule : IChecked
{
    /// <summary>Any value but "no".</summary>
    public const string Any = "*";

    /// <summary>An object with any of these tags matches.</summary>
    public IReadOnlyList<string> Tags { get; init; } = [];

    /// <summary>An object with any of these tags does not.</summary>
    public IReadOnlyList<string> Except { get; init; } = [];

    /// <summary>The matching objects inside an area with one of these tags count as one site.</summary>
    public IReadOnlyList<string> Campus { get; init; } = [];

    /// <summary>The site categories of Lorch et al. (2021, section 4).</summary>
    internal static IReadOnlyDictionary<string, TagRule> Papers { get; } = new Dictionary<string, TagRule>
    {
        ["education"] = new()
        {
            Tags = ["amenity=school", "amenity=research_institute", "building=university"],
            Campus = ["amenity=school", "amenity=research_institute", "building=university",
                "amenity=university", "amenity=college"],
        },
        ["social"] = new() { Tags = ["amenity=bar", "amenity=pub", "amenity=restaurant", "amenity=cafe"] },
        ["transport"] = new() { Tags = ["highway=bus_stop"] },
        ["work"] = new() { Tags = ["office=*", "shop=*"], Except = ["shop=supermarket", "shop=convenience"] },
        ["groceries"] = new() { Tags = ["shop=supermarket", "shop=convenience"] },
    };

    /// <summary>Dwellings, and the many buildings tagged only as such, unless another tag gives them another use.</summary>
    internal static TagRule Homes { get; } = new()
    {
        Tags =
        [
            "building=yes", "building=residential", "building=apartments", "building=house", "building=detached",
            "building=semidetached_house", "building=terrace", "building=bungalow", "building=farm", "building=dormitory",
        ],
        Except = ["amenity=*", "shop=*", "office=*", "tourism=*", "leisure=*", "man_made=*", "power=*",
            "railway=*", "aeroway=*"],
    };

    internal static (string Key, string Value) Split(string tag) =>
        tag.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } key, { Length: > 0 } value]
            ? (key, value)
            : default;

    void IChecked.Check(Scenario scenario)
    {
        foreach ((string key, IReadOnlyList<string> tags) in new[] { ("tags", Tags), ("except", Except), ("campus", Campus) })
        {
            string? broken = tags.FirstOrDefault(tag => Split(tag) == default);
            SettingsCheck.Require(
                broken is null, key, $"'{broken}' is not a tag. Write key=value or key=*, such as \"amenity=school\".");
        }
    }
}

/// <summary>A rule that is ready to judge objects.</summary>
internal sealed class TagMatcher(TagRule rule)
{
    private readonly (string Key, string Value)[] tags = Split(rule.Tags), except = Split(rule.Except);
    private readonly (string Key, string Value)[] campus = Split(rule.Campus);

    public bool Matches(OsmElement element) => HasAny(element, tags) && !HasAny(element, except);

    public bool IsCampus(OsmElement element) => element.Kind != OsmKind.Node && HasAny(element, campus);

    private static (string, string)[] Split(IReadOnlyList<string> tags) => [.. tags.Select(TagRule.Split)];

    private static bool HasAny(OsmElement element, (string Key, string Value)[] wanted)
    {
        foreach ((string key, string value) in element.Tags)
        {
            foreach ((string Key, string Value) tag in wanted)
            {
                if (tag.Key == key && (tag.Value == TagRule.Any ? value != "no" : tag.Value == value))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
