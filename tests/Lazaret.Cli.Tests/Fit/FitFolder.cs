using System.Globalization;
using Lazaret.Formats.Ilm;
using Lazaret.Formats.Toml;
using Lazaret.Reports;
using Lazaret.Risk.Ilm;

namespace Lazaret.Cli.Tests.Fit;

/// <summary>A scratch folder in which fits are run and read.</summary>
internal sealed class FitFolder : IDisposable
{
    public TempFolder Temp { get; } = new();

    public string Out => Temp["fit"];

    public ResultFiles Files => new(Out);

    /// <summary>
    /// Runs <c>fit contacts</c> or <c>fit cases</c> on a file, with options separated by spaces and then any that hold
    /// paths.
    /// </summary>
    public ToolResult Fit(string what, string file, string options = "", params string[] more) =>
        Tool.Run(
            [
                "fit", what, file, "--out", Out, "--overwrite", "--no-report",
                .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more,
            ]);

    /// <summary>The fitted model, as <c>risk --model</c> finds it from the folder or from a file in it.</summary>
    public IlmSettings Model(string file = "") =>
        TomlFile.Bind<IlmSettings>(TomlFile.Load(IlmModelFile.Locate(Path.Combine(Out, file))));

    /// <summary>A number in a parameter's row of <c>estimates.csv</c>.</summary>
    public double Estimate(string parameter, string column = "estimate") =>
        Files.Read("estimates").Where("parameter", parameter).Numbers(column).Single();

    /// <summary>Writes a table whose rows are each repeated a number of times.</summary>
    public string Table(string header, params (int Times, string Row)[] rows) => Temp.Write(
        "table.csv",
        string.Join(
            '\n',
            rows.SelectMany(row =>
                Enumerable.Range(0, row.Times).Select(i =>
                    string.Format(CultureInfo.InvariantCulture, row.Row, i))).Prepend(header)) + "\n");

    public void Dispose() => Temp.Dispose();
}
