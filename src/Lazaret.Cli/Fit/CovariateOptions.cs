using System.CommandLine;

namespace Lazaret.Cli.Fit;

/// <summary>The options by which both <c>fit</c> commands choose covariates.</summary>
internal sealed class CovariateOptions
{
    private readonly Option<string?> susceptibility = Options.Text(
        "--susceptibility",
        "COLUMN,…",
        "The susceptible person's covariates, or 'none'; by default the columns x, x1, … and x_NAME.");

    private readonly Option<string?> transmissibility = Options.Text(
        "--transmissibility",
        "COLUMN,…",
        "The infectious person's covariates, or 'none'; by default the columns y, y1, … and y_NAME.");

    public Option[] All => [susceptibility, transmissibility];

    public string[]? Susceptibility(ParseResult arguments) => Columns(arguments.GetValue(susceptibility));

    public string[]? Transmissibility(ParseResult arguments) => Columns(arguments.GetValue(transmissibility));

    private static string[]? Columns(string? list) =>
        list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
