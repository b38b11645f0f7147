using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lazaret.Randomness;
using Lazaret.Regions;
using Lazaret.Settings;

namespace Lazaret.Risk.Ensemble;

/// <summary>
/// Network data assimilation after Schneider et al. Each day it forecasts the master equations; then, for sensors,
/// tests and records in turn, it adjusts each observed person at the day's start and forecasts again; and last it
/// adjusts them at the day's end, which is where the next day starts.
/// </summary>
internal sealed class EnsembleKalmanEstimator : IRiskEstimator, IKnowsStates, ISummarizes
{
    private const double ExactVariance = 1e-12;

    // Beyond this, a summary would have more numbers than an array can hold.
    private const double MostBytes = 15e9;
    private const int NormalDraws = 1 << 15;
    private const int Rows = Seihrd.Count + Parameter.Count;

    private readonly int people;
    private readonly EnsembleSettings settings;
    private readonly Members members;
    private readonly MasterEquations equations;
    private readonly RandomKey noiseKey;

    // Inflation takes a run of these from a random place, which is much cheaper than fresh draws for everyone each day.
    private readonly float[] normals;

    // The row that each person's records put them in: H, D, or S for neither.
    private readonly byte[] recorded;
    private EnsembleTable start, end;
    private int nextDay;

    public EnsembleKalmanEstimator(
        Roster roster, Assumptions disease, EnsembleSettings settings, RandomKey key, ParallelOptions parallelism)
    {
        people = roster.Count;
        this.settings = settings;
        noiseKey = key.With("inflation");
        RequireRoom(people, settings);
        members = new Members(settings.Members);
        equations = new MasterEquations(roster, disease, settings, parallelism);
        start = new EnsembleTable(people, Seihrd.Count, members.Width);
        end = new EnsembleTable(people, Seihrd.Count, members.Width);
        recorded = new byte[people];
        RandomStream random = noiseKey.Stream();
        int normalCount = NormalDraws + (members.Width * Vector256<float>.Count);
        normals = [.. Enumerable.Range(0, normalCount).Select(_ => (float)random.Normal())];
        RandomKey priorKey = key.With("priors");
        equations.InParallel((first, last) =>
        {
            for (int person = first; person < last; person++)
            {
                DrawPrior(person, disease, priorKey.With(person).Stream());
            }
        });
    }

    internal EnsembleTable Parameters => equations.Parameters;

    public static double BytesPerPerson(EnsembleSettings settings) => 70.0 * (settings.Members + 7);

    /// <summary>The numbers that a summary holds of each person.</summary>
    public static int SummaryWidth(int members) => (Rows * members) + 1;

    /// <summary>Refuses an ensemble that this machine, or any, could not hold.</summary>
    public static void RequireRoom(int people, EnsembleSettings settings)
    {
        double bytes = BytesPerPerson(settings) * people;
        SettingsCheck.Require(
            bytes <= Math.Min(MostBytes, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes),
            "risk.ensemble.members",
            $"{settings.Members} members for {people:N0} people need {bytes / 1e9:N1} GB, which is too much. "
            + "Lower the members, or use message passing.");
    }

    public void Advance(DailyEvidence evidence)
    {
        (start, end) = (end, start);
        nextDay = evidence.Day + 1;
        equations.Meet(evidence);
        equations.Forecast(start, end);
        static bool IsRecord(Observation seen) => seen.Kind is ObservationKind.Hospital or ObservationKind.Death;
        Observation[] records = [.. evidence.Observations.Where(IsRecord)];
        bool IsNews(Observation seen) =>
            recorded[seen.Person] != Seihrd.D && (seen.Positive || seen.Kind == ObservationKind.Hospital);
        foreach (Observation seen in records.Where(IsNews))
        {
            recorded[seen.Person] = (byte)(seen.Kind == ObservationKind.Death ? Seihrd.D : seen.Positive ? Seihrd.H : Seihrd.S);
        }

        Pass[] passes = [.. PassesOf(evidence).Where(pass => pass.Readings is not { Length: 0 })];
        foreach (Pass pass in passes)
        {
            Adjust(pass, start);
            equations.Forecast(start, end);
        }

        foreach (Pass pass in passes.Where(pass => pass.Readings is not null))
        {
            Adjust(pass with { Key = pass.Key.With("end"), Readings = [.. pass.Readings!.Where(reading => reading.AtEnd)] }, end);
        }

        // Linear updates cannot make a record certain, and tests of a patient must not return them to the community.
        IEnumerable<int> onRecord = Enumerable.Range(0, people).Where(person => recorded[person] != Seihrd.S);
        IEnumerable<Observation> discharges = records.Where(seen => seen is { Kind: ObservationKind.Hospital, Positive: false });
        foreach (int person in onRecord.Concat(discharges.Select(seen => seen.Person)))
        {
            end[person].Clear();
            end[person, recorded[person] == Seihrd.S ? Seihrd.R : recorded[person]].Fill(Vector256<float>.One);
        }
    }

    public void Score(Span<float> risk)
    {
        for (int person = 0; person < people; person++)
        {
            risk[person] = Chance(person, Seihrd.I);
        }
    }

    public StateChances StatesOf(int person) => new(
        Chance(person, Seihrd.S),
        Chance(person, Seihrd.E),
        Chance(person, Seihrd.I),
        Math.Min(1, Chance(person, Seihrd.R) + Chance(person, Seihrd.H) + Chance(person, Seihrd.D)));

    public RiskSummary Summarize()
    {
        int width = SummaryWidth(members.Count);
        var summary = new RiskSummary(nextDay, width, new float[checked(people * width)]);
        for (int person = 0; person < people; person++)
        {
            for (int row = 0; row < Rows; row++)
            {
                Kept(person, row).CopyTo(summary.Of(person)[(row * members.Count)..]);
            }

            summary.Of(person)[^1] = recorded[person];
        }

        return summary;
    }

    public void Resume(RiskSummary summary)
    {
        summary.RequireWidth(SummaryWidth(members.Count));
        nextDay = summary.Day;
        for (int person = 0; person < summary.People; person++)
        {
            for (int row = 0; row < Rows; row++)
            {
                summary.Of(person).Slice(row * members.Count, members.Count).CopyTo(Kept(person, row));
            }

            recorded[person] = (byte)Math.Clamp(summary.Of(person)[^1], Seihrd.S, Seihrd.D);
        }
    }

    private Span<float> Kept(int person, int row) =>
        members.Values(row < Seihrd.Count ? end[person, row] : Parameters[person, row - Seihrd.Count]);

    private float Chance(int person, int state) => Math.Clamp(members.Mean(end[person, state]), 0, 1);

    private void DrawPrior(int person, Assumptions disease, RandomStream random)
    {
        Parameters[person].Fill(Vector256<float>.One);
        for (int member = 0; member < members.Count; member++)
        {
            // Beta(a, 1) has the mean a / (a + 1).
            double draw = Math.Exp(-random.Exponential() * (1 - disease.Prevalence) / disease.Prevalence);
            double infected = draw > 1e-20 ? draw : 0;
            Kept(person, Seihrd.E)[member] = (float)(infected * disease.LatentAtStart);
            Kept(person, Seihrd.I)[member] = (float)(infected * (1 - disease.LatentAtStart));
            Kept(person, Seihrd.S)[member] = (float)((1 - infected) * (1 - disease.ImmuneShare));
            Kept(person, Seihrd.R)[member] = (float)((1 - infected) * disease.ImmuneShare);
            Kept(person, Seihrd.Count + Parameter.Latent)[member] = (float)(1 + (2 * random.Gamma(1.35)));
            Kept(person, Seihrd.Count + Parameter.Infectious)[member] = (float)(1 + (2 * random.Gamma(1.1)));
            Kept(person, Seihrd.Count + Parameter.Hospital)[member] = (float)(1 + (4 * random.Exponential()));
            Kept(person, Seihrd.Count + Parameter.Beta)[member] = (float)Math.Clamp(12 + (3 * random.Normal()), 1, 20);
        }
    }

    private Pass[] PassesOf(DailyEvidence evidence)
    {
        double PrevalenceOf(int state) =>
            Math.Clamp(Enumerable.Range(0, people).Average(person => Chance(person, state)), 0.5 / people, 1 - (0.5 / people));
        Lazy<double> infectious = new(() => PrevalenceOf(Seihrd.I)), resistant = new(() => PrevalenceOf(Seihrd.R));
        Reading[] Read(Func<Observation, bool> wanted) => [.. evidence.Observations.Where(wanted).Select(seen =>
        {
            // The positive predictive value or the false omission rate (eqs. 10 and 12).
            bool serology = seen.Kind == ObservationKind.Serology;
            double prevalence = (serology ? resistant : infectious).Value;
            double sick = prevalence * (seen.Positive ? seen.Sensitivity : 1 - seen.Sensitivity);
            double well = (1 - prevalence) * (seen.Positive ? 1 - seen.Specificity : seen.Specificity);
            double value = sick / Math.Max(1e-30, sick + well);
            double variance = Math.Max(ExactVariance, settings.ExactObservations ? 0 : seen.Positive ? 1 - value : value);
            return new Reading(seen.Person, serology ? Seihrd.R : Seihrd.I, seen.Midnight > evidence.Day, value, variance);
        })];

        RandomKey key = noiseKey.With(evidence.Day);
        int Learnt(int first) => settings.LearnParameters ? first : Parameter.Count;
        bool IsSensed(Observation seen) =>
            seen.Kind is ObservationKind.Temperature or ObservationKind.Symptoms && (seen.Positive || settings.NegativeReadings);
        return
        [
            new Pass(
                Read(IsSensed),
                Parameter.Count,
                settings.RecordRegularization,
                settings.Inflation,
                key.With(0)),
            new Pass(
                Read(seen => seen.Kind is ObservationKind.Test or ObservationKind.Antigen or ObservationKind.Serology),
                Learnt(Parameter.Latent),
                settings.TestRegularization,
                settings.Inflation,
                key.With(1)),
            new Pass(null, Learnt(Parameter.Beta), settings.RecordRegularization, settings.RecordInflation, key.With(2)),
        ];
    }

    // Localisation: an observation adjusts its own person alone.
    private void Adjust(Pass pass, EnsembleTable target)
    {
        Reading[] all = pass.Readings ?? [];
        (int[] firstOf, int[] order) = Buckets.Sort([.. all.Select(reading => reading.Person)], people);
        Reading[] sorted = Array.ConvertAll(order, i => all[i]);
        equations.InParallel((first, last) =>
        {
            var kalman = new KalmanAdjustment(members);
            for (int person = first; person < last; person++)
            {
                if (pass.Readings is null)
                {
                    Adjust(kalman, person, pass, target, [RecordOf(person, Seihrd.H), RecordOf(person, Seihrd.D)]);
                }
                else if (firstOf[person + 1] > firstOf[person])
                {
                    Adjust(kalman, person, pass, target, sorted.AsSpan(firstOf[person]..firstOf[person + 1]));
                }
            }
        });
    }

    private Reading RecordOf(int person, int state) =>
        new(person, state, AtEnd: true, recorded[person] == state ? 1 : 0, ExactVariance);

    private void Adjust(KalmanAdjustment kalman, int person, Pass pass, EnsembleTable target, ReadOnlySpan<Reading> readings)
    {
        kalman.Clear();
        for (int state = Seihrd.S; state <= Seihrd.R; state++)
        {
            kalman.Add(target[person, state]);
        }

        for (int parameter = pass.FirstParameter; parameter < Parameter.Count; parameter++)
        {
            kalman.Add(Parameters[person, parameter]);
        }

        // An observation of the day's end reaches its start through their covariance, so it needs a variable of its own.
        Span<int> atEnd = stackalloc int[Seihrd.Count];
        double variances = 0;
        foreach (Reading reading in readings)
        {
            variances += reading.Variance;
            if (reading.AtEnd && target != end && atEnd[reading.State] == 0)
            {
                atEnd[reading.State] = kalman.Add(end[person, reading.State]);
            }
        }

        Span<Vector256<float>> sum = stackalloc Vector256<float>[members.Width];
        int total = pass.Readings is null ? -1 : kalman.Add(SumOf(target, person, sum));
        kalman.Prepare(pass.Regularization / members.Count, variances / readings.Length);
        foreach (Reading reading in readings)
        {
            int variable = reading.AtEnd && target != end ? atEnd[reading.State] : reading.State;
            kalman.Observe(variable, reading.Value, reading.Variance);
        }

        if (total >= 0)
        {
            kalman.Observe(total, 1, ExactVariance);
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
            kalman.CopyTo(Seihrd.R + 1 + parameter - pass.FirstParameter, Parameters[person, parameter]);
            Members.Clip(Parameters[person, parameter], Parameter.Least[parameter], Parameter.Most[parameter]);
        }
    }

    /// <summary>An observed probability of one state, at the day's end or else at its start.</summary>
    private readonly record struct Reading(int Person, int State, bool AtEnd, double Value, double Variance);

    /// <summary>
    /// One level of fidelity. Without readings, it is everyone's records. It learns the parameters from
    /// <paramref name="FirstParameter"/> on.
    /// </summary>
    private sealed record Pass(Reading[]? Readings, int FirstParameter, double Regularization, double Inflation, RandomKey Key);
}
