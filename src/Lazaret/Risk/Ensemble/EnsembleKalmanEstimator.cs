using System.Runtime.Intrinsics;
using Lazaret.Randomness;
using Lazaret.Settings;

namespace Lazaret.Risk.Ensemble;

/// <summary>
/// Network data assimilation after Schneider et al. Each day it forecasts the master equations; then, for sensors,
/// tests and records in turn, it adjusts each observed person at the day's start and forecasts again; and last it
/// adjusts them at the day's end, which is where the next day starts.
/// </summary>
internal sealed class EnsembleKalmanEstimator : IRiskEstimator, IKnowsStates, ISummarizes
{
    // Beyond this, a summary would have more numbers than an array can hold.
    private const double MostBytes = 15e9;
    private const int Rows = Seihrd.Count + Parameter.Count;

    private readonly int people;
    private readonly EnsembleSettings settings;
    private readonly Members members;
    private readonly MasterEquations equations;
    private readonly Assimilation assimilation;
    private readonly Assumptions disease;
    private readonly RandomKey noiseKey;
    private readonly StateChances[] chances;

    // The row that each person's records put them in: H, D, or S for neither.
    private readonly byte[] recorded;
    private EnsembleTable start, end;
    private int nextDay;

    public EnsembleKalmanEstimator(
        Roster roster, Assumptions disease, EnsembleSettings settings, RandomKey key, ParallelOptions parallelism)
    {
        people = roster.Count;
        this.settings = settings;
        this.disease = disease;
        noiseKey = key.With("inflation");
        RequireRoom(people, settings);
        members = new Members(settings.Members);
        equations = new MasterEquations(roster, disease, settings, parallelism);
        start = new EnsembleTable(people, Seihrd.Count, members.Width);
        end = new EnsembleTable(people, Seihrd.Count, members.Width);
        recorded = new byte[people];
        chances = new StateChances[people];
        assimilation = new Assimilation(equations, settings, recorded, noiseKey);
        RandomKey priorKey = key.With("priors");
        equations.InParallel((first, last) =>
        {
            for (int person = first; person < last; person++)
            {
                DrawPrior(person, priorKey.With(person).Stream());
            }
        });
        KeepChances();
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
        if (settings.SameDay)
        {
            NoteRecords(records);
        }

        Pass[] passes = Pass.AllOf(evidence, settings, Prevalence, noiseKey.With(evidence.Day));
        for (int i = 0; i < passes.Length; i++)
        {
            assimilation.Adjust(passes[i], start, end);

            // Records of the day's start need no fresh forecast.
            if (i + 1 == passes.Length || passes[i + 1].Readings is not null || settings.SameDay)
            {
                equations.Forecast(start, end);
            }
        }

        if (!settings.SameDay)
        {
            KeepChances();
            NoteRecords(records);
        }

        foreach (Pass pass in passes.Where(pass => pass.Readings is not null))
        {
            assimilation.Adjust(pass.AtEnd(), end, end);
        }

        if (settings.SameDay)
        {
            ImposeRecords(records);
            KeepChances();
        }
    }

    public void Score(Span<float> risk)
    {
        for (int person = 0; person < people; person++)
        {
            risk[person] = chances[person].Infectious;
        }
    }

    public StateChances StatesOf(int person) => chances[person];

    /// <summary>What the filter now takes each parameter to be, in the disease's own units.</summary>
    public IEnumerable<LearntParameter> Learnt() => Enumerable.Range(0, Parameter.Count).Select(parameter =>
    {
        double[] means = new double[people];
        double spread = 0;
        for (int person = 0; person < people; person++)
        {
            means[person] = members.Mean(Parameters[person, parameter]);
            spread += members.StandardDeviation(Parameters[person, parameter]);
        }

        return LearntParameter.Of(parameter, disease, means, spread / people);
    });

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

        KeepChances();
    }

    private Span<float> Kept(int person, int row) =>
        members.Values(row < Seihrd.Count ? end[person, row] : Parameters[person, row - Seihrd.Count]);

    private float Chance(int person, int state) => Math.Clamp(members.Mean(end[person, state]), 0, 1);

    private void DrawPrior(int person, RandomStream random)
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

    private double Prevalence(int state) =>
        Math.Clamp(Enumerable.Range(0, people).Average(person => Chance(person, state)), 0.5 / people, 1 - (0.5 / people));

    private void KeepChances()
    {
        for (int person = 0; person < people; person++)
        {
            float removed = Chance(person, Seihrd.R) + Chance(person, Seihrd.H) + Chance(person, Seihrd.D);
            chances[person] = new StateChances(
                Chance(person, Seihrd.S), Chance(person, Seihrd.E), Chance(person, Seihrd.I), Math.Min(1, removed));
        }
    }

    private void NoteRecords(Observation[] records)
    {
        foreach (Observation seen in records)
        {
            if (recorded[seen.Person] != Seihrd.D && (seen.Positive || seen.Kind == ObservationKind.Hospital))
            {
                int inHospital = seen.Positive ? Seihrd.H : Seihrd.S;
                recorded[seen.Person] = (byte)(seen.Kind == ObservationKind.Death ? Seihrd.D : inHospital);
            }
        }
    }

    // Linear updates cannot make a record certain, and tests of a patient must not return them to the community.
    private void ImposeRecords(Observation[] records)
    {
        IEnumerable<int> onRecord = Enumerable.Range(0, people).Where(person => recorded[person] != Seihrd.S);
        IEnumerable<Observation> discharges = records.Where(seen => seen is { Kind: ObservationKind.Hospital, Positive: false });
        foreach (int person in onRecord.Concat(discharges.Select(seen => seen.Person)))
        {
            end[person].Clear();
            end[person, recorded[person] == Seihrd.S ? Seihrd.R : recorded[person]].Fill(Vector256<float>.One);
        }
    }
}
