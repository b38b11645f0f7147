using System.Globalization;
using Lazaret.Formats.Recordings;
using Lazaret.Formats.Tables;
using Lazaret.Formats.Toml;
using Lazaret.NetworkWorld;

namespace Lazaret.Formats.Networks;

/// <summary>Reads a table with one linked pair a row.</summary>
internal sealed class EdgeListFile : IScenarioFileReader<EdgeList>
{
    private const int MostEdges = 200_000_000;

    /// <summary>People are in the order of their labels if all are whole numbers, and otherwise as they first appear.</summary>
    public static EdgeList Read(Source source, Action<Notice>? warn = null)
    {
        using TableReader table = TableReader.Open(source, new TableOptions { Warn = warn });
        (Column first, Column second) = ColumnsOf(table);
        var identifiers = new Identifiers(table, first, second);
        NameTable names = identifiers.Names;
        List<(int A, int B)> edges = [];
        long loops = 0;
        long firstLoop = 0;
        while (table.Read())
        {
            int a = identifiers.Read(first);
            int b = identifiers.Read(second);
            if (a == Identifiers.Nobody || b == Identifiers.Nobody)
            {
                continue;
            }

            edges.Add(edges.Count < MostEdges
                ? (a, b)
                : throw table.Error(
                    $"There are more than {MostEdges:N0} rows. List each pair once, or use a smaller network.", Codes.TooLarge));
            firstLoop = a == b && loops++ == 0 ? table.Line : firstLoop;
        }

        identifiers.Report("people", warn);
        if (table.Find("weight", "weights", "strength") is { } weight)
        {
            warn?.Invoke(new Notice(
                Codes.RowsSkipped,
                source.Name,
                $"Column {TableReader.Show(weight.Name)} was left out: every link counts the same. "
                + "Remove the rows of links that are too weak to count."));
        }

        if (edges.Count == loops)
        {
            throw new InputException(Codes.NoData, source.Name, "No row links two different people. Give at least one pair.");
        }

        if (loops > 0)
        {
            warn?.Invoke(new Notice(
                Codes.RowsSkipped,
                $"{source.Name}:{firstLoop}",
                $"Links of a person with themselves were left out ({loops:N0} in all)."));
        }

        static long? Label(string name) => long.TryParse(name, CultureInfo.InvariantCulture, out long label) ? label : null;
        long?[] labels = [.. names.Names.Select(Label)];
        IEnumerable<int> asFound = Enumerable.Range(0, names.Count);
        int[] order = [.. labels.Contains(null) ? asFound : asFound.OrderBy(person => labels[person])];
        int[] position = new int[order.Length];
        for (int i = 0; i < order.Length; i++)
        {
            position[order[i]] = i;
        }

        string[] people = [.. order.Select(person => names.Names[person])];
        (int, int)[] renumbered = [.. edges.Select(edge => (position[edge.A], position[edge.B]))];
        return new EdgeList(people, renumbered);
    }

    EdgeList IScenarioFileReader<EdgeList>.Read(ScenarioFile file) => Read(file.Path, file.Warn);

    private static (Column, Column) ColumnsOf(TableReader table)
    {
        if (table.HasHeader)
        {
            (string a, string b) = ContactReader.PairNames.FirstOrDefault(
                pair => table.Find(pair.A) is not null && table.Find(pair.B) is not null, ContactReader.PairNames[0]);
            return (table.Require(a), table.Require(b));
        }

        return table.Columns is [var first, var second] ? (first, second) : throw new InputException(
            Codes.MissingColumn,
            table.Source.Name,
            $"The table has {table.Columns.Count} columns and no header. "
            + "Give two, or add a first row that calls the people 'a' and 'b'. A list with times belongs under 'contacts'.");
    }
}
