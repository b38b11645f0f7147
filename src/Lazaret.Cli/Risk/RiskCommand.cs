using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using Lazaret.Cli.Inspect;
using Lazaret.Cli.Runs;
using Lazaret.Formats.Ilm;
using Lazaret.Formats.Recordings;
using Lazaret.Formats.Results;
using Lazaret.Formats.Risk;
using Lazaret.Formats.Scenarios;
using Lazaret.Formats.Tables;
using Lazaret.Formats.Toml;
using Lazaret.Risk;
using Lazaret.Risk.Records;
using Lazaret.Settings;

namespace Lazaret.Cli.Risk;

internal sealed class RiskCommand : ICommand
{
    private const int UsualExplained = 100, Printed = 10;

    // The keys of a scenario that bear on a score. Any other would be accepted and do nothing.
    private static readonly string[] Keys =
    [
        "risk.window_days", "risk.passes_per_day", "risk.trace_days", "risk.trace_minutes", "risk.flag_days",
        "risk.prevalence", "risk.background_per_day", "risk.assumed_rate_factor", "risk.threshold", "risk.ensemble", "risk.ilm",
        "network.transmission_per_day", "network.course", "disease",
    ];

    private readonly SharedOptions shared = new();
    private readonly Option<string[]> contacts =
        new("--contacts") { Description = "A table of start, end, a, b, or a 't i j' list. Repeatable.", HelpName = "FILE" };
    private readonly Option<string[]> observations =
        new("--observations") { Description = "A table of person, time, kind, result. Repeatable.", HelpName = "FILE" };
    private readonly Option<string?> people =
        new("--people") { Description = "A table of person, with any of age, sex and other traits.", HelpName = "FILE" };
    private readonly Option<RiskMethod?> method =
        SharedOptions.Choice<RiskMethod>("--method", "The estimator; message-passing by default.");
    private readonly Option<string?> asOf = new("--as-of")
    {
        Description = "Score at the end of this date, or at this time; use nothing later.",
        HelpName = "DATE",
    };
    private readonly Option<string?> model =
        new("--model") { Description = "A fit of the individual-level model, for --method ilm.", HelpName = "FILE" };
    private readonly Option<string?> state = new("--state") { Description = "Continue from a saved state.", HelpName = "FILE" };
    private readonly Option<string?> saveState =
        new("--save-state") { Description = "Save the state for the next day's files.", HelpName = "FILE" };
    private readonly Option<int?> explain =
        SharedOptions.Count("--explain", $"How many of the highest scores get reasons; {UsualExplained} by default.", 100_000);
    private readonly ContactFileOptions contactFile = new();

    public string Description => "Score each person's risk of being infectious from their contacts and tests.";

    public string Example => "lazaret risk --contacts contacts.csv --observations tests.csv --as-of 2020-03-14";

    public void Define(Command command) => Array.ForEach<Option>(
        [
            contacts, observations, people, method, asOf, model, state, saveState, explain, .. contactFile.All,
            shared.Set, shared.Out, shared.Seed, shared.Threads, shared.NoReport, shared.Overwrite,
        ],
        command.Add);

    public void Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var watch = Stopwatch.StartNew();
        (string[] contactFiles, string[] observationFiles) =
            (arguments.GetValue(contacts) ?? [], arguments.GetValue(observations) ?? []);
        (string? statePath, string? savePath, string? modelPath) =
            (arguments.GetValue(state), arguments.GetValue(saveState), arguments.GetValue(model));
        SettingsCheck.Require(
            statePath is not null || contactFiles.Length > 0, contacts.Name,
            "Name the file of contacts, or continue from a --state.");
        SettingsCheck.Require(
            statePath is not null || observationFiles.Length > 0, observations.Name,
            "Name the file of observations. It may hold only its header.");
        var warnings = new WarningLog(terminal);
        (ScenarioDocument document, Scenario scenario) = SettingsFrom(arguments, modelPath, warnings.Add);
        string destination = arguments.GetValue(shared.Out) ?? Path.Combine("results", RiskResults.Kind);
        using var folder = ResultFolder.Create(destination, RiskResults.Kind, arguments.GetValue(shared.Overwrite));
        folder.AddInputs(
            [.. contactFiles, .. observationFiles, .. document.InputPaths,
            .. new[] { arguments.GetValue(people), statePath }.OfType<string>()]);
        folder.RequireReplaceable(["risk.csv", "reasons.csv"]);
        if (savePath is not null)
        {
            RiskState.RequireReplaceable(savePath);
        }

        RiskState? saved = statePath is null ? null : RiskState.Load(statePath);
        RiskMethod chosen = MethodFrom(arguments, saved, modelPath);
        AssessmentPlan plan = document.Placed(() => new AssessmentPlan(chosen, scenario) { KeepsSummary = savePath is not null });
        var parallelism =
            new ParallelOptions { MaxDegreeOfParallelism = shared.ThreadCount(arguments), CancellationToken = cancellation };
        EvidenceReader reader = Read(arguments, saved, plan, terminal, warnings.Add, cancellation);
        (RecordedEvidence evidence, Roster roster) =
            reader.Finish(contactFiles.Length > 0 ? string.Join(", ", contactFiles) : statePath!, parallelism);
        folder.Timing["read_seconds"] = watch.Elapsed.TotalSeconds;

        Assessment assessment = terminal.WithProgress("Scoring", report =>
            document.Placed(() => new Assessment(evidence, roster, plan, parallelism, share => report(share))));
        folder.Timing["score_seconds"] = watch.Elapsed.TotalSeconds - folder.Timing["read_seconds"];
        List<Reason> reasons = new Reasons(assessment).OfHighest(arguments.GetValue(explain) ?? UsualExplained);
        RiskResults.Write(folder, assessment, reasons);
        warnings.RecordIn(folder);
        folder.Record["seed"] = scenario.Seed;
        folder.Record["settings"] = Recorded(document, scenario);
        folder.Commit();
        if (savePath is not null)
        {
            RiskState.Save(savePath, assessment, reader.LatestSeconds);
        }

        Print(assessment, folder.Folder, terminal);
        terminal.Output.WriteLine();
        Closing.Paths(folder.Folder, !arguments.GetValue(shared.NoReport), terminal);
    }

    private static void Print(Assessment assessment, string folder, Terminal terminal)
    {
        RecordedEvidence evidence = assessment.Evidence;
        terminal.Table(["person", "risk", "rank"], assessment.Ranking.Take(Printed).Select((person, i) =>
            (string[])[TableReader.Show(evidence.Names[person])[1..^1], $"{assessment.Risk[person]:0.0000}", $"{i + 1}"]));
        terminal.Error.WriteLine(
            $"Scored {evidence.Names.Count:N0} people by {SettingKeys.NameOf(assessment.Plan.Method)} " +
            $"as of {evidence.Clock.EndOf(evidence.LastDay)}: {Path.Combine(folder, "risk.csv")}");
    }

    private static JsonObject Recorded(ScenarioDocument document, Scenario scenario)
    {
        JsonNode all = TomlText.Json(document.Resolved(scenario));
        JsonNode? At(string key) => key.Split('.').Aggregate((JsonNode?)all, (node, part) => node?[part])?.DeepClone();
        return new JsonObject(Keys.Select(key => KeyValuePair.Create(key, At(key))).Where(entry => entry.Value is not null));
    }

    private (ScenarioDocument, Scenario) SettingsFrom(ParseResult arguments, string? modelPath, Action<Notice> warn)
    {
        ScenarioDocument document = ScenarioDocument.Parse("model = \"network\"\n[network]\n[risk]\n", warn: warn);
        document = modelPath is null ? document : document.With("risk.ilm", TomlFile.Load(IlmModelFile.Locate(modelPath)));
        document = document.WithOptions(arguments.GetValue(shared.Set), arguments.GetValue(shared.Seed));
        Scenario scenario = document.Bind();
        if (document.Overridden.FirstOrDefault(
            set => !Keys.Any(key => set == key || set.StartsWith(key + ".", StringComparison.Ordinal))) is { } idle)
        {
            throw new InputException(
                $"--set {idle}", $"This key has no bearing on scores from files. Those that have are {string.Join(", ", Keys)}.");
        }

        return (document, document.Placed(() =>
        {
            SettingsCheck.Check(scenario);
            return scenario;
        }));
    }

    private RiskMethod MethodFrom(ParseResult arguments, RiskState? saved, string? modelPath)
    {
        RiskMethod chosen = arguments.GetValue(method) ?? saved?.Method
            ?? (modelPath is null ? RiskMethod.MessagePassing : RiskMethod.Ilm);
        SettingsCheck.Require(
            modelPath is null || chosen == RiskMethod.Ilm, model.Name,
            "A fitted model is for --method ilm. Use that method, or leave out --model.");
        return saved is null || saved.Method == chosen ? chosen : throw new InputException(
            saved.Path,
            $"This state was saved by {SettingKeys.NameOf(saved.Method)}. Use that method, or start again from the files.");
    }

    private EvidenceReader Read(
        ParseResult arguments, RiskState? saved, AssessmentPlan plan, Terminal terminal, Action<Notice> warn,
        CancellationToken cancellation)
    {
        ContactOptions options = contactFile.From(arguments);
        AsOf? moment = arguments.GetValue(asOf) is { } text ? AsOf.Parse(text, options.DateOrder) : null;
        var memory = RiskMemory.Here(plan, warn);

        // With a moment to stop at, any number of the rows may be left out.
        memory.Expect(moment is null ? [.. arguments.GetValue(contacts) ?? []] : []);
        var reader = new EvidenceReader(saved, moment, options, memory, warn);
        if (arguments.GetValue(people) is { } peopleFile)
        {
            reader.ReadPeople(peopleFile);
        }

        foreach (string file in arguments.GetValue(contacts) ?? [])
        {
            if (new FileInfo(file) is { Exists: true, Length: > 100_000_000 } large)
            {
                terminal.Error.WriteLine($"Reading {file} ({large.Length / 1e6:N0} MB)");
            }

            reader.ReadContacts(file, cancellation);
        }

        foreach (string file in arguments.GetValue(observations) ?? [])
        {
            reader.ReadObservations(file, plan.Settings.Ilm.Symptoms);
        }

        return reader;
    }
}
