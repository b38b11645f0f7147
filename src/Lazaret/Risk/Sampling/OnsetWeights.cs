using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lazaret.Randomness;

namespace Lazaret.Risk.Sampling;

/// <summary>
/// The first half of a person's history: the weight of each day of infection and of onset, given who around them was
/// infectious. One chain owns it, and refills it for each person.
/// </summary>
internal sealed class OnsetWeights(
    SamplingProblem problem, Outbreak outbreak, Parameters parameters, DailyLikelihoods likelihoods)
{
    private const int Margin = Lanes.Count;

    private readonly int days = problem.Days;
    private readonly DayDistribution latent = problem.Disease.Latent;
    private readonly DayDistribution latentUnderWay = problem.Disease.LatentUnderWay;

    // Day 0 stands a margin in, as in the likelihoods of being latent.
    private readonly double[] infection = new double[problem.Days + (2 * Margin)];
    private readonly double[] onsets = new double[problem.Days + Margin + 1];
    private double latentAtStart;

    /// <summary>The weight of escaping infection throughout.</summary>
    public double Never { get; private set; }

    /// <summary>The weight of an onset on a day up to the one after the window, or one later for all after that.</summary>
    public double this[int onset] => onsets[onset];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int person, in StartChances start)
    {
        double susceptibility = problem.Hosts[person].Susceptibility;
        double escapesBackground = Math.Exp(-susceptibility * parameters.Background);
        double susceptible = Math.Max(0, 1 - start.Latent - start.Infectious - start.Removed);
        for (int day = 0; day < days; day++)
        {
            // A sum whose terms have all been taken away again is zero but for rounding.
            double hazard = susceptibility * parameters.Rate * outbreak.PressureOn(person, day, parameters);
            double escapes = escapesBackground * (hazard > 1e-13 ? Math.Exp(-hazard) : 1);
            infection[Margin + day] = susceptible * (1 - escapes);
            susceptible *= escapes;
        }

        Never = susceptible;
        latentAtStart = start.Latent;
        AddLatentPeriod();

        double stillLatent = latentAtStart;
        double later = 0;
        for (int day = 0; day < days; day++)
        {
            onsets[day] += stillLatent * latentUnderWay.Exactly(day);
            stillLatent *= likelihoods.Latent[Margin + day];
            later = (later * likelihoods.Latent[Margin + day]) + (infection[Margin + day] * latent.MoreThan(days - day));
        }

        onsets[days] += stillLatent * latentUnderWay.Exactly(days);
        onsets[days + 1] = later + (stillLatent * latentUnderWay.MoreThan(days));
    }

    /// <summary>Draws the day of infection that led to an onset.</summary>
    public short DrawInfection(int onset, ref RandomStream random)
    {
        double left = random.Uniform() * onsets[onset];
        double whileLatent = 1;
        int possible = History.Earlier;
        for (int day = Math.Min(onset, days) - 1; day >= 0; day--)
        {
            double period = onset > days ? latent.MoreThan(days - day) : latent.Exactly(onset - day);
            double weight = infection[Margin + day] * period * whileLatent;
            possible = weight > 0 ? day : possible;
            left -= weight;
            if (left < 0)
            {
                return (short)day;
            }

            whileLatent *= likelihoods.Latent[Margin + day];
        }

        return latentAtStart > 0 ? History.Earlier : (short)possible;
    }

    // A convolution, for four onsets at a time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLatentPeriod()
    {
        ReadOnlySpan<double> periods = latent.Chances;
        for (int first = 0; first <= days; first += Lanes.Count)
        {
            Vector256<double> sum = Vector256<double>.Zero;
            Vector256<double> whileLatent = Vector256<double>.One;
            int longest = Math.Min(latent.Longest, first + Lanes.Count - 1);
            for (int period = 1; period <= longest; period++)
            {
                int infected = Margin + first - period;
                sum += Vector256.Create(infection, infected) * periods[period] * whileLatent;
                whileLatent *= Vector256.Create(likelihoods.Latent, infected);
            }

            sum.CopyTo(onsets, first);
        }
    }
}
