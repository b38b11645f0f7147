using Lazaret.Formats.Regions;
using Lazaret.Formats.Tables;
using Lazaret.Regions;
using Lazaret.Settings;

namespace Lazaret.Formats.Grids;

/// <summary>What the values of a population grid count.</summary>
public enum GridUnit
{
    /// <summary>People in the cell.</summary>
    People,

    /// <summary>People per square kilometre.</summary>
    [Key("per-km2")]
    PerKm2,
}

/// <summary>The cells of a grid near some box, with their values as the file gives them.</summary>
/// <param name="Cells">The centres and values of the cells with people.</param>
/// <param name="CellHeight">Degrees of latitude, or infinity if the file does not tell.</param>
/// <param name="CellWidth">Degrees of longitude, likewise.</param>
/// <param name="Covered">The extent of the whole file.</param>
/// <param name="Unit">The unit, if the file states it.</param>
internal sealed record GridWindow(
    List<DensityCell> Cells, double CellHeight, double CellWidth, Box Covered, GridUnit? Unit = null);

/// <summary>The people in each cell of a population grid inside a boundary.</summary>
/// <param name="Cells">Cell centres, weighted by their people.</param>
/// <param name="Unit">The unit that was given or that the file shows. If null, values were taken for people.</param>
internal sealed record PopulationGrid(IReadOnlyList<DensityCell> Cells, GridUnit? Unit)
{
    public const int MostCells = 20_000_000;
    public const double MostValue = 1e9;

    // No published grid has cells wider than twice this.
    private const double MarginDegrees = 0.05;

    private static readonly string[] ValueNames =
        ["population", "people", "pop", "count", "population_2020", "density", "population_density", "per_km2", "z", "value"];

    public double People => Cells.Sum(cell => cell.Weight);

    /// <summary>Reads a table of points or a GeoTIFF. A cell is inside if its centre is.</summary>
    public static PopulationGrid Read(string path, Boundary boundary, GridUnit? unit = null, Action<Notice>? warn = null)
    {
        Box near = boundary.Box.Widened(MarginDegrees, MarginDegrees);
        GridWindow grid = GeoTiff.IsTiff(path) ? GeoTiff.Read(path, near, warn) : ReadTable(path, near, warn);

        // WorldPop names its densities *_pd_* and its counts *_ppp_*.
        string name = Path.GetFileName(path).ToLowerInvariant();
        unit ??= grid.Unit ?? (name.Contains("_pd_", StringComparison.Ordinal) ? GridUnit.PerKm2
            : name.Contains("_ppp_", StringComparison.Ordinal) ? GridUnit.People : null);
        double cellDegrees2 = grid.CellHeight * grid.CellWidth;
        if (unit == GridUnit.PerKm2 && !double.IsFinite(cellDegrees2))
        {
            throw new InputException(
                Codes.ConflictingSettings,
                path,
                "The points do not form a grid, so densities cannot be turned into people. Give counts of people.");
        }

        DensityCell InPeople(DensityCell cell) => unit == GridUnit.PerKm2
            ? cell with { Weight = cell.Weight * cellDegrees2 * Earth.Km2PerSquareDegree(cell.Location.Latitude) }
            : cell;

        DensityCell[] inside = [.. grid.Cells.Where(cell => boundary.Contains(cell.Location)).Select(InPeople)];
        if (inside.Length == 0 && double.IsFinite(cellDegrees2))
        {
            inside = [.. grid.Cells.Select(cell => PartInside(InPeople(cell), grid, boundary.Box))
                .Where(cell => cell.Weight > 0)];
        }

        return inside.Length > 0
            ? new PopulationGrid(inside, unit)
            : throw boundary.Misses("inhabited cell", path, grid.Covered);
    }

    public static void Add(List<DensityCell> cells, DensityCell cell, string path) => cells.Add(cells.Count < MostCells
        ? cell
        : throw new InputException(
            Codes.TooLarge,
            path,
            $"The area holds more than {MostCells:N0} cells. "
            + $"Choose a town with {Mention.Option("bbox")} or {Mention.Option("boundary")}."));

    /// <summary>For a boundary so small that it holds no cell's centre.</summary>
    private static DensityCell PartInside(DensityCell cell, GridWindow grid, Box box)
    {
        Box whole = Box.Empty.With(cell.Location).Widened(grid.CellHeight / 2, grid.CellWidth / 2);
        return whole.Shared(box) is { } part ? new DensityCell(part.Center, cell.Weight * part.Km2 / whole.Km2) : default;
    }

    private static GridWindow ReadTable(string path, Box near, Action<Notice>? warn)
    {
        using var table = TableReader.Open(path, new TableOptions { Warn = warn });

        // Without a header, it is GDAL's XYZ format: longitude, latitude, value.
        LocationColumns where = table is { HasHeader: false, Columns: [var x, var y, _] }
            ? new(y, x)
            : LocationColumns.Of(table);
        Column[] others = [.. table.Columns.Where(column => column.Name != "").Except([where.Latitude, where.Longitude])];
        Column value = table.Find(ValueNames) ?? (others is [var only] ? only : throw table.Missing("population"));
        List<DensityCell> cells = [];
        double height = double.PositiveInfinity;
        double width = double.PositiveInfinity;
        Box covered = Box.Empty;
        for (Location? previous = null; table.Read();)
        {
            Location point = where.Read(table);
            if (previous is { } before)
            {
                height = Finer(height, point.Latitude - before.Latitude);
                width = Finer(width, point.Longitude - before.Longitude);
            }

            previous = point;
            covered = covered.With(point);

            // Grids mark the sea and abroad with a blank or a negative number.
            if (near.Contains(point) && table.OptionalNumber(value, max: MostValue) is > 0 and var number)
            {
                Add(cells, new DensityCell(point, number), path);
            }
        }

        if (covered.IsEmpty)
        {
            throw table.NoRows("cell");
        }

        string key = TableReader.Key(value.Name);
        bool isDensity = key.Contains("density", StringComparison.Ordinal) || key.Contains("km2", StringComparison.Ordinal);
        GridUnit? unit = isDensity ? GridUnit.PerKm2
            : key.StartsWith("pop", StringComparison.Ordinal) || key is "people" or "count" ? GridUnit.People : null;
        double cellHeight = Spacing(height, cells, cell => cell.Location.Latitude);
        double cellWidth = Spacing(width, cells, cell => cell.Location.Longitude);
        return new GridWindow(cells, cellHeight, cellWidth, covered, unit);
    }

    private static double Finer(double spacing, double step) =>
        Math.Abs(step) is > 1e-6 and var length ? Math.Min(spacing, length) : spacing;

    /// <summary>The usual step between the cells' coordinates. Their rounding makes the smallest step too small.</summary>
    private static double Spacing(double smallest, List<DensityCell> cells, Func<DensityCell, double> coordinate)
    {
        double[] sorted = [.. cells.Select(coordinate).Distinct().Order()];
        double[] steps = [.. sorted.Zip(sorted.Skip(1), (a, b) => b - a).Where(step => step > 1e-6)];
        smallest = steps.Aggregate(smallest, Finer);
        return steps.Where(step => step < 1.5 * smallest).DefaultIfEmpty(smallest).Average();
    }
}
