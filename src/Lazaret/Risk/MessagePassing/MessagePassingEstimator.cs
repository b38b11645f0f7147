using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lazaret.Epidemics;
using Lazaret.NetworkWorld;

namespace Lazaret.Risk.MessagePassing;

/// <summary>
/// Belief propagation between people's hidden Markov chains over a sliding window. Each midnight it sweeps the window
/// backwards, which passes blame one contact up each chain of infections, and then forwards along whole chains. All of
/// a day's transmission happens at noon. Chains are stored in blocks, one person to a vector lane.
/// </summary>
internal sealed class MessagePassingEstimator : IRiskEstimator, IKnowsStates, ISummarizes
{
    // No evidence is infallible, and records outweigh any test.
    private const float LeastForTests = 1e-8f;
    private const float LeastForRecords = 1e-12f;
    private const float MostBlame = 1e12f;

    // Everyone answers the same surprise at once, so undamped sweeps overshoot and swing.
    private const float Damping = 0.5f;

    // For this long after an admission, further records and tests belong to the same stay.
    private const int DaysOfOneStay = 60;
    private const float NeverRecorded = -1e6f;

    private readonly DiseaseChain chain;
    private readonly RepeatedContacts repeats;
    private readonly ClosePairs closePairs;
    private readonly CavityChains cavities;
    private readonly int people, states, blocks, windowDays, sweeps, reportDays, detected;
    private readonly float background;
    private readonly List<DayOfMessages> window = [];
    private readonly float[] unrecorded, recordedOn, outgoing;

    // The likelihood of each person's silence about symptoms: 1 once they have been heard from.
    private readonly float[] silence;
    private readonly Vector<float>[] current;
    private readonly Vector2[] linkRoom;
    private Vector<float>[] start, secondStart;
    private int firstDay;

    public MessagePassingEstimator(Roster roster, Assumptions disease, int windowDays, int sweeps = 1)
    {
        chain = new DiseaseChain(disease);
        repeats = new RepeatedContacts(disease.InfectiousDays);
        people = roster.Count;
        states = chain.States;
        this.windowDays = windowDays;
        this.sweeps = sweeps;
        blocks = (people + Vector<float>.Count - 1) / Vector<float>.Count;
        background = (float)disease.BackgroundPerDay;
        detected = chain.Infectious | (disease.TestsDetectExposed ? chain.Exposed : 0);
        unrecorded = new float[blocks * Vector<float>.Count];
        outgoing = new float[blocks * Vector<float>.Count];
        linkRoom = LargeArray.Of<Vector2>(outgoing.Length);
        foreach ((int person, Outcomes end) in disease.OutcomesOf(roster).Index())
        {
            unrecorded[person] = (float)Math.Max(0.01, 1 - end.Admitted - end.DiesOutside);
        }

        closePairs = new ClosePairs(people, windowDays, chain);
        cavities = new CavityChains(chain, windowDays, unrecorded, disease.InfectiousDays);
        silence = [.. Enumerable.Repeat(chain.Silence, outgoing.Length)];
        reportDays = disease.ReportDays;
        recordedOn = [.. Enumerable.Repeat(NeverRecorded, people)];
        start = [.. Enumerable.Range(0, blocks * states).Select(i => new Vector<float>(chain.Prior[i % states]))];
        secondStart = [.. start];
        current = [.. start];
        SusceptibleAtFirst = people;
    }

    /// <summary>The people who had not been infected before the first day that it was given.</summary>
    public double SusceptibleAtFirst { get; private set; }

    /// <summary>The memory of one person: each day of the window, three sets of chances, and six single numbers.</summary>
    public static double BytesPerPerson(int states, int windowDays) =>
        sizeof(float) * ((windowDays * (states + 3)) + (3 * states) + 6);

    public void Advance(DailyEvidence evidence)
    {
        DayOfMessages today = Slide(evidence.Day);
        ReadOnlySpan<Meeting> brief = closePairs.Take(evidence, window.Count - 1, (person, state) => Entry(start, person, state));
        today.Reset(brief, chain.HazardFactor);
        SetBackground(today, evidence.OutsideHazard.Span);
        foreach (Observation observation in evidence.Observations)
        {
            File(observation);
        }

        StepForward(window.Count - 1);
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            Sweep();
        }
    }

    public void Score(Span<float> risk)
    {
        for (int person = 0; person < people; person++)
        {
            risk[person] = Chance(person, chain.Infectious);
        }
    }

    public StateChances StatesOf(int person) => new(
        Chance(person, 1 << DiseaseChain.Susceptible),
        Chance(person, chain.Exposed),
        Chance(person, chain.Infectious),
        Chance(person, 1 << chain.Removed));

    public RiskSummary Summarize()
    {
        var summary = new RiskSummary(firstDay, states + 1, new float[people * (states + 1)]);
        for (int person = 0; person < people; person++)
        {
            for (int state = 0; state < states; state++)
            {
                summary.Of(person)[state] = Entry(start, person, state);
            }

            summary.Of(person)[states] = recordedOn[person] < firstDay ? recordedOn[person] : NeverRecorded;
        }

        return summary with { Pairs = closePairs.Summarize() };
    }

    public void Resume(RiskSummary summary)
    {
        summary.RequireWidth(states + 1);
        firstDay = summary.Day;
        for (int person = 0; person < summary.People; person++)
        {
            for (int state = 0; state < states; state++)
            {
                Entry(start, person, state) = summary.Of(person)[state];
            }

            recordedOn[person] = summary.Of(person)[states];
            SusceptibleAtFirst -= 1 - summary.Of(person)[DiseaseChain.Susceptible];
        }

        closePairs.Resume(summary.Pairs, firstDay);
        start.CopyTo(current, 0);
    }

    private static Span<Vector<float>> Lanes(float[] values) => MemoryMarshal.Cast<float, Vector<float>>(values.AsSpan());

    private ref float Entry(Vector<float>[] chains, int person, int state)
    {
        (int block, int lane) = Math.DivRem(person, Vector<float>.Count);
        return ref Unsafe.Add(ref Unsafe.As<Vector<float>, float>(ref chains[(block * states) + state]), lane);
    }

    private float Chance(int person, int wanted)
    {
        float inside = 0, all = 0;
        for (int state = 0; state < states; state++)
        {
            float chance = Entry(current, person, state);
            inside += ((wanted >> state) & 1) * chance;
            all += chance;
        }

        return inside / all;
    }

    private void Sweep()
    {
        Array.Fill(current, Vector<float>.One);
        for (int day = window.Count - 1; day >= 0; day--)
        {
            StepBackward(window[day]);
        }

        cavities.Renew(closePairs.All, window, silence, silentDays: window.Count - reportDays);
        for (int day = 0; day < window.Count; day++)
        {
            window[day].SendBackward(day, repeats);
            closePairs.AddBlame(day, window[day].Blame);
        }

        repeats.Deliver(window);

        start.CopyTo(current, 0);
        for (int day = 0; day < window.Count; day++)
        {
            StepForward(day);
            if (day == 0)
            {
                current.CopyTo(secondStart, 0);
            }
        }
    }

    // The probabilities at the start of the window sum up everything older, so the oldest day can be reused.
    private DayOfMessages Slide(int day)
    {
        if (window.Count == windowDays)
        {
            window.Add(window[0]);
            window.RemoveAt(0);
            (start, secondStart) = (secondStart, start);
            closePairs.Slide(day + 1 - window.Count);
        }
        else
        {
            window.Add(new DayOfMessages(blocks, states, background, linkRoom));
        }

        firstDay = day + 1 - window.Count;
        return window[^1];
    }

    // People outside the roster are taken to be as infectious as those on it.
    private void SetBackground(DayOfMessages day, ReadOnlySpan<float> outsideHazard)
    {
        day.FromOutside = outsideHazard.IsEmpty ? null : day.FromOutside ?? [.. Enumerable.Repeat(background, outgoing.Length)];
        double transmitting = 0;
        for (int state = 0; state < states && !outsideHazard.IsEmpty; state++)
        {
            for (int person = 0; person < people && chain.Transmits[state] > 0; person++)
            {
                transmitting += chain.Transmits[state] * Chance(person, 1 << state);
            }
        }

        for (int person = 0; person < outsideHazard.Length; person++)
        {
            float caught = 1 - MathF.Exp(-outsideHazard[person] * chain.HazardFactor * (float)(transmitting / people));
            day.FromOutside![person] = background + ((1 - background) * caught);
        }

        day.CatchFromOutside();
    }

    private void File(in Observation seen)
    {
        int person = seen.Person;
        int removed = 1 << chain.Removed;
        silence[person] = seen.ConfirmsCase || seen is { Kind: ObservationKind.Symptoms, Positive: true } ? 1 : silence[person];
        int number = Math.Min(seen.Day, firstDay + window.Count - 1);
        bool isRecord = seen.Kind is ObservationKind.Hospital or ObservationKind.Death;
        bool duringStay = number >= recordedOn[person] && number < recordedOn[person] + DaysOfOneStay;
        if (duringStay || (isRecord && !seen.Positive)
            || (number < firstDay && !isRecord && seen.Kind != ObservationKind.Serology))
        {
            return;
        }

        DayOfMessages day = window[Math.Max(0, number - firstDay)];
        if (isRecord)
        {
            recordedOn[person] = number;
            day.Morning.Add(new Likelihood(person, removed, number < firstDay ? 1 : LeastForRecords, 1));
            day.Evening.Add(new Likelihood(person, removed, 1, LeastForRecords));
            return;
        }

        int sought = seen.Kind switch
        {
            ObservationKind.Test => detected,
            ObservationKind.Serology => removed,
            ObservationKind.Symptoms => chain.Symptomatic,
            _ => chain.Infectious,
        };
        float inside = seen.Positive ? seen.Sensitivity : 1 - seen.Sensitivity;
        float outside = seen.Positive ? 1 - seen.Specificity : seen.Specificity;
        List<Likelihood> nearest = seen.Midnight > Math.Max(number, firstDay) ? day.Evening : day.Morning;
        nearest.Add(new Likelihood(person, sought, Math.Max(inside, LeastForTests), Math.Max(outside, LeastForTests)));
    }

    private void WeighEvening(DayOfMessages day)
    {
        Weigh(day.Evening);
        if (chain.Silence < 1 && window.IndexOf(day) < window.Count - reportDays)
        {
            Span<Vector<float>> likelihoods = Lanes(silence);
            for (int block = 0; block < blocks; block++)
            {
                current[(block * states) + chain.Onset] *= likelihoods[block];
            }
        }
    }

    private void Weigh(List<Likelihood> evidence)
    {
        foreach (ref readonly Likelihood seen in CollectionsMarshal.AsSpan(evidence))
        {
            float sum = 0;
            for (int state = 0; state < states; state++)
            {
                sum += Entry(current, seen.Person, state) *= ((seen.States >> state) & 1) == 1 ? seen.Inside : seen.Outside;
            }

            for (int state = 0; state < states; state++)
            {
                ref float chance = ref Entry(current, seen.Person, state);
                chance = float.MaxNative(chance / sum, DiseaseChain.LeastProbability);
            }
        }
    }

    // Turns the probabilities at the midnight before a day into those at the midnight after it.
    private void StepForward(int position)
    {
        DayOfMessages day = window[position];
        Weigh(day.Morning);
        Span<Vector<float>> scratch = stackalloc Vector<float>[states];
        Span<Vector<float>> caught = Lanes(day.Caught);
        Span<Vector<float>> blame = Lanes(day.Blame);
        Span<Vector<float>> odds = Lanes(outgoing);
        Span<Vector<float>> unseen = Lanes(unrecorded);
        for (int block = 0; block < blocks; block++)
        {
            Span<Vector<float>> noon = day.Noon.AsSpan(block * states, states);
            blame[block] = Vector.ClampNative(blame[block], new Vector<float>(1 / MostBlame), new Vector<float>(MostBlame));
            chain.Forward(current.AsSpan(block * states, states), scratch, unseen[block]);
            (Vector<float> transmits, Vector<float> idle) = chain.Split(scratch, noon, caught[block]);
            odds[block] = Vector.MinNative(transmits * blame[block] / idle, new Vector<float>(1e30f));
            for (int state = 0; state < noon.Length; state++)
            {
                noon[state] = scratch[state];
            }
        }

        day.SendForward(outgoing);
        closePairs.AddDanger(position, day.Caught);
        for (int block = 0; block < blocks; block++)
        {
            Span<Vector<float>> noon = day.Noon.AsSpan(block * states, states), after = current.AsSpan(block * states, states);
            chain.Blamed(noon, scratch, blame[block]);
            scratch[DiseaseChain.JustExposed] += noon[DiseaseChain.Susceptible] * caught[block];
            scratch[DiseaseChain.Susceptible] *= Vector<float>.One - caught[block];
            chain.Forward(scratch, after, unseen[block]);
            DiseaseChain.Normalize(after);
        }

        WeighEvening(day);
    }

    // Turns the likelihoods at the midnight after a day into those at the midnight before it.
    private void StepBackward(DayOfMessages day)
    {
        WeighEvening(day);
        Span<Vector<float>> scratch = stackalloc Vector<float>[states];
        Span<Vector<float>> caught = Lanes(day.Caught);
        Span<Vector<float>> blame = Lanes(day.Blame);
        Span<Vector<float>> gain = Lanes(day.Gain);
        Span<Vector<float>> unseen = Lanes(unrecorded);
        for (int block = 0; block < blocks; block++)
        {
            Span<Vector<float>> noon = day.Noon.AsSpan(block * states, states), chances = current.AsSpan(block * states, states);
            chain.Backward(chances, scratch, unseen[block]);
            (Vector<float> transmits, Vector<float> idle) = chain.Split(noon, scratch, caught[block]);
            Vector<float> escaped = noon[DiseaseChain.Susceptible] * (Vector<float>.One - caught[block]);
            Vector<float> ifExposed = scratch[DiseaseChain.JustExposed] - scratch[DiseaseChain.Susceptible];
            Vector<float> fresh = escaped * ifExposed / ((transmits * blame[block]) + idle);
            gain[block] += (fresh - gain[block]) * Damping;
            for (int state = 0; state < noon.Length; state++)
            {
                noon[state] = scratch[state];
            }

            chain.Blamed(noon, scratch, blame[block]);
            scratch[DiseaseChain.Susceptible] = DiseaseChain.AfterExposure(noon, caught[block]);
            chain.Backward(scratch, chances, unseen[block]);
            DiseaseChain.Normalize(chances);
        }

        Weigh(day.Morning);
    }
}
