using System.Runtime.InteropServices;
using Lazaret.Experiments;

namespace Lazaret.Formats.Results.Runs;

/// <summary>
/// A table whose rows are averaged over each arm's rollouts. A row that a rollout leaves out counts as zeros, and a
/// cell that is NaN does not count. Rows come in the order of their keys: numbers ascending, texts as first met.
/// </summary>
internal class AveragedFile : TableFile
{
    private readonly TableShape shape;
    private readonly Dictionary<string, int> textIds = [];
    private readonly List<string> texts = [];

    // Keys of several columns form a tree, whose nodes are numbered from 1, so no key needs an object of its own.
    private readonly Dictionary<NodeKey, int> nodes = [];
    private readonly List<Row?> rowOfNode = [null];
    private readonly bool[] armHas;

    public AveragedFile(ResultFolder folder, TableShape shape, params string[] afterKeys)
        : base(shape.Name, folder.Table($"{shape.Name}.csv", Header(shape, afterKeys)))
    {
        this.shape = shape;
        armHas = new bool[shape.Columns.Length - shape.KeyColumns];
    }

    protected override void Add(PlannedArm arm, int rollout, ResultTable table)
    {
        var rows = new Row[table.Rows];
        for (int row = 0; row < rows.Length; row++)
        {
            int node = 0;
            for (int k = 0; k < shape.KeyColumns; k++)
            {
                node = Child(node, KeyPart(table.Columns[k], row));
            }

            rows[row] = rowOfNode[node] ??= NewRow(table, row);
        }

        for (int v = 0; v < armHas.Length; v++)
        {
            if (Find(table, shape.Columns[shape.KeyColumns + v].Name)?.Numbers is { } values)
            {
                armHas[v] = true;
                Accumulate(rows, v, values);
            }
        }
    }

    public override void EndArm(PlannedArm arm)
    {
        WriteRows(arm);
        nodes.Clear();
        rowOfNode.RemoveRange(1, rowOfNode.Count - 1);
        Array.Clear(armHas);
    }

    protected virtual void WriteRows(PlannedArm arm)
    {
        var byKey = Comparer<Row>.Create((a, b) => a.Key.AsSpan().SequenceCompareTo(b.Key));
        foreach (Row row in rowOfNode.OfType<Row>().Order(byKey))
        {
            Writer.Write(arm.Name);
            for (int k = 0; k < row.Key.Length; k++)
            {
                if (shape.Columns[k].IsText)
                {
                    Writer.Write(texts[(int)row.Key[k]]);
                }
                else
                {
                    Writer.Write(row.Key[k]);
                }
            }

            EndRow(arm, row);
        }
    }

    /// <summary>Ends a row with the means for a key of one text, which no rollout need have had.</summary>
    protected void EndRow(PlannedArm arm, string key)
    {
        int node = textIds.TryGetValue(key, out int id) ? nodes.GetValueOrDefault(new NodeKey(0, id)) : 0;
        EndRow(arm, node > 0 ? rowOfNode[node] : null);
    }

    private static string[] Header(TableShape shape, string[] afterKeys)
    {
        string[] names = [.. shape.Columns.Select(column => column.Name)];
        return ["arm", .. names[..shape.KeyColumns], .. afterKeys, .. names[shape.KeyColumns..]];
    }

    private static void Accumulate(Row[] rows, int column, double[] values)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            if (double.IsNaN(values[row]))
            {
                rows[row].Undefined[column]++;
            }
            else
            {
                rows[row].Sums[column] += values[row];
            }
        }
    }

    private void EndRow(PlannedArm arm, Row? row)
    {
        for (int v = 0; v < armHas.Length; v++)
        {
            Writer.Write(!armHas[v] ? double.NaN : row is null ? 0 : Tidy(row.Sums[v] / (arm.Rollouts - row.Undefined[v])));
        }

        Writer.EndRow();
    }

    private Row NewRow(ResultTable table, int row) =>
        new(Array.ConvertAll(table.Columns[..shape.KeyColumns], column => KeyPart(column, row)), armHas.Length);

    private double KeyPart(ResultColumn column, int row)
    {
        if (column.Numbers is { } numbers)
        {
            return numbers[row];
        }

        ref int id = ref CollectionsMarshal.GetValueRefOrAddDefault(textIds, column.Texts![row], out bool known);
        if (!known)
        {
            id = texts.Count;
            texts.Add(column.Texts[row]);
        }

        return id;
    }

    private int Child(int parent, double part)
    {
        ref int node = ref CollectionsMarshal.GetValueRefOrAddDefault(nodes, new NodeKey(parent, part), out bool known);
        if (!known)
        {
            node = rowOfNode.Count;
            rowOfNode.Add(null);
        }

        return node;
    }

    private readonly record struct NodeKey(int Parent, double Part);

    private sealed record Row(double[] Key, int Values)
    {
        public double[] Sums { get; } = new double[Values];

        public int[] Undefined { get; } = new int[Values];
    }
}
