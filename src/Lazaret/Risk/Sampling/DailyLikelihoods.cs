using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Lazaret.Risk.Sampling;

/// <summary>
/// What a person's own observations and their neighbours' histories say of each of their days, as likelihood ratios against
/// their being susceptible. One chain owns it, and refills it for each person.
/// </summary>
internal sealed class DailyLikelihoods(SamplingProblem problem, Outbreak outbreak, Parameters parameters)
{
    // Someone who alone can explain hundreds of infections would otherwise overflow a double.
    private const double MostBlame = 1e150;

    private readonly int days = problem.Days;
    private readonly double[] levels = problem.Disease.Levels;
    private readonly Vector256<double> factors = problem.Disease.Classes.Factors;
    private bool isBlank;

    /// <summary>Of being infectious, at day × levels + level, with a lane for each class.</summary>
    public Vector256<double>[] Infectious { get; } = new Vector256<double>[problem.Days * problem.Disease.Levels.Length];

    /// <summary>
    /// Of being infected but not yet infectious. Day 0 stands a vector's width in, so that reads can run past it.
    /// </summary>
    public double[] Latent { get; } = new double[problem.Days + (2 * Lanes.Count)];

    /// <summary>Of having symptoms, beyond that of being infectious.</summary>
    public double[] Symptoms { get; } = new double[problem.Days];

    /// <summary>Whether any of <see cref="Symptoms"/> may differ from 1.</summary>
    public bool HasSymptomReports { get; private set; }

    /// <summary>Of the infectious period's ending on a day, up to the one after the window.</summary>
    public double[] End { get; } = new double[problem.Days + 1];

    public void Fill(int person)
    {
        WeighEscapes(person);
        WeighInfections(person);
        WeighFindings(person);
    }

    // Each neighbour who stayed susceptible escaped this person too.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighEscapes(int person)
    {
        ReadOnlySpan<Surroundings> around = outbreak.Around(person);
        Span<Vector256<double>> infectious = Infectious;
        for (int level = 0; level < levels.Length; level++)
        {
            Vector256<double> rates = factors * (parameters.Rate * levels[level]);
            for (int day = 0; day < around.Length; day++)
            {
                infectious[(day * levels.Length) + level] = Lanes.ExpOfMinus(rates * double.MaxNative(0, around[day].Escaping));
            }
        }
    }

    // Each neighbour who was infected on a day of contact is better explained if this person was infectious.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighInfections(int person)
    {
        ReadOnlySpan<int> infected = outbreak.NeighboursInfected(person);
        ReadOnlySpan<History> histories = outbreak.Histories;
        double bound = 1;
        int blamedDays = 0;
        for (int day = 0; day < infected.Length; day++)
        {
            int left = infected[day];
            if (left == 0)
            {
                continue;
            }

            blamedDays++;
            double own = problem.Disease.InfectiousnessOn(histories[person], day);
            ReadOnlySpan<Neighbour> met = problem.Contacts.Met(person, day);
            for (int i = 0; left > 0; i++)
            {
                if (histories[met[i].Person].InfectedOn == day)
                {
                    left--;
                    bound *= Blame(met[i], day, own);
                }
            }
        }

        if (bound > MostBlame)
        {
            Vector256<double> most = Vector256.Create(Math.Pow(MostBlame, 1.0 / blamedDays));
            foreach (ref Vector256<double> ratio in Infectious.AsSpan())
            {
                ratio = Vector256.Min(ratio, most);
            }
        }
    }

    // Returns a bound on the ratio that it applied.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Blame(Neighbour other, int day, double ownInfectiousness)
    {
        double susceptibility = problem.Hosts[other.Person].Susceptibility;
        double pressure = outbreak.PressureOn(other.Person, day, parameters);
        double fromOthers = double.MaxNative(0, pressure - (ownInfectiousness * other.Dose));
        double escapesOthers = Math.Exp(-susceptibility * (parameters.Background + (parameters.Rate * fromOthers)));
        double odds = escapesOthers / (1 - escapesOthers);
        Vector256<double> hazards = factors * (parameters.Rate * susceptibility * other.Dose);
        for (int level = 0; level < levels.Length; level++)
        {
            Vector256<double> transmits = Vector256<double>.One - Lanes.ExpOfMinus(hazards * levels[level]);
            ref Vector256<double> ratio = ref Infectious[(day * levels.Length) + level];
            ratio = Vector256.MinNative(ratio * (Vector256<double>.One + (transmits * odds)), Vector256.Create(MostBlame));
        }

        return 1 + odds;
    }

    private void WeighFindings(int person)
    {
        ReadOnlySpan<Finding> findings = problem.Findings.Of(person);
        int recordedEnd = problem.Findings.RecordedEnd(person);
        if (!isBlank)
        {
            Latent.AsSpan().Fill(1);
            Symptoms.AsSpan().Fill(1);
            End.AsSpan().Fill(1);
            HasSymptomReports = false;
        }

        isBlank = findings.IsEmpty && recordedEnd == Findings.NoRecord;
        foreach (ref readonly Finding finding in findings)
        {
            Weigh(finding);
        }

        for (int end = 0; end <= days && recordedEnd != Findings.NoRecord; end++)
        {
            End[end] = end == recordedEnd ? 1 : 0;
        }
    }

    private void Weigh(in Finding finding)
    {
        switch (finding.Sought)
        {
            case Sought.Symptoms:
                Symptoms[finding.Day] *= finding.Ratio;
                HasSymptomReports = true;
                break;
            case Sought.Recovered:
                foreach (ref double ratio in End.AsSpan(0, finding.Day + 1))
                {
                    ratio *= finding.Ratio;
                }

                break;
            default:
                Latent[Lanes.Count + finding.Day] *= finding.Sought == Sought.Infected ? finding.Ratio : 1;
                foreach (ref Vector256<double> ratio in Infectious.AsSpan(finding.Day * levels.Length, levels.Length))
                {
                    ratio *= finding.Ratio;
                }

                break;
        }
    }
}
