using System.Numerics;

namespace Lazaret.Randomness;

/// <summary>
/// A keyed shuffle of 0 to <c>count</c> − 1 that is computed rather than stored. Its first k items are a sample
/// without replacement, so picking a few people never sweeps the population.
/// </summary>
internal readonly struct RandomOrder(RandomKey key, int count)
{
    // Narrow halves mix poorly, so tiny ranges get a wider network and walk further.
    private const int LeastHalfBits = 4;
    private const int Rounds = 6;

    private readonly int halfBits = Math.Max(LeastHalfBits, (BitOperations.Log2((uint)count) / 2) + 1);

    /// <summary>The item at a position of the shuffle.</summary>
    public int this[int position]
    {
        get
        {
            // A Feistel network permutes the next power of four; repeating it until it lands in range keeps it a bijection.
            uint mask = (1u << halfBits) - 1;
            uint item = (uint)position;
            do
            {
                uint left = item >> halfBits;
                uint right = item & mask;
                for (int round = 0; round < Rounds; round++)
                {
                    uint mixed = (left + (uint)key.With(((long)round << 32) | right).Bits) & mask;
                    left = right;
                    right = mixed;
                }

                item = (left << halfBits) | right;
            }
            while (item >= count);
            return (int)item;
        }
    }
}
