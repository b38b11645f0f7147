using System.Runtime.CompilerServices;

namespace Lazaret.Randomness;

/// <summary>Draws an index in proportion to fixed weights in constant time (Walker's alias method). Immutable.</summary>
internal readonly struct AliasTable
{
    // Each column's chance of keeping its own index, in units of 2⁻³¹, and the index that takes the rest.
    private readonly (uint Keep, int Alias)[] columns;

    /// <param name="weights">Not negative, with a positive sum.</param>
    public AliasTable(ReadOnlySpan<double> weights)
    {
        double total = 0;
        foreach (double weight in weights)
        {
            total += weight;
        }

        // Short columns stack up from the front of the list and tall ones from the back.
        columns = new (uint, int)[weights.Length];
        double[] heights = new double[weights.Length];
        int[] pending = new int[weights.Length];
        int shortCount = 0, firstTall = weights.Length;
        for (int i = 0; i < weights.Length; i++)
        {
            heights[i] = weights[i] * weights.Length / total;
            columns[i].Alias = i;
            pending[heights[i] < 1 ? shortCount++ : --firstTall] = i;
        }

        while (shortCount > 0 && firstTall < weights.Length)
        {
            int filled = pending[--shortCount], donor = pending[firstTall];
            columns[filled] = ((uint)Math.Round(heights[filled] * (1L << 31)), donor);
            heights[donor] -= 1 - heights[filled];
            if (heights[donor] < 1)
            {
                firstTall++;
                pending[shortCount++] = donor;
            }
        }
    }

    /// <summary>False of the type's default value.</summary>
    public bool IsBuilt => columns is not null;

    /// <summary>The index that 64 random bits choose. It has no branch, since none could be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Draw(ulong bits)
    {
        // The top 33 bits choose the column, and the other 31 between its two indices.
        int column = (int)(((bits >> 31) * (ulong)columns.Length) >> 33);
        (uint keep, int alias) = columns[column];
        int keeps = (int)(((long)(bits & int.MaxValue) - keep) >> 63);
        return alias ^ ((alias ^ column) & keeps);
    }

    public int Draw(ref RandomStream random) => Draw(random.NextBits());
}
