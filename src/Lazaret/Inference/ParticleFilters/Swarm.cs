using System.Numerics.Tensors;
using Lazaret.Randomness;

namespace Lazaret.Inference.ParticleFilters;

/// <summary>
/// Many copies of a <see cref="SeirModel"/> that advance together, each with its own parameters. One array holds each
/// quantity.
/// </summary>
internal sealed class Swarm
{
    private readonly SeirModel model;
    private readonly Transition infection;
    private readonly Transition onset;
    private readonly Transition removal;
    private readonly int[][] factors;
    private readonly double[][] coefficients;
    private readonly double[] hazardPerInfectious;
    private readonly double[] hazards;
    private readonly int[] flow;
    private int[] susceptible;
    private int[] exposed;
    private int[] infectious;
    private int[] spare;
    private int today;

    public Swarm(SeirModel model, int size)
    {
        this.model = model;
        Size = size;
        infection = new Transition(size);
        onset = new Transition(size);
        removal = new Transition(size);
        susceptible = new int[size];
        exposed = new int[size];
        infectious = new int[size];
        spare = new int[size];
        flow = new int[size];
        hazardPerInfectious = new double[size];
        hazards = new double[size];
        Parameters = [.. model.Parameters.Select(_ => new double[size])];
        factors = [.. Enumerable.Range(0, model.Sample?.Design.Terms ?? 0).Select(model.FactorsOf)];
        coefficients = [.. factors.Select(term => term.Length switch
        {
            0 => [],
            1 => Parameters[term[0]],
            _ => new double[size],
        })];
    }

    public int Size { get; }

    /// <summary>
    /// Each parameter's value for each particle. Only those that the model estimates may differ between particles.
    /// </summary>
    public double[][] Parameters { get; }

    /// <summary>Whether they do differ.</summary>
    public bool Perturbed { get; set; }

    /// <summary>The true number behind the latest count, for each particle.</summary>
    public ReadOnlySpan<int> TrueCounts => model.Counted == Counted.Infectious ? infectious : flow;

    /// <summary>Replaces each particle's value with that of its ancestor, by way of a spare array.</summary>
    public static void Gather<T>(ref T[] values, ref T[] spare, int[] ancestors)
    {
        T[] from = values;
        T[] to = spare;
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = from[ancestors[i]];
        }

        values = to;
        spare = from;
    }

    /// <summary>Gives every particle the same parameters.</summary>
    public void Fill(double[] values)
    {
        Perturbed = false;
        for (int i = 0; i < values.Length; i++)
        {
            Array.Fill(Parameters[i], values[i]);
        }
    }

    /// <summary>Puts every particle at the start of day 1.</summary>
    public void Restart()
    {
        today = 0;
        Array.Fill(susceptible, model.Population - model.Exposed - model.Infectious - model.Immune);
        Array.Fill(exposed, model.Exposed);
        Array.Fill(infectious, model.Infectious);
    }

    /// <summary>
    /// Simulates to the end of a count's period. Days before the period add nothing to <see cref="TrueCounts"/>.
    /// </summary>
    public void AdvanceThrough(CaseCount count, ref RandomStream random)
    {
        MultiplyFactors();
        while (today < count.LastDay)
        {
            if (++today == count.FirstDay)
            {
                Array.Clear(flow);
            }

            PrepareTransmission();
            for (int step = 0; step < model.StepsPerDay; step++)
            {
                Step(ref random);
            }
        }
    }

    /// <summary>Replaces each particle's state with that of its ancestor.</summary>
    public void Resample(int[] ancestors)
    {
        Gather(ref susceptible, ref spare, ancestors);
        Gather(ref exposed, ref spare, ancestors);
        Gather(ref infectious, ref spare, ancestors);
    }

    private static void Move(int[] compartment, int[] arrivals, int[] departures)
    {
        TensorPrimitives.Add<int>(compartment, arrivals, compartment);
        TensorPrimitives.Subtract<int>(compartment, departures, compartment);
    }

    private void MultiplyFactors()
    {
        for (int term = 0; term < factors.Length; term++)
        {
            for (int i = 1; i < factors[term].Length; i++)
            {
                double[] soFar = i == 1 ? Parameters[factors[term][0]] : coefficients[term];
                TensorPrimitives.Multiply<double>(soFar, Parameters[factors[term][i]], coefficients[term]);
            }
        }
    }

    // β(t) = Σ contacts × (1 − exp(−rate)) over the cells, divided here by the population and the steps of a day.
    private void PrepareTransmission()
    {
        double scale = 1.0 / model.Population / model.StepsPerDay;
        if (model.Sample is not { } sample)
        {
            TensorPrimitives.Multiply(Parameters[0], scale, hazardPerInfectious);
            return;
        }

        int distinct = Perturbed ? Size : 1;
        double[] contacts = sample.On(today);
        Span<double> sum = hazardPerInfectious.AsSpan(0, distinct);
        Span<double> exponent = hazards.AsSpan(0, distinct);
        sum.Clear();
        for (int cell = 0; cell < contacts.Length; cell++)
        {
            if (contacts[cell] > 0)
            {
                double[] terms = sample.Design.Cells[cell];
                exponent.Clear();
                for (int term = 0; term < terms.Length; term++)
                {
                    if (terms[term] != 0 && factors[term].Length > 0)
                    {
                        TensorPrimitives.MultiplyAdd(coefficients[term].AsSpan(0, distinct), -terms[term], exponent, exponent);
                    }
                }

                TensorPrimitives.ExpM1<double>(exponent, exponent);
                TensorPrimitives.MultiplyAdd(exponent, -contacts[cell] * scale, sum, sum);
            }
        }

        hazardPerInfectious.AsSpan(distinct).Fill(sum[0]);
    }

    // All three moves are drawn from the state at the start of the step.
    private void Step(ref RandomStream random)
    {
        TensorPrimitives.ConvertChecked<int, double>(infectious, hazards);
        TensorPrimitives.Multiply<double>(hazardPerInfectious, hazards, hazards);
        infection.Draw(susceptible, hazards, ref random);
        Leave(removal, infectious, model.Gamma, ref random);
        int[] onsets = infection.Moved;
        if (model.Latent)
        {
            Leave(onset, exposed, model.Sigma, ref random);
            onsets = onset.Moved;
            Move(exposed, infection.Moved, onsets);
        }

        TensorPrimitives.Subtract<int>(susceptible, infection.Moved, susceptible);
        Move(infectious, onsets, removal.Moved);
        TensorPrimitives.Add<int>(flow, model.Counted == Counted.Removals ? removal.Moved : onsets, flow);
    }

    private void Leave(Transition transition, int[] compartment, int rate, ref RandomStream random)
    {
        if (Perturbed && model.Parameters[rate].Fixed is null)
        {
            TensorPrimitives.Multiply(Parameters[rate], 1.0 / model.StepsPerDay, hazards);
            transition.Draw(compartment, hazards, ref random);
        }
        else
        {
            transition.Draw(compartment, Parameters[rate][0] / model.StepsPerDay, ref random);
        }
    }
}
