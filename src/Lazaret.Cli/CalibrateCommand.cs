using System.CommandLine;
using System.Diagnostics;
using Lazaret.Cli.Runs;
using Lazaret.Formats.Calibration;
using Lazaret.Formats.Results;
using Lazaret.Formats.Scenarios;
using Lazaret.Formats.Toml;
using Lazaret.Inference.Calibration;
using Lazaret.Reports;
using Lazaret.Settings;

namespace Lazaret.Cli;

/// <summary><c>lazaret calibrate</c>: fits a scenario's parameters to reported cases.</summary>
internal sealed class CalibrateCommand : ICommand
{
    private const string FingerprintKey = "fingerprint";

    private readonly SharedOptions shared = new();
    private readonly Argument<string> scenario =
        new("SCENARIO") { Description = "A scenario file with a [calibration] table." };

    public string Description => "Fit a scenario's parameters to reported cases, and say how sure they are.";

    public string Example => "lazaret calibrate town.toml --out town-fit";

    public void Define(Command command)
    {
        shared.Rollouts.Description = "Rollouts at each promising point of the search.";
        command.Add(scenario);
        Option[] options = [shared.Out, shared.Seed, shared.Threads, shared.Rollouts, shared.Set, shared.NoReport, shared.Resume,
            shared.Overwrite];
        foreach (Option option in options)
        {
            command.Add(option);
        }
    }

    public void Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var warnings = new WarningLog(terminal);
        ScenarioDocument document = ScenarioDocument.Load(arguments.GetValue(scenario), warnings.Add)
            .WithOptions(arguments.GetValue(shared.Set), arguments.GetValue(shared.Seed));
        if (arguments.GetValue(shared.Rollouts) is { } rollouts)
        {
            document =
                document.With("calibration.rollouts", new TomlValue((long)rollouts, new TomlOrigin("--rollouts", 0, "")));
        }

        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = shared.ThreadCount(arguments),
            CancellationToken = cancellation,
        };
        var setUp = new CalibrationSetUp(document, parallel, warnings.Add);
        string path = arguments.GetValue(shared.Out) ?? RunCommand.DefaultOut($"{document.Name}-fit");
        string fingerprint = setUp.Fingerprint();
        bool withReport = !arguments.GetValue(shared.NoReport);
        if (arguments.GetValue(shared.Resume) && IsFinished(path, fingerprint))
        {
            terminal.Error.WriteLine("This calibration has finished already.");
            Closing.Paths(path, withReport, terminal);
            return;
        }

        using var folder = ResultFolder.Create(
            path, CalibrationFiles.Kind, arguments.GetValue(shared.Overwrite), arguments.GetValue(shared.Resume));
        folder.Record[FingerprintKey] = fingerprint;
        folder.AddInputs(document.InputPaths);
        folder.RequireReplaceable(CalibrationFiles.Names);
        var checkpoint =
            new CalibrationCheckpoint(folder.CheckpointPath(CalibrationCheckpoint.FileName), fingerprint, setUp.Problem);
        if (checkpoint.Evaluations.Count > 0)
        {
            terminal.Error.WriteLine(
                $"Resuming after {checkpoint.Evaluations.Count} of {setUp.Settings.Evaluations} evaluations.");
        }

        folder.Timing["set_up_seconds"] = clock.Elapsed.TotalSeconds;
        clock.Restart();
        CalibrationResult result = terminal.WithProgress("Calibrating", progress => document.Placed(
            new Calibrator(setUp.Problem, setUp.Settings, setUp.Scenario.Seed)
            {
                Parallelism = parallel,
                History = checkpoint,
                Progress = progress.Invoke,
            }.Run));
        folder.Timing["rollout_seconds"] = clock.Elapsed.TotalSeconds;

        warnings.AddRange(CalibrationWarnings.Of(result, setUp.Settings));
        if (setUp.Settings.Downscale > 1)
        {
            warnings.Add($"The fit used a town {setUp.Settings.Downscale} times smaller, with an error there of "
                + $"{result.Best.Error:0.0} cases. "
                + $"At full scale it is {result.Error:0.0}. Remove calibration.downscale before you rely on the estimates.");
        }

        new CalibrationFiles(folder, setUp, result).Write();
        warnings.RecordIn(folder);
        folder.Commit();
        Print(result, setUp.Settings, terminal);
        terminal.Output.WriteLine();
        Closing.Paths(path, withReport, terminal);
    }

    private static bool IsFinished(string path, string fingerprint) =>
        $"{ResultFolder.FinishedRecord(path)?[FingerprintKey]}" == fingerprint;

    private static void Print(CalibrationResult result, CalibrationSettings settings, Terminal terminal)
    {
        // The median stands beside the best fit, because the two answer different questions and can lie far apart.
        terminal.Table(
            ["parameter", "best fit", "posterior median", "90% interval"],
            result.Estimates.Select(string[] (row, axis) => result.Posterior is { } posterior
                ? [row.Parameter, Words.Number(row.Value), Words.Number(posterior.Quantile(axis, 0.5)),
                    Words.Range(row.Low, row.High)]
                : [row.Parameter, Words.Number(row.Value), Words.Missing, Words.Missing]));
        terminal.Output.WriteLine();
        foreach (TargetFit fit in result.Fits)
        {
            int[] heldOut = fit.Target.HeldOutDays;
            terminal.Output.WriteLine(
                $"Root mean square error of {SettingKeys.NameOf(fit.Target.Outcome)}: "
                + $"{fit.Error(fit.Target.FittedDays):0.0} cases, on {settings.FitRollouts:N0} fresh rollouts.");
            if (heldOut.Length > 0)
            {
                terminal.Output.WriteLine(
                    $"On the {heldOut.Length} held-out days: {fit.Error(heldOut):0.0} cases, with "
                    + $"{Words.Percent(fit.ShareInBand(heldOut))} of the days in the 90% band.");
            }
        }
    }
}
