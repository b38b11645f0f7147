using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Lazaret.Risk.MessagePassing;

/// <summary>
/// Renews the messages of close pairs. Each person's chain is run once more with all that the other told them left out, on
/// every day of the window. That is exact for a tree of single contacts, and for any tree of which nothing is observed.
/// Pairs go in blocks, with their two sides in neighbouring lanes. Arrays by day hold one vector a day, or one for each state.
/// </summary>
internal sealed class CavityChains
{
    private const float Damping = 0.5f;
    private const float LeastChance = 1e-12f;
    private const float LeastLikelihood = 1e-20f;
    private const float MostBlame = 1e10f;

    // Below this excess of a likelihood ratio over 1, a product is as good as a sum.
    private const float Weak = 0.01f;

    private readonly DiseaseChain chain;
    private readonly int states;
    private readonly float[] unrecorded;
    private readonly float staysInfectious;
    private readonly Vector<float>[] transmission, caught, blame, morning, evening;
    private readonly Vector<float>[] likelihoods, withBlame, changedBlame, gain, danger;
    private readonly Vector<float>[] starts, secondStarts;
    private readonly float[] nearby;

    // Each person's evidence, as a list linked from their latest entry.
    private readonly int[] latestEntry;
    private readonly List<(int Day, bool IsEvening, Likelihood Seen, int Previous)> entries = [];
    private Vector<float> unseen;
    private int days;

    /// <param name="chain">A person's chain.</param>
    /// <param name="windowDays">The window's full length.</param>
    /// <param name="unrecorded">Each person's chance that a case ends without a record.</param>
    /// <param name="infectiousDays">The mean days infectious.</param>
    public CavityChains(DiseaseChain chain, int windowDays, float[] unrecorded, double infectiousDays)
    {
        this.chain = chain;
        this.unrecorded = unrecorded;
        states = chain.States;
        staysInfectious = (float)Math.Exp(-1 / infectiousDays);
        transmission = new Vector<float>[windowDays];
        caught = new Vector<float>[windowDays];
        blame = new Vector<float>[windowDays];
        changedBlame = new Vector<float>[windowDays];
        gain = new Vector<float>[windowDays];
        danger = new Vector<float>[windowDays];
        morning = new Vector<float>[windowDays * states];
        evening = new Vector<float>[windowDays * states];
        likelihoods = new Vector<float>[windowDays * states];
        withBlame = new Vector<float>[windowDays * states];
        starts = new Vector<float>[2 * states];
        secondStarts = new Vector<float>[2 * states];
        nearby = new float[windowDays];
        latestEntry = new int[unrecorded.Length];
    }

    /// <param name="pairs">The pairs, whose old messages the window holds.</param>
    /// <param name="window">The days.</param>
    /// <param name="silence">The likelihood of each person's silence at a midnight of their first stage with symptoms.</param>
    /// <param name="silentDays">The days on which silence tells anything.</param>
    public void Renew(List<ClosePair> pairs, List<DayOfMessages> window, float[] silence, int silentDays)
    {
        if (pairs.Count == 0)
        {
            return;
        }

        days = window.Count;
        IndexEvidence(window);
        int perBlock = Vector<float>.Count / 2;
        for (int first = 0; first < pairs.Count; first += perBlock)
        {
            ReadOnlySpan<ClosePair> block =
                CollectionsMarshal.AsSpan(pairs).Slice(first, Math.Min(perBlock, pairs.Count - first));
            Gather(block, window, silence, silentDays);
            RunBackward(blame, likelihoods);
            RunForward(isEscaped: false);
            RunForward(isEscaped: true);
            SendBlame(block);
            RunBackward(changedBlame, withBlame);
            SendDanger(block);
        }
    }

    private static ref float Lane(Vector<float>[] vectors, int index, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Vector<float>, float>(ref vectors[index]), lane);

    private static void Weigh(Span<Vector<float>> chances, ReadOnlySpan<Vector<float>> evidence)
    {
        for (int state = 0; state < chances.Length; state++)
        {
            chances[state] *= evidence[state];
        }

        DiseaseChain.Normalize(chances);
    }

    private void IndexEvidence(List<DayOfMessages> window)
    {
        foreach ((_, _, Likelihood seen, _) in entries)
        {
            latestEntry[seen.Person] = 0;
        }

        entries.Clear();
        for (int day = 0; day < days; day++)
        {
            Add(window[day].Morning, isEvening: false);
            Add(window[day].Evening, isEvening: true);

            void Add(List<Likelihood> evidence, bool isEvening)
            {
                foreach (Likelihood seen in evidence)
                {
                    entries.Add((day, isEvening, seen, latestEntry[seen.Person]));
                    latestEntry[seen.Person] = entries.Count;
                }
            }
        }
    }

    // Lanes past the last pair repeat it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(ReadOnlySpan<ClosePair> block, List<DayOfMessages> window, float[] silence, int silentDays)
    {
        Array.Fill(morning, Vector<float>.One);
        Array.Fill(evening, Vector<float>.One);
        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            ClosePair pair = block[Math.Min(lane / 2, block.Length - 1)];
            int side = lane % 2;
            int person = pair.PersonOn(side);
            unseen = unseen.WithElement(lane, unrecorded[person]);
            ReadOnlySpan<float> told = pair.Danger(side);
            ReadOnlySpan<float> blamed = pair.Blame(side);
            for (int day = 0; day < days; day++)
            {
                Lane(transmission, day, lane) = pair.Transmission[day];
                float fromOthers = (window[day].Caught[person] - told[day]) / (1 - told[day]);
                Lane(caught, day, lane) = float.MaxNative(LeastChance, fromOthers);
                Lane(blame, day, lane) = float.MinNative(MostBlame, window[day].Blame[person] / blamed[day]);
                Lane(evening, (day * states) + chain.Onset, lane) = day < silentDays ? silence[person] : 1;
            }

            for (int i = 0; i < 2 * states; i++)
            {
                Lane(starts, i, lane) = pair.Starts[(2 * states * side) + i];
            }

            for (int entry = latestEntry[person]; entry > 0; entry = entries[entry - 1].Previous)
            {
                (int day, bool isEvening, Likelihood seen, _) = entries[entry - 1];
                for (int state = 0; state < states; state++)
                {
                    ref float likelihood = ref Lane(isEvening ? evening : morning, (day * states) + state, lane);
                    likelihood *= ((seen.States >> state) & 1) == 1 ? seen.Inside : seen.Outside;
                    likelihood = float.MaxNative(LeastLikelihood, likelihood);
                }
            }
        }
    }

    // Leaves the likelihoods just after each noon.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunBackward(Vector<float>[] blames, Vector<float>[] afterNoon)
    {
        Span<Vector<float>> midnight = stackalloc Vector<float>[states];
        Span<Vector<float>> beforeNoon = stackalloc Vector<float>[states];
        midnight.Fill(Vector<float>.One);
        for (int day = days - 1; day >= 0; day--)
        {
            Span<Vector<float>> noon = afterNoon.AsSpan(day * states, states);
            Weigh(midnight, evening.AsSpan(day * states, states));
            chain.Backward(midnight, noon, unseen);
            chain.Blamed(noon, beforeNoon, blames[day]);
            beforeNoon[DiseaseChain.Susceptible] = DiseaseChain.AfterExposure(noon, caught[day]);
            chain.Backward(beforeNoon, midnight, unseen);
            Weigh(midnight, morning.AsSpan(day * states, states));
        }
    }

    // Left alone, a chain gives its gain from an infection by the other. Given that the other has escaped it so far, it
    // gives its danger to them: someone who could have infected them yesterday and did not is less likely to be infectious.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunForward(bool isEscaped)
    {
        Span<Vector<float>> midnight = stackalloc Vector<float>[states];
        Span<Vector<float>> noon = stackalloc Vector<float>[states];
        Span<Vector<float>> afterNoon = stackalloc Vector<float>[states];
        int first = isEscaped ? states : 0;
        starts.AsSpan(first, states).CopyTo(midnight);
        for (int day = 0; day < days; day++)
        {
            ReadOnlySpan<Vector<float>> later = likelihoods.AsSpan(day * states, states);
            Weigh(midnight, morning.AsSpan(day * states, states));
            chain.Forward(midnight, noon, unseen);
            (Vector<float> transmits, Vector<float> idle) = chain.Split(noon, later, caught[day]);
            Vector<float> total = (transmits * blame[day]) + idle;
            Vector<float> susceptible = noon[DiseaseChain.Susceptible] * (Vector<float>.One - caught[day]);
            if (isEscaped)
            {
                danger[day] = transmission[day] * (transmits * blame[day] / total);
            }
            else
            {
                gain[day] = susceptible * (later[DiseaseChain.JustExposed] - later[DiseaseChain.Susceptible]) / total;
            }

            chain.Blamed(noon, afterNoon, isEscaped ? blame[day] * (Vector<float>.One - transmission[day]) : blame[day]);
            afterNoon[DiseaseChain.JustExposed] += noon[DiseaseChain.Susceptible] * caught[day];
            afterNoon[DiseaseChain.Susceptible] = susceptible;
            chain.Forward(afterNoon, midnight, unseen);
            Weigh(midnight, evening.AsSpan(day * states, states));
            if (day == 0)
            {
                midnight.CopyTo(secondStarts.AsSpan(first));
            }
        }
    }

    // Someone is infected only once. So a day's blame counts only if the same infectious period has not infected them
    // before, and each day gets its share of the period's summed blame, because the other's chain multiplies them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SendBlame(ReadOnlySpan<ClosePair> block)
    {
        Vector<float> spared = Vector<float>.One;
        for (int day = 0; day < days; day++)
        {
            gain[day] = Vector.ClampNative(gain[day], -Vector<float>.One, new Vector<float>(MostBlame));
            gain[day] = gain[day] * transmission[day] * spared;
            spared *= Vector<float>.One - transmission[day];
            spared = new Vector<float>(1 - staysInfectious) + (spared * staysInfectious);
            changedBlame[day] = blame[day];
        }

        for (int lane = 0; lane < 2 * block.Length; lane++)
        {
            float earlier = 0;
            for (int day = 0; day < days; day++)
            {
                nearby[day] = earlier + float.MaxNative(0, Lane(gain, day, lane));
                earlier = nearby[day] * staysInfectious;
            }

            Span<float> sent = block[lane / 2].Blame(1 - (lane % 2));
            float later = 0;
            for (int day = days - 1; day >= 0; day--)
            {
                float excess = Lane(gain, day, lane);
                float total = nearby[day] + later;
                float ratio = excess > 0 && total > Weak ? MathF.Pow(1 + total, excess / total) : 1 + excess;
                later = (later + float.MaxNative(0, excess)) * staysInfectious;
                sent[day] += (ratio - sent[day]) * Damping;
                Lane(changedBlame, day, lane ^ 1) *= sent[day];
            }
        }
    }

    // Whoever was infected by the other cannot be blamed for infecting them, so that blame is taken out of the danger's
    // odds. No blame falls on the removed, whose likelihood therefore puts both runs on one scale.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SendDanger(ReadOnlySpan<ClosePair> block)
    {
        for (int day = 0; day < days; day++)
        {
            int exposed = (day * states) + DiseaseChain.JustExposed;
            int removed = (day * states) + chain.Removed;
            Vector<float> unblamed = likelihoods[exposed] / withBlame[exposed] * (withBlame[removed] / likelihoods[removed]);
            changedBlame[day] = Vector.Clamp(unblamed, new Vector<float>(1e-6f), new Vector<float>(100));
        }

        for (int lane = 0; lane < 2 * block.Length; lane++)
        {
            ClosePair pair = block[lane / 2];
            Span<float> received = pair.Danger(lane % 2);
            for (int day = 0; day < days; day++)
            {
                float chance = Lane(danger, day, lane ^ 1);
                float weight = chance * Lane(changedBlame, day, lane);
                received[day] = float.MinNative(pair.Transmission[day], weight / (1 - chance + weight));
            }

            for (int i = 0; i < 2 * states; i++)
            {
                pair.SecondStarts[(2 * states * (lane % 2)) + i] = Lane(secondStarts, i, lane);
            }
        }
    }
}
