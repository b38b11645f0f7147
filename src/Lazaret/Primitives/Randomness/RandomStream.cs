using System.Runtime.CompilerServices;

namespace Lazaret.Randomness;

/// <summary>A SplitMix64 sequence and its continuous samplers. A mutable struct: pass it by reference.</summary>
internal struct RandomStream(ulong state)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => RandomKey.Mix(state += RandomKey.Golden);

    /// <summary>Uniform on [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => new RandomKey(NextBits()).Uniform;

    /// <summary>Uniform on 0 to <paramref name="count"/> − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    public bool Chance(double probability) => Uniform() < probability;

    /// <summary>Exponential with mean 1.</summary>
    public double Exponential() => -Math.Log(1 - Uniform());

    /// <summary>Standard normal, by Leva's ratio of uniforms, which needs a logarithm once in a hundred draws.</summary>
    public double Normal()
    {
        while (true)
        {
            double u = 1 - Uniform();
            double v = 1.7156 * (Uniform() - 0.5);
            double x = u - 0.449871;
            double y = Math.Abs(v) + 0.386595;
            double q = (x * x) + (y * ((0.196 * y) - (0.25472 * x)));
            if (q < 0.27597 || (q <= 0.27846 && v * v <= -4 * u * u * Math.Log(u)))
            {
                return v / u;
            }
        }
    }

    /// <summary>Gamma with scale 1, by Marsaglia and Tsang's method.</summary>
    public double Gamma(double shape)
    {
        if (shape < 1)
        {
            return Gamma(shape + 1) * Math.Exp(-Exponential() / shape);
        }

        double d = shape - (1.0 / 3);
        double c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double x = Normal();
            double v = 1 + (c * x);
            v *= v * v;
            if (v > 0 && -Exponential() < (0.5 * x * x) + d - (d * v) + (d * Math.Log(v)))
            {
                return d * v;
            }
        }
    }

    /// <summary>Puts the items in a uniformly random order.</summary>
    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int other = Below(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }
}
