using System.Text.Json.Nodes;
using Lazaret.Reports.Pages;

namespace Lazaret.Reports.Runs;

/// <summary>What was simulated: how the arms differ, what set-up found, and the first arm's settings.</summary>
internal sealed class SettingsSection : IRunSection
{
    private const int LongestChange = 600;

    public int Order => 90;

    public void AddTo(ReportPage page, ResultFiles files)
    {
        RunResults run = RunResults.Of(files);
        JsonNode? first = run.First.Record["scenario"];
        Section section = page.Section(
            "What was simulated",
            $"Lazaret {files.Text("program_version")} ran this scenario with the seed {files.Text("seed")}. "
                + "run.json has every arm's settings and the hashes of the inputs.");
        if (run.Charted.Count > 1)
        {
            IEnumerable<string> ChangesOf(ArmResults arm) => SettingsText.Changes(first, arm.Record["scenario"])
                .Select(line => Words.Shortened(line, LongestChange))
                .DefaultIfEmpty("none");
            section.Table(
                [$"Each arm, and the settings in which it differs from {Words.Quoted(run.First.Name)}"],
                run.Charted.Skip(1).Select(arm => (string[])[string.Join('\n', ChangesOf(arm).Prepend(arm.Name))]));
        }

        if (run.First.Record["findings"] is JsonObject { Count: > 0 } findings)
        {
            section.Table(
                ["Found in set-up", "Value"],
                findings.Select(finding => (string[])[finding.Key, Words.Number(run.First.Number($"findings.{finding.Key}"))]));
        }

        string title = run.Arms.Count > 1 ? $"All settings of {Words.Quoted(run.First.Name)}" : "All settings";
        section.Listing(title, SettingsText.Lines(first));
    }
}
