using System.Text;
using Lazaret.Workflows;

namespace Lazaret.Server.Workbench.Runs;

/// <summary>
/// Runs a draft from copies of its inputs in the new folder of results, so that later edits leave it repeatable.
/// </summary>
internal sealed class KeptRun(WorkingDirectory folder, string name, Question question, Draft draft, Attempt attempt)
{
    private readonly string results = $"{RunFolders.Folder}/{name}";

    private string Inputs => $"{results}/inputs";

    /// <param name="scenarioFiles">The files that the draft's scenario reads.</param>
    /// <param name="cancellation">Stops the job.</param>
    public JobResult Run(IEnumerable<string> scenarioFiles, CancellationToken cancellation)
    {
        if (question is Question.Town or Question.Institution)
        {
            string scenario = KeepScenario(scenarioFiles);
            Record(draft, ["run", scenario]);
            attempt.ScenarioFile = folder[scenario];
            return RunJob.Run(new RunRequest { Scenario = folder[scenario], Out = folder[results] }, attempt, cancellation);
        }

        Draft kept = draft with { Files = draft.Files.ToDictionary(file => file.Key, file => KeepTable(file.Value)) };
        var requests = new DraftRequests(folder, kept);
        JobRequest request = question == Question.Forecast ? requests.Forecast() : requests.Risk();
        Record(kept, requests.Words);
        request = request with { Out = folder[results] };
        return request is ForecastRequest forecast
            ? ForecastJob.Run(forecast, attempt, cancellation)
            : RiskJob.Run((RiskRequest)request, attempt, cancellation);
    }

    private void Record(Draft kept, IEnumerable<string> words) =>
        new StoredDraft(StoredDraft.Newest, question, kept, [.. words]).Write(folder, $"{results}/{RunFolders.DraftFile}");

    // The files lie around the scenario as they did in the working directory, so its text needs no change.
    private string KeepScenario(IEnumerable<string> files)
    {
        foreach (string file in files.Select(folder.Relative).Distinct())
        {
            Copy(file, $"{Inputs}/{file}");
        }

        string scenario = Unused($"{RunFolders.Stem(draft.Name)}.toml");
        folder.Write(scenario, Encoding.UTF8.GetBytes(draft.Toml));
        return scenario;
    }

    private string KeepTable(string file)
    {
        string copy = Unused(FileNames.Safe(Path.GetFileName(file), "file"));
        Copy(file, copy);
        return copy;
    }

    private string Unused(string wanted) =>
        FileNames.Numbered(wanted).Select(file => $"{Inputs}/{file}").First(path => !Path.Exists(folder[path]));

    private void Copy(string file, string copy)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder[copy])!);
        File.Copy(folder[file], folder[copy]);
    }
}
