using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Lazaret.Server.Workbench.Toml;

namespace Lazaret.Server.Workbench;

/// <summary>Finds where the key of a message was written. Messages name keys as an arm has them after merging.</summary>
internal static partial class ScenarioKeys
{
    /// <param name="outline">The scenario.</param>
    /// <param name="key">Such as <c>measures[2].by</c>.</param>
    /// <param name="line">The line of that key or of the nearest one above it, if it has one.</param>
    /// <param name="arm">The arm that the message names, or nothing.</param>
    public static KeyPath? Find(TomlOutline outline, string key, int? line, string arm)
    {
        KeyPath? onLine = outline.Entries.FirstOrDefault(entry => entry.Line == line)?.Path;
        if (key.Length == 0)
        {
            return onLine;
        }

        var path = new KeyPath(Step().Matches(key).Select(object (step) => step.Groups[1].Success
            ? int.Parse(step.Groups[1].Value, CultureInfo.InvariantCulture) - 1
            : step.Value));
        if (line is null)
        {
            return path;
        }

        IEnumerable<KeyPath> arms = Enumerable.Range(0, (outline.Values["arms"] as JsonArray)?.Count ?? 0)
            .Select(position => new KeyPath("arms", position))
            .Where(own => arm.Length == 0 || arm.StartsWith(NameOf(own), StringComparison.Ordinal));
        string NameOf(KeyPath own) => $"{own.Then("name").In(outline.Values)}".Trim();
        int Written(KeyPath candidate) =>
            outline.Entries.Where(entry => entry.Line == line).Max(entry => (int?)entry.Path.StepsSharedWith(candidate)) ?? 0;
        KeyPath best = arms.SelectMany(own => InArm(outline, own, path)).Prepend(path).MaxBy(Written)!;

        // A swept or quoted key has no field of that name, and neither has an arm's own heading.
        return Written(best) > (best == path ? 0 : 2) ? best : onLine ?? path;
    }

    // Some of an arm's lists replace the base's, and others are numbered on from its last item.
    private static IEnumerable<KeyPath> InArm(TomlOutline outline, KeyPath arm, KeyPath path)
    {
        if (path.Steps is [string list, int position, ..] && outline.Values[list] is JsonArray shared && position >= shared.Count)
        {
            yield return new KeyPath([.. arm.Steps, list, position - shared.Count, .. path.Steps.Skip(2)]);
        }

        yield return new KeyPath([.. arm.Steps, .. path.Steps]);
    }

    [GeneratedRegex(@"\[([1-9]\d{0,8})\]|[^.\[]+")]
    private static partial Regex Step();
}
