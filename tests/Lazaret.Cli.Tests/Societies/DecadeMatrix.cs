namespace Lazaret.Cli.Tests.Societies;

internal static class DecadeMatrix
{
    private const int Decades = 8;

    /// <summary>The matrix of decades, with each row scaled to sum to one.</summary>
    public static double[] RowShares(IEnumerable<(double Age, double OtherAge, double Count)> pairs)
    {
        double[] cells = new double[Decades * Decades];
        foreach ((double age, double other, double count) in pairs)
        {
            cells[(Decades * Math.Min(Decades - 1, (int)age / 10)) + Math.Min(Decades - 1, (int)other / 10)] += count;
        }

        return [.. cells.Chunk(Decades).SelectMany(row => row.Select(cell => cell / row.Sum()))];
    }
}
