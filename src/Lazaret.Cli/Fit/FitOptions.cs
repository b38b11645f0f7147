using System.CommandLine;
using System.Diagnostics;
using Lazaret.Cli.Runs;
using Lazaret.Formats.Ilm;
using Lazaret.Formats.Results;
using Lazaret.Inference;
using Lazaret.Inference.Likelihood;

namespace Lazaret.Cli.Fit;

/// <summary>The options and the ending that both <c>fit</c> commands have.</summary>
internal sealed class FitOptions
{
    private readonly Stopwatch clock = Stopwatch.StartNew();

    public SharedOptions Shared { get; } = new();

    public Option<string?> Susceptibility { get; } = new("--susceptibility")
    {
        Description = "The susceptible person's covariates, or 'none'; by default the columns x, x1, … and x_NAME.",
        HelpName = "COLUMN,…",
    };

    public Option<string?> Transmissibility { get; } = new("--transmissibility")
    {
        Description = "The infectious person's covariates, or 'none'; by default the columns y, y1, … and y_NAME.",
        HelpName = "COLUMN,…",
    };

    public void AddTo(Command command, params Option[] own)
    {
        foreach (Option option
            in (Option[])[.. own, Susceptibility, Transmissibility, Shared.Out, Shared.Overwrite, Shared.NoReport])
        {
            command.Add(option);
        }
    }

    public CovariateChoice Covariates(ParseResult arguments)
    {
        string[]? Columns(Option<string?> option) =>
            arguments.GetValue(option)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return new CovariateChoice { Susceptibility = Columns(Susceptibility), Transmissibility = Columns(Transmissibility) };
    }

    public ResultFolder CreateFolder(ParseResult arguments, string kind) =>
        ResultFolder.Create(
            arguments.GetValue(Shared.Out) ?? Path.Combine("results", kind), kind, arguments.GetValue(Shared.Overwrite));

    /// <summary>Commits the results, writes the report and prints the estimates with what they mean.</summary>
    public void Finish(
        ParseResult arguments, Terminal terminal, ResultFolder folder, IEnumerable<Estimate> estimates,
        IReadOnlyList<ModelScore> models, IEnumerable<string> findings)
    {
        folder.Timing["fit_seconds"] = clock.Elapsed.TotalSeconds;
        folder.Commit();
        static string Figure(double value) => double.IsFinite(value) ? $"{value:G4}" : "-";
        Estimate[] rows = [.. estimates];
        bool hasErrors = rows.Any(row => double.IsFinite(row.StandardError));
        terminal.Table(
            ["parameter", "estimate", .. hasErrors ? ["std. error"] : Array.Empty<string>(), "95% low", "95% high", ""],
            rows.Select(row =>
                (string[])
                [
                    row.Parameter, Figure(row.Value),
                    .. hasErrors ? [Figure(row.StandardError)] : Array.Empty<string>(),
                    Figure(row.Low),
                    Figure(row.High),
                    row.Note,
                ]));
        terminal.Output.WriteLine();
        terminal.Table(
            ["model", "parameters", "log-likelihood", "AIC"],
            models.Select(model => new[]
            {
                model.Model,
                $"{model.Parameters}",
                model.MonteCarloError == 0
                    ? $"{model.LogLikelihood:0.0000}"
                    : $"{model.LogLikelihood:0.00} ± {model.MonteCarloError:0.00}",
                $"{model.Aic:0.0}",
            }));
        terminal.Output.WriteLine();
        foreach (string finding in findings)
        {
            terminal.Output.WriteLine(finding);
        }

        terminal.Output.WriteLine();
        Closing.Paths(folder.Folder, !arguments.GetValue(Shared.NoReport), terminal);
    }
}
