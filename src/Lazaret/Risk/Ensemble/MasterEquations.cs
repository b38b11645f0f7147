using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lazaret.NetworkWorld;
using Lazaret.Regions;

namespace Lazaret.Risk.Ensemble;

/// <summary>The rows of a person's state: the six probabilities of Schneider et al.</summary>
internal static class Seihrd
{
    public const int S = 0, E = 1, I = 2, R = 3, H = 4, D = 5, Count = 6;
}

/// <summary>
/// The rows of a person's parameters. They are kept on the paper's scale whatever the disease, because their
/// variances set the regularisation, and stretched to the disease's own means when used.
/// </summary>
internal static class Parameter
{
    public const int Latent = 0, Infectious = 1, Hospital = 2, Beta = 3, Count = 4;

    public static ReadOnlySpan<float> Mean => [3.7f, 3.2f, 5, 12];

    public static ReadOnlySpan<float> Least => [2, 1, 1, 1];

    public static ReadOnlySpan<float> Most => [12, 15, 10, 20];
}

/// <summary>
/// The reduced master equations (Schneider et al., eq. 2) for every member, one day at a time: half a day of
/// progression, all of the day's transmission at noon, when contacts peak, and another half day.
/// </summary>
internal sealed class MasterEquations
{
    private const int PeoplePerTask = 256, LinksAhead = 4;

    private readonly int people, width;
    private readonly Members members;
    private readonly EnsembleSettings settings;
    private readonly ParallelOptions parallelism;
    private readonly Outcomes[] outcomes;
    private readonly float latentStep, infectiousStep, hospitalStep, hazardFactor, patientFactor, background;
    private readonly EnsembleTable shedding;
    private readonly float[] meanShedding, meanBeta;
    private (int Person, float Hazard)[] links = [];
    private int[] firstLink = [];
    private float[] outside = [];

    public MasterEquations(Roster roster, Assumptions disease, EnsembleSettings settings, ParallelOptions parallelism)
    {
        people = roster.Count;
        this.settings = settings;
        this.parallelism = parallelism;
        members = new Members(settings.Members);
        width = members.Width;
        double ill = 1 - disease.AsymptomaticShare;
        Outcomes OfAllCases(Outcomes end) => end with { Admitted = ill * end.Admitted, DiesOutside = ill * end.DiesOutside };
        outcomes = [.. disease.OutcomesOf(roster).Select(OfAllCases)];
        latentStep = (float)(0.5 * Parameter.Mean[Parameter.Latent] / disease.Latent.MeanDays);
        infectiousStep = (float)(0.5 * Parameter.Mean[Parameter.Infectious] / disease.InfectiousDays);
        hospitalStep = (float)(0.5 * Parameter.Mean[Parameter.Hospital] / disease.HospitalDays);
        hazardFactor = (float)(disease.RateFactor * disease.MeanInfectiousness / Parameter.Mean[Parameter.Beta]);
        patientFactor = (float)disease.PatientInfectiousness;
        background = (float)disease.BackgroundPerDay;
        Parameters = new EnsembleTable(people, Parameter.Count, width);
        shedding = new EnsembleTable(people, 1, width);
        meanShedding = new float[people];
        meanBeta = new float[people];
    }

    public EnsembleTable Parameters { get; }

    /// <summary>Takes the contacts of the day that <see cref="Forecast"/> covers.</summary>
    public void Meet(DailyEvidence evidence)
    {
        ReadOnlySpan<Meeting> meetings = evidence.Meetings.Span;
        int[] ends = new int[2 * meetings.Length];
        for (int i = 0; i < meetings.Length; i++)
        {
            ends[2 * i] = meetings[i].A;
            ends[(2 * i) + 1] = meetings[i].B;
        }

        (firstLink, int[] order) = Buckets.Sort(ends, people);
        links = links.Length >= order.Length ? links : new (int, float)[order.Length + (order.Length / 32)];
        for (int i = 0; i < order.Length; i++)
        {
            links[i] = (ends[order[i] ^ 1], meetings[order[i] / 2].Hazard * hazardFactor);
        }

        outside = evidence.OutsideHazard.ToArray();
    }

    /// <summary>Integrates the states at one midnight to those at the next.</summary>
    public void Forecast(EnsembleTable start, EnsembleTable end)
    {
        InParallel((first, last) =>
        {
            for (int person = first; person < last; person++)
            {
                Progress(person, start[person], end[person]);
                Span<Vector256<float>> sheds = shedding[person];
                end[person, Seihrd.I].CopyTo(sheds);
                Members.Add(sheds, patientFactor, end[person, Seihrd.H]);
                meanShedding[person] = members.Mean(sheds);
                meanBeta[person] = members.Mean(Parameters[person, Parameter.Beta]);
            }
        });

        var prevalence = new Vector256<float>[width];
        for (int person = 0; person < outside.Length; person++)
        {
            Members.Add(prevalence, 1f / people, end[person, Seihrd.I]);
        }

        InParallel((first, last) =>
        {
            Span<Vector256<float>> pressure = stackalloc Vector256<float>[width];
            for (int person = first; person < last; person++)
            {
                Span<Vector256<float>> susceptible = end[person, Seihrd.S], exposed = end[person, Seihrd.E];
                Gather(person, susceptible, prevalence, pressure);
                for (int i = 0; i < width; i++)
                {
                    Vector256<float> infected = susceptible[i] * Members.Decay(pressure[i]).Leaves;
                    susceptible[i] -= infected;
                    exposed[i] += infected;
                }

                Progress(person, end[person], end[person]);
            }
        });
    }

    /// <summary>Runs work on ranges of people. Each person's result is their own, so threads cannot change it.</summary>
    public void InParallel(Action<int, int> work)
    {
        int tasks = (people + PeoplePerTask - 1) / PeoplePerTask;
        Parallel.For(0, tasks, parallelism, task => work(task * PeoplePerTask, Math.Min(people, (task + 1) * PeoplePerTask)));
    }

    // The day's infectious pressure on one person, from neighbours (eq. 2g) and from outside the roster.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(
        int person, Span<Vector256<float>> susceptible, Vector256<float>[] prevalence, Span<Vector256<float>> pressure)
    {
        pressure.Fill(Vector256.Create(background));
        Members.Add(pressure, outside.Length == 0 ? 0 : outside[person] * hazardFactor * meanBeta[person], prevalence);
        float susceptibleSum = settings.Closure == Closure.Ensemble ? members.Mean(susceptible) * members.Count : 0;
        for (int link = firstLink[person]; link < firstLink[person + 1]; link++)
        {
            (int neighbor, float hazard) = links[link];
            shedding.FetchSoon(links[Math.Min(link + LinksAhead, links.Length - 1)].Person);
            Span<Vector256<float>> sheds = shedding[neighbor];
            float independent = susceptibleSum * meanShedding[neighbor];
            float weight = 0.5f * hazard * (independent > 1e-20f ? members.Dot(susceptible, sheds) / independent : 1);
            if (!settings.MemberRates)
            {
                Members.Add(pressure, weight * (meanBeta[person] + meanBeta[neighbor]), sheds);
                continue;
            }

            Span<Vector256<float>> own = Parameters[person, Parameter.Beta], theirs = Parameters[neighbor, Parameter.Beta];
            for (int i = 0; i < width; i++)
            {
                pressure[i] += (own[i] + theirs[i]) * sheds[i] * weight;
            }
        }
    }

    // Half a day. Whoever enters a state does so at an even pace, and may leave it again within the step.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Progress(int person, Span<Vector256<float>> before, Span<Vector256<float>> after)
    {
        Span<Vector256<float>> periods = Parameters[person];
        float admitted = (float)outcomes[person].Admitted;
        float diesOutside = (float)outcomes[person].DiesOutside;
        float diesInside = (float)outcomes[person].DiesInHospital;
        Vector256<float> toOnset = Vector256.Create(latentStep);
        Vector256<float> toEnd = Vector256.Create(infectiousStep);
        Vector256<float> toDischarge = Vector256.Create(hospitalStep);
        nint w = width;
        for (int i = 0; i < w; i++)
        {
            // The rows of a member lie a width apart.
            ref Vector256<float> from = ref before[i], to = ref after[i], period = ref periods[i];
            (Vector256<float> onsets, _) = Members.Decay(toOnset / Unsafe.Add(ref period, Parameter.Latent * w));
            Vector256<float> endRate = toEnd / Unsafe.Add(ref period, Parameter.Infectious * w);
            (Vector256<float> ends, Vector256<float> stillIll) = Members.Decay(endRate);
            Vector256<float> dischargeRate = toDischarge / Unsafe.Add(ref period, Parameter.Hospital * w);
            (Vector256<float> discharges, Vector256<float> stillIn) = Members.Decay(dischargeRate);
            Vector256<float> exposed = Unsafe.Add(ref from, Seihrd.E * w);
            Vector256<float> infectious = Unsafe.Add(ref from, Seihrd.I * w);
            Vector256<float> patient = Unsafe.Add(ref from, Seihrd.H * w);
            Vector256<float> onset = exposed * onsets, ended = (infectious * ends) + (onset * (Vector256<float>.One - stillIll));
            Vector256<float> admissions = ended * admitted;
            Vector256<float> left = (patient * discharges) + (admissions * (Vector256<float>.One - stillIn));
            Vector256<float> deaths = (ended * diesOutside) + (left * diesInside);
            to = from;
            Unsafe.Add(ref to, Seihrd.E * w) = exposed - onset;
            Unsafe.Add(ref to, Seihrd.I * w) = infectious + onset - ended;
            Unsafe.Add(ref to, Seihrd.H * w) = patient + admissions - left;
            Unsafe.Add(ref to, Seihrd.R * w) = Unsafe.Add(ref from, Seihrd.R * w) + (ended - admissions + left - deaths);
            Unsafe.Add(ref to, Seihrd.D * w) = Unsafe.Add(ref from, Seihrd.D * w) + deaths;
        }
    }
}
