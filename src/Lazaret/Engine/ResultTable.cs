namespace Lazaret.Experiments;

/// <summary>One column of a <see cref="ResultTable"/>: numbers (NaN is an empty cell) or text.</summary>
internal sealed record ResultColumn
{
    public ResultColumn(string name, double[] numbers)
    {
        Name = name;
        Numbers = numbers;
    }

    public ResultColumn(string name, string[] texts)
    {
        Name = name;
        Texts = texts;
    }

    public string Name { get; }

    public double[]? Numbers { get; }

    public string[]? Texts { get; }

    public int Length => Numbers?.Length ?? Texts!.Length;
}

/// <summary>One rollout's rows of the result file <c>Name.csv</c>, where they follow the columns <c>arm, rollout</c>.</summary>
/// <param name="Name">The file's name without its ending.</param>
/// <param name="Columns">Columns of one length, the same ones in every rollout of an arm.</param>
internal sealed record ResultTable(string Name, params ResultColumn[] Columns)
{
    /// <summary>
    /// If positive, the file has no <c>rollout</c> column: this many leading columns identify a row, and the others
    /// are averaged over the arm's rollouts. A rollout may leave out rows of zeros.
    /// </summary>
    public int KeyColumns { get; init; }

    public int Rows => Columns[0].Length;
}
