using System.Globalization;
using Lazaret.Formats.Tables;

namespace Lazaret.Validation;

/// <summary>A row of a published table, by the names of its columns.</summary>
internal sealed class DataRow(Dictionary<string, int> columns, string[] cells)
{
    public string this[string column] => cells[columns[column]];

    public static IEnumerable<DataRow> Read(string path)
    {
        using TableReader table = TableReader.Open(path);
        Dictionary<string, int> columns = table.Columns.ToDictionary(column => column.Name, column => column.Index);
        while (table.Read())
        {
            yield return new DataRow(columns, [.. table.Columns.Select(table.Text)]);
        }
    }

    public double Number(string column) => double.Parse(this[column], CultureInfo.InvariantCulture);

    public DateOnly Date(string column) => DateOnly.Parse(this[column], CultureInfo.InvariantCulture);
}
