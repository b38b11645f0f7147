using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lazaret.Randomness;
using Lazaret.Regions;

namespace Lazaret.Risk.Ensemble;

/// <summary>
/// The update stage of the filter. It is localised: an observation adjusts the S, E, I, R and parameters of its own
/// person alone. Their chance of being infectious is then inflated, and everything clipped to its range.
/// </summary>
internal sealed class Assimilation
{
    private const int NormalDraws = 1 << 15;

    private readonly MasterEquations equations;
    private readonly EnsembleSettings settings;
    private readonly Members members;
    private readonly byte[] recorded;

    // Inflation takes a run of these from a random place, which is much cheaper than fresh draws for everyone each day.
    private readonly float[] normals;

    /// <param name="equations">The holder of the parameters.</param>
    /// <param name="settings">The filter's settings.</param>
    /// <param name="recorded">The state that each person's records put them in, which the caller keeps up to date.</param>
    /// <param name="noiseKey">The key of the inflation's noise.</param>
    public Assimilation(MasterEquations equations, EnsembleSettings settings, byte[] recorded, RandomKey noiseKey)
    {
        this.equations = equations;
        this.settings = settings;
        this.recorded = recorded;
        members = new Members(settings.Members);
        RandomStream random = noiseKey.Stream();
        int normalCount = NormalDraws + (members.Width * Vector256<float>.Count);
        normals = [.. Enumerable.Range(0, normalCount).Select(_ => (float)random.Normal())];
    }

    /// <summary>Adjusts <paramref name="target"/>, which is the day's start or else <paramref name="end"/> itself.</summary>
    public void Adjust(Pass pass, EnsembleTable target, EnsembleTable end)
    {
        Reading[] all = pass.Readings ?? [];
        (int[] firstOf, int[] order) = Buckets.Sort([.. all.Select(reading => reading.Person)], recorded.Length);
        Reading[] sorted = Array.ConvertAll(order, i => all[i]);
        equations.InParallel((first, last) =>
        {
            var kalman = KalmanAdjustment.Of(settings.Adjustment, members);
            for (int person = first; person < last; person++)
            {
                if (pass.Readings is null)
                {
                    ReadOnlySpan<Reading> records = [RecordOf(person, Seihrd.H), RecordOf(person, Seihrd.D)];
                    Adjust(kalman, person, pass, target, end, settings.SameDay ? records : records[..1]);
                }
                else if (firstOf[person + 1] > firstOf[person])
                {
                    Adjust(kalman, person, pass, target, end, sorted.AsSpan(firstOf[person]..firstOf[person + 1]));
                }
            }
        });
    }

    private Reading RecordOf(int person, int state) =>
        new(person, state, AtEnd: settings.SameDay, recorded[person] == state ? 1 : 0, Reading.ExactVariance);

    private void Adjust(
        KalmanAdjustment kalman, int person, Pass pass, EnsembleTable target, EnsembleTable end, ReadOnlySpan<Reading> readings)
    {
        kalman.Clear();
        for (int state = Seihrd.S; state <= Seihrd.R; state++)
        {
            kalman.Add(target[person, state]);
        }

        for (int parameter = pass.FirstParameter; parameter < Parameter.Count; parameter++)
        {
            kalman.Add(equations.Parameters[person, parameter]);
        }

        // What is observed but not adjusted, such as the day's end, acts through its covariance with what is.
        Span<int> extra = stackalloc int[Seihrd.Count];
        bool IsExtra(in Reading reading) => reading.State > Seihrd.R || (reading.AtEnd && target != end);
        double variances = 0;
        foreach (Reading reading in readings)
        {
            variances += reading.Variance;
            if (IsExtra(reading) && extra[reading.State] == 0)
            {
                extra[reading.State] = kalman.Add((reading.AtEnd ? end : target)[person, reading.State]);
            }
        }

        Span<Vector256<float>> sum = stackalloc Vector256<float>[members.Width];
        int total = pass.Readings is null ? -1 : kalman.Add(SumOf(target, person, sum));
        kalman.Prepare(pass.Regularization / members.Count, variances / readings.Length);
        foreach (Reading reading in readings)
        {
            int variable = IsExtra(reading) ? extra[reading.State] : reading.State;
            kalman.Observe(variable, reading.Value, reading.Variance);
        }

        if (total >= 0)
        {
            kalman.Observe(total, 1, Reading.ExactVariance);
        }

        WriteBack(kalman, person, pass, target);
        if (settings.Renormalize)
        {
            Renormalize(target, person, readings[0].State == Seihrd.R ? Seihrd.R : Seihrd.I, sum);
        }
    }

    // The observed state keeps its chance, and the others share the rest in their old proportions.
    private static void Renormalize(EnsembleTable table, int person, int observed, Span<Vector256<float>> scale)
    {
        Span<Vector256<float>> kept = table[person, observed];
        SumOf(table, person, scale, observed);
        for (int i = 0; i < scale.Length; i++)
        {
            scale[i] = (Vector256<float>.One - kept[i]) / Vector256.MaxNative(scale[i], Vector256.Create(1e-20f));
        }

        for (int state = 0; state < Seihrd.Count; state++)
        {
            Span<Vector256<float>> row = table[person, state];
            for (int i = 0; i < row.Length && state != observed; i++)
            {
                row[i] *= scale[i];
            }
        }
    }

    private static Span<Vector256<float>> SumOf(EnsembleTable table, int person, Span<Vector256<float>> sum, int without = -1)
    {
        sum.Clear();
        for (int state = 0; state < Seihrd.Count; state++)
        {
            Members.Add(sum, state == without ? 0 : 1, table[person, state]);
        }

        return sum;
    }

    private void WriteBack(KalmanAdjustment kalman, int person, Pass pass, EnsembleTable target)
    {
        for (int state = Seihrd.S; state <= Seihrd.R; state++)
        {
            kalman.CopyTo(state, target[person, state], state == Seihrd.I ? (float)pass.Inflation : 1);
        }

        RandomStream random = pass.Key.With(person).Stream();
        ReadOnlySpan<float> noise = normals.AsSpan(random.Below(NormalDraws), members.Width * Vector256<float>.Count);
        float spread = (float)(settings.InflationNoise * Math.Max(0, kalman.MeanOf(Seihrd.I)));
        Members.Add(target[person, Seihrd.I], spread, MemoryMarshal.Cast<float, Vector256<float>>(noise));
        Members.Clip(target[person], 0, 1);
        for (int parameter = pass.FirstParameter; parameter < Parameter.Count; parameter++)
        {
            kalman.CopyTo(Seihrd.R + 1 + parameter - pass.FirstParameter, equations.Parameters[person, parameter]);
            Members.Clip(equations.Parameters[person, parameter], Parameter.Least[parameter], Parameter.Most[parameter]);
        }
    }
}
