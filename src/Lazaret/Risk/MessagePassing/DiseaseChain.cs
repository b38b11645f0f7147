using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using Lanes = System.Numerics.Vector<float>;

namespace Lazaret.Risk.MessagePassing;

/// <summary>
/// One person's hidden Markov chain: susceptible, the stages of each phase, and removed, which means no longer
/// infectious in the community and so takes in patients and the dead. Sets of states are bit masks. Immutable.
/// </summary>
internal sealed class DiseaseChain
{
    public const int Susceptible = 0;
    public const int JustExposed = 1;

    /// <summary>Nothing is ever ruled out, so contradictory evidence cannot give 0/0.</summary>
    public const float LeastProbability = 1e-16f;

    private const double StepDays = 0.5;

    private readonly (int From, int To, float Chance)[] moves;

    // The chance of leaving the symptomatic phase within a step, which only some do without a record.
    private readonly float[] ends;

    public DiseaseChain(Assumptions disease)
    {
        int asymptomatic = JustExposed + disease.Latent.Stages, presymptomatic = asymptomatic + disease.Asymptomatic.Stages;
        int symptomatic = presymptomatic + disease.Presymptomatic.Stages;
        Removed = symptomatic + disease.Symptomatic.Stages;
        Exposed = Range(JustExposed, asymptomatic);
        Infectious = Range(asymptomatic, Removed);
        Symptomatic = Range(symptomatic, Removed);

        int ended = States;
        Matrix<double> rates = CreateMatrix.Dense<double>(States + 1, States + 1);
        double[] weights = new double[States];
        void Flow(int from, int to, double rate)
        {
            rates[from, to] += rate;
            rates[from, from] -= rate;
        }

        void Run(Phase phase, int first, params (int State, double Share)[] next)
        {
            phase.Infectiousness.CopyTo(weights, first);
            for (int stage = 0; stage < phase.Stages; stage++)
            {
                foreach ((int to, double share) in stage + 1 < phase.Stages ? [(first + stage + 1, 1)] : next)
                {
                    Flow(first + stage, to, share * phase.Stages / phase.MeanDays);
                }
            }
        }

        double share = disease.AsymptomaticShare;
        Run(disease.Latent, JustExposed, (asymptomatic, share), (presymptomatic, 1 - share));
        Run(disease.Asymptomatic, asymptomatic, (Removed, 1));
        Run(disease.Presymptomatic, presymptomatic, (symptomatic, 1));
        Run(disease.Symptomatic, symptomatic, (ended, 1));
        Flow(Removed, Susceptible, 1 / Math.Max(StepDays, disease.ImmunityDays));

        Matrix<double> step = Exponential(rates * StepDays);
        moves = [.. step.EnumerateIndexed().Where(move => move.Item1 < ended && move.Item2 < ended && move.Item3 > 1e-7)
            .Select(move => (move.Item1, move.Item2, (float)move.Item3)).Order()];
        ends = [.. step.Column(ended).Take(States).Select(chance => (float)chance)];

        double peak = weights.Max();
        HazardFactor = (float)(peak * disease.RateFactor);
        Transmits = [.. weights.Select(weight => peak > 0 ? (float)(weight / peak) : 0)];
        Prior = new float[States];
        Prior[Susceptible] = (float)((1 - disease.Prevalence) * (1 - disease.ImmuneShare));
        Prior[Removed] = (float)((1 - disease.Prevalence) * disease.ImmuneShare);
        Prior[JustExposed] = (float)(disease.Prevalence * disease.LatentAtStart);
        Prior[asymptomatic] += (float)(disease.Prevalence * (1 - disease.LatentAtStart) * disease.AsymptomaticShare);
        Prior[presymptomatic] += (float)(disease.Prevalence * (1 - disease.LatentAtStart) * (1 - disease.AsymptomaticShare));

        // Applied at each midnight of the first stage with symptoms, it multiplies up to the share who keep silent.
        double silent = Math.Max(0.01, 1 - disease.ReportedShare);
        double leaves = 1 - Math.Exp(-disease.Symptomatic.Stages / disease.Symptomatic.MeanDays);
        Onset = symptomatic;
        Silence = (float)(silent / (leaves + (silent * (1 - leaves))));
    }

    /// <summary>The last state.</summary>
    public int Removed { get; }

    public int States => Removed + 1;

    public int Exposed { get; }

    public int Infectious { get; }

    public int Symptomatic { get; }

    /// <summary>The first stage with symptoms.</summary>
    public int Onset { get; }

    /// <summary>The likelihood of having heard nothing from someone who is in that stage at a midnight.</summary>
    public float Silence { get; }

    /// <summary>Each state's infectiousness as a share of the highest, read as its chance of transmitting on a day.</summary>
    public float[] Transmits { get; }

    /// <summary>The factor that turns a contact's hazard into that from the most infectious state.</summary>
    public float HazardFactor { get; }

    public float[] Prior { get; }

    /// <summary>
    /// Moves probabilities half a day on. Only <paramref name="unrecorded"/> of the cases that end do so unseen, so
    /// their sum may fall.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Forward(ReadOnlySpan<Lanes> before, Span<Lanes> after, Lanes unrecorded)
    {
        Lanes ending = default;
        for (int state = 0; state < ends.Length; state++)
        {
            ending += before[state] * ends[state];
            after[state] = default;
        }

        after[Removed] = ending * unrecorded;
        foreach ((int from, int to, float chance) in moves)
        {
            after[to] += before[from] * chance;
        }
    }

    /// <summary>Moves likelihoods half a day back: the transpose of <see cref="Forward"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Backward(ReadOnlySpan<Lanes> after, Span<Lanes> before, Lanes unrecorded)
    {
        Lanes ending = after[Removed] * unrecorded;
        for (int state = 0; state < ends.Length; state++)
        {
            before[state] = ending * ends[state];
        }

        foreach ((int from, int to, float chance) in moves)
        {
            before[from] += after[to] * chance;
        }
    }

    /// <summary>Scales chances to a sum of 1, and rules no state out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Normalize(Span<Lanes> chances)
    {
        Lanes sum = default;
        foreach (Lanes chance in chances)
        {
            sum += chance;
        }

        Lanes scale = Lanes.One / sum;
        foreach (ref Lanes chance in chances)
        {
            chance = System.Numerics.Vector.MaxNative(chance * scale, new Lanes(LeastProbability));
        }
    }

    /// <summary>The likelihood of being susceptible just before a noon, from the likelihoods just after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes AfterExposure(ReadOnlySpan<Lanes> likelihoods, Lanes caught) =>
        ((Lanes.One - caught) * likelihoods[Susceptible]) + (caught * likelihoods[JustExposed]);

    /// <summary>The weight of the histories in which a person transmits at noon, before blame, and of all the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Lanes Transmits, Lanes Idle) Split(
        ReadOnlySpan<Lanes> chances, ReadOnlySpan<Lanes> likelihoods, Lanes caught)
    {
        Lanes transmits = default, idle = chances[Susceptible] * AfterExposure(likelihoods, caught);
        float[] shares = Transmits;
        for (int state = JustExposed; state < shares.Length; state++)
        {
            Lanes weight = chances[state] * likelihoods[state];
            transmits += weight * shares[state];
            idle += weight * (1 - shares[state]);
        }

        return (transmits, idle);
    }

    /// <summary>Weighs each state by the blame on it, as far as it transmits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Blamed(ReadOnlySpan<Lanes> values, Span<Lanes> result, Lanes blame)
    {
        float[] shares = Transmits;
        for (int state = 0; state < shares.Length; state++)
        {
            result[state] = values[state] * ((blame * shares[state]) + new Lanes(1 - shares[state]));
        }
    }

    private static int Range(int first, int end) => (1 << end) - (1 << first);

    // By scaling and squaring. The step is so small that two terms of the series are exact to single precision.
    private static Matrix<double> Exponential(Matrix<double> rates)
    {
        const int Halvings = 20;
        Matrix<double> small = rates / (1 << Halvings);
        return (CreateMatrix.DenseIdentity<double>(rates.RowCount) + small + (small * small / 2)).Power(1 << Halvings);
    }
}
