using System.Runtime.CompilerServices;
using Lazaret.Randomness;

namespace Lazaret.Inference.ParticleFilters;

/// <summary>
/// One move between compartments for every particle: exact draws from Binomial(n, 1 − exp(−hazard)), mostly from
/// tables. What no table covers goes to <see cref="CountSamplers"/>.
/// </summary>
internal sealed class Transition(int particles)
{
    private const int MostTabledTrials = 2048;
    private const int MostTabledMean = 128;
    private const int MeansPerUnit = 16;

    // Above this hazard, so many people are hit twice that the general sampler is quicker.
    private const double MostRareHazard = 1.0 / 32;

    // Filled as needed, by any thread: two that race build the same table.
    private static readonly CountTable?[] PoissonTables = new CountTable?[MostTabledMean * MeansPerUnit];

    private readonly CountTable?[] binomialTables = new CountTable?[MostTabledTrials];
    private double tabledHazard;

    /// <summary>The numbers who moved in the last draw.</summary>
    public int[] Moved { get; } = new int[particles];

    /// <summary>
    /// Draws with one hazard for all particles. It keeps a table for each number at risk until the hazard changes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(int[] atRisk, double hazard, ref RandomStream stream)
    {
        if (hazard != tabledHazard)
        {
            tabledHazard = hazard;
            Array.Clear(binomialTables);
        }

        RandomStream random = stream;
        CountTable?[] tables = binomialTables;
        int[] moved = Moved;
        for (int i = 0; i < moved.Length; i++)
        {
            int trials = atRisk[i];
            ulong bits = random.NextBits();
            moved[i] = (uint)trials < (uint)tables.Length
                ? (tables[trials] ??= CountTable.Binomial(trials, hazard)).Draw(bits)
                : General(trials, hazard, bits);
        }

        stream = random;
    }

    /// <summary>
    /// Draws with each particle's own hazard. Under a small one, a Poisson number of hits falls on the people at risk,
    /// and those who are hit at all move. Its mean is rounded down to that of a table; the rest seldom adds a hit,
    /// and hits seldom coincide, so one comparison usually settles each.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(int[] atRisk, double[] hazards, ref RandomStream stream)
    {
        RandomStream random = stream;
        CountTable?[] tables = PoissonTables;
        int[] moved = Moved;
        for (int i = 0; i < moved.Length; i++)
        {
            double people = atRisk[i];
            double mean = people * hazards[i];
            ulong bits = random.NextBits();
            if (hazards[i] > MostRareHazard || mean >= MostTabledMean)
            {
                moved[i] = General(atRisk[i], hazards[i], bits);
                continue;
            }

            int step = double.ConvertToIntegerNative<int>(mean * MeansPerUnit);
            double tabledMean = step * (1.0 / MeansPerUnit);
            double rest = mean - tabledMean;
            double draw = random.Uniform();
            int hits = (tables[step] ??= CountTable.Poisson(tabledMean)).Draw(bits);

            // 1 − rest − pairs / people is below the chance of no further hit and no coincidence.
            moved[i] = (draw + rest - 1) * people <= -(hits * (hits - 1) / 2) ? hits : Settle(hits, rest, atRisk[i], draw, bits);
        }

        stream = random;
    }

    // The rare paths take their own stream from the bits, so that the loops above keep theirs in a register.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int General(int trials, double hazard, ulong bits)
    {
        var random = new RandomStream(bits);
        return random.Binomial(trials, 1 - Math.Exp(-hazard));
    }

    // Inverts the further hits and then the first coincidence with the one uniform, whose low values mean neither.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Settle(int hits, double rest, int people, double draw, ulong bits)
    {
        double mass = Math.Exp(-rest);
        for (int more = 1; draw >= mass && mass > 0; more++, hits++)
        {
            draw -= mass;
            mass *= rest / more;
        }

        var random = new RandomStream(bits);
        double each = 1.0 / people;
        int distinct = 0;
        for (int hit = 0; hit < hits; hit++)
        {
            mass *= 1 - (distinct * each);
            if (draw < mass && distinct < people)
            {
                distinct++;
            }
            else
            {
                draw = random.Uniform();
                mass = 1;
            }
        }

        return distinct;
    }
}
