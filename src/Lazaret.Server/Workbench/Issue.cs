using System.Globalization;
using System.Text.RegularExpressions;
using Lazaret.Server.Workbench.Toml;

namespace Lazaret.Server.Workbench;

/// <summary>
/// A notice for a page, which shows it at its field and line, with a menu for each option that could settle it.
/// </summary>
/// <param name="IsError">Whether it stopped the work.</param>
/// <param name="Code">The notice's code.</param>
/// <param name="Text">The problem and its fix.</param>
internal sealed partial record Issue(bool IsError, string Code, string Text)
{
    private static readonly HashSet<string> TopKeys = [.. Catalogue.Schema()["properties"]!.AsObject().Select(key => key.Key)];

    /// <summary>The file or option, if the problem is not in the scenario.</summary>
    public string? Place { get; init; }

    /// <summary>The scenario's line.</summary>
    public int? Line { get; init; }

    /// <summary>The scenario's key, as the steps of a <see cref="KeyPath"/>. It need not be written.</summary>
    public IReadOnlyList<object>? Path { get; init; }

    public IReadOnlyList<Fix> Fixes { get; init; } = [];

    public IReadOnlyList<Fix> Choices { get; init; } = [];

    /// <summary>Pages know options by their labels, which they put in place of these marks.</summary>
    public static string Mark(Fix fix) => fix.Value is null ? $"⟦{fix.Option}⟧" : $"⟦{fix.Option}={fix.Value}⟧";

    /// <param name="notice">The notice.</param>
    /// <param name="isError">Whether it stopped the work.</param>
    /// <param name="file">What the job called the scenario.</param>
    /// <param name="outline">The scenario, if there is one and it is TOML.</param>
    public static Issue Of(Notice notice, bool isError, string file, TomlOutline? outline)
    {
        notice = notice.WordedBy(Mark);
        var issue = new Issue(isError, notice.Code, notice.Text) { Fixes = notice.Fixes, Choices = notice.Choices };
        string place = notice.Place ?? "";
        bool isInFile = place.StartsWith(file, StringComparison.Ordinal);
        bool isBareKey = outline is not null && !place.Contains(':') && TopKeys.Contains(place.Split('.', '[')[0]);
        Match at = InScenario().Match(isInFile ? place[file.Length..] : $": {place}");
        if (!at.Success || (!isInFile && !isBareKey))
        {
            return issue with { Place = notice.Place };
        }

        int? line = at.Groups["line"].Success ? int.Parse(at.Groups["line"].Value, CultureInfo.InvariantCulture) : null;
        KeyPath? path = outline is null ? null : ScenarioKeys.Find(outline, at.Groups["key"].Value, line, at.Groups["arm"].Value);
        line ??= path is null ? null : outline!.Under(path).FirstOrDefault()?.Line;
        return issue with { Line = line, Path = path?.Steps };
    }

    [GeneratedRegex("""^(:(?<line>\d{1,9}))?(: (?<key>.*?))?( \(arm "(?<arm>.*)"\))?$""")]
    private static partial Regex InScenario();
}
