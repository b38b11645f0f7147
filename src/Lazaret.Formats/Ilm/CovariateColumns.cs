using Lazaret.Formats.Tables;
using Lazaret.Inference.Likelihood;
using Lazaret.Risk.Ilm;

namespace Lazaret.Formats.Ilm;

/// <summary>Which columns of a table of contacts are covariates. Null leaves it to their names.</summary>
internal sealed record CovariateChoice
{
    /// <summary>Stands in a list of columns for none at all.</summary>
    public const string None = "none";

    /// <summary>The susceptible person's. By default <c>x</c>, <c>x1</c>, … and those that begin with <c>x_</c>.</summary>
    public IReadOnlyList<string>? Susceptibility { get; init; }

    /// <summary>The infectious person's. By default those with <c>y</c> in place of <c>x</c>.</summary>
    public IReadOnlyList<string>? Transmissibility { get; init; }

    /// <summary>The susceptible person's area. Each area but the first in the file gets a term.</summary>
    public string? Area { get; init; }
}

/// <summary>The covariates of a table of contacts.</summary>
internal sealed class CovariateColumns
{
    private const double Largest = 1e9;

    private readonly TableReader table;
    private readonly Column[] columns;
    private readonly Column? area;
    private readonly NameTable areas = new();
    private readonly int firstIndicator;
    private readonly double[] values;
    private readonly double least;

    /// <param name="table">The table, before its first row.</param>
    /// <param name="choice">The columns.</param>
    /// <param name="allowNegative">Whether values may be below zero.</param>
    public CovariateColumns(TableReader table, CovariateChoice choice, bool allowNegative)
    {
        this.table = table;
        least = allowNegative ? -Largest : 0;
        Column[] x = Choose(choice.Susceptibility, 'x');
        Column[] y = Choose(choice.Transmissibility, 'y');
        string[] xNames = [.. x.Select(column => NameOf(column, 'x'))];
        string[] yNames = [.. y.Select(column => NameOf(column, 'y'))];
        if (xNames.Append(IlmSettings.Base).Distinct().Count() <= x.Length
            || yNames.Append(IlmSettings.Base).Distinct().Count() <= y.Length)
        {
            throw new InputException(
                Codes.AmbiguousColumn,
                table.Source.Name,
                $"A covariate is named twice, or is called '{IlmSettings.Base}'. Rename or leave out one column.");
        }

        if (choice.Area is not null)
        {
            area = table.Require(choice.Area);
            using TableReader ahead = TableReader.Open(table.Source);
            while (areas.Count <= CovariateDesign.MostTerms && ahead.Read())
            {
                areas.Add(ahead.Name(area.Value));
            }
        }

        string[] others = [.. areas.Names.Skip(1)];
        Design = new CovariateDesign([.. xNames, .. others.Select(name => $"{area!.Value.Name} {name}")], yNames)
        {
            Area = area?.Name,
            Areas = others,
        };
        if (Design.Terms > CovariateDesign.MostTerms)
        {
            throw new InputException(
                Codes.TooLarge,
                table.Source.Name,
                $"These covariates and areas make more than {CovariateDesign.MostTerms} coefficients. "
                + $"Choose fewer with {Mention.Option("susceptibility")} and {Mention.Option("transmissibility")}.");
        }

        columns = [.. x, .. y];
        firstIndicator = x.Length;
        values = new double[x.Length + others.Length + y.Length];
    }

    public CovariateDesign Design { get; }

    /// <summary>The cell of the current row, or null if a covariate is blank.</summary>
    public int? Cell()
    {
        Array.Clear(values);
        for (int i = 0; i < columns.Length; i++)
        {
            if (table.IsBlank(columns[i]))
            {
                return null;
            }

            values[i < firstIndicator ? i : i + Design.Areas.Count] = Value(columns[i]);
        }

        if (area is { } column && areas.IndexOf(table.Name(column)) is > 0 and int number)
        {
            values[firstIndicator + number - 1] = 1;
        }

        return Design.CellOf(values);
    }

    private static bool HasPrefix(string name, char side) =>
        name.Length > 2 && char.ToLowerInvariant(name[0]) == side && name[1] is '_' or ' ' or '-' or '.';

    // The paper's lone y is whether the infector has symptoms.
    private static string NameOf(Column column, char side) =>
        HasPrefix(column.Name, side) ? column.Name[2..]
        : TableReader.Key(column.Name) switch
        {
            "y" when side == 'y' => IlmSettings.Symptomatic,
            "x" => "x",
            _ => column.Name,
        };

    private double Value(Column column) =>
        table.IsNumber(column) ? table.Number(column, least, Largest) : TableReader.Key(table.Span(column)) switch
        {
            "yes" or "y" or "true" => 1,
            "no" or "n" or "false" => 0,
            _ => throw table.Error(
                column, "Write a number, or yes or no. Give a covariate with several categories a column for each but one."),
        };

    private Column[] Choose(IReadOnlyList<string>? names, char side) => names is null
        ? [.. table.Columns.Where(
            column => HasPrefix(column.Name, side)
                || (TableReader.Key(column.Name) is [char first, .. var rest] && first == side && rest.All(char.IsAsciiDigit)))]
        : [.. names.Where(name => name != CovariateChoice.None)
            .Select(name => table.Find($"{side}_{name}") ?? table.Require(name))];
}
