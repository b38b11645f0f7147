using System.Runtime.CompilerServices;

namespace Lazaret.Risk.Sampling;

/// <summary>What one person's neighbours amount to on one day. Doubles, so that adding and taking away leaves no drift.</summary>
internal struct Surroundings
{
    /// <summary>Σ dose × infectiousness over the neighbours who are infectious.</summary>
    public double Pressure;

    /// <summary>Σ dose × susceptibility over those who are still susceptible when the day ends.</summary>
    public double Escaping;
}

/// <summary>
/// One chain's present guess at everyone's history, with sums over each person's neighbours that let a person be updated
/// without visiting them. It starts with nobody infected. One thread owns it.
/// </summary>
internal sealed class Outbreak
{
    private readonly SamplingProblem problem;
    private readonly ContactDays contacts;
    private readonly History[] histories;
    private readonly Surroundings[] surroundings;
    private readonly int[] neighboursInfected;

    public Outbreak(SamplingProblem problem)
    {
        this.problem = problem;
        contacts = problem.Contacts;
        histories = new History[problem.People];
        surroundings = new Surroundings[problem.People * problem.Days];
        neighboursInfected = new int[surroundings.Length];
        Array.Fill(histories, History.Susceptible);
        for (int person = 0; person < problem.People; person++)
        {
            for (int day = 0; day < problem.Days; day++)
            {
                foreach (Neighbour other in contacts.Met(person, day))
                {
                    surroundings[contacts.Cell(person, day)].Escaping +=
                        (double)other.Dose * problem.Hosts[other.Person].Susceptibility;
                }
            }
        }
    }

    public ReadOnlySpan<History> Histories => histories;

    /// <summary>A person's surroundings on each day.</summary>
    public ReadOnlySpan<Surroundings> Around(int person) => surroundings.AsSpan(contacts.Cell(person, 0), contacts.Days);

    /// <summary>On each day, how many of those whom a person met that day were infected on it.</summary>
    public ReadOnlySpan<int> NeighboursInfected(int person) => neighboursInfected.AsSpan(contacts.Cell(person, 0), contacts.Days);

    /// <summary>The pressure on a person from neighbours and outsiders together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PressureOn(int person, int day, Parameters parameters)
    {
        int cell = contacts.Cell(person, day);
        double outside = problem.OutsideDose.Length > 0 ? problem.OutsideDose[cell] * parameters.MeanInfectiousness[day] : 0;
        return double.MaxNative(0, surroundings[cell].Pressure) + outside;
    }

    /// <summary>Gives a person another history, and tells their neighbours.</summary>
    public void Replace(int person, History next)
    {
        History last = histories[person];
        if (next == last)
        {
            return;
        }

        histories[person] = next;
        double susceptibility = problem.Hosts[person].Susceptibility;
        for (int day = Math.Max(0, (int)Math.Min(last.InfectedOn, next.InfectedOn)); day < contacts.Days; day++)
        {
            double pressure = problem.Disease.InfectiousnessOn(next, day) - problem.Disease.InfectiousnessOn(last, day);
            double escaping = susceptibility * ((day < next.InfectedOn ? 1 : 0) - (day < last.InfectedOn ? 1 : 0));
            if (pressure == 0 && escaping == 0)
            {
                continue;
            }

            foreach (Neighbour other in contacts.Met(person, day))
            {
                ref Surroundings theirs = ref surroundings[contacts.Cell(other.Person, day)];
                theirs.Pressure += pressure * other.Dose;
                theirs.Escaping += escaping * other.Dose;
            }
        }

        if (next.InfectedOn != last.InfectedOn)
        {
            CountInfection(person, last.InfectedOn, -1);
            CountInfection(person, next.InfectedOn, 1);
        }
    }

    private void CountInfection(int person, int day, int change)
    {
        foreach (Neighbour other in (uint)day < contacts.Days ? contacts.Met(person, day) : [])
        {
            neighboursInfected[contacts.Cell(other.Person, day)] += change;
        }
    }
}
