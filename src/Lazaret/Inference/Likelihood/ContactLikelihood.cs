using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Lazaret.Inference.Likelihood;

/// <summary>
/// The likelihood of trials that each infect with chance 1 − exp(−ε − Σ κ × rate), under one form of rate, and its
/// maximum. The parameters are the c, or all the a and then all the b, followed by ε if it is estimated.
/// </summary>
internal sealed class ContactLikelihood
{
    // The barrier below peaks where a contact of the mean weight has this hazard, which is as good as certain.
    private const double CertainHazard = 30;
    private const int MostSteps = 200;
    private static readonly double[] BarrierWeights = [1e-1, 1e-3, 1e-5, 1e-7];

    private readonly CovariateDesign design;
    private readonly RateForm form;
    private readonly bool sparks;

    // Escapes enter the likelihood only through their total weight in each cell. Sparks are one more cell.
    private readonly double[] escapedWeight;
    private readonly (WeightedContact[] Contacts, int Count)[] infections;
    private readonly double meanWeight;
    private readonly double crudeHazard;

    public ContactLikelihood(ContactOutcomes outcomes, RateForm form, bool sparks)
    {
        design = outcomes.Design;
        this.form = form;
        this.sparks = sparks;
        escapedWeight = new double[design.Cells.Count + (sparks ? 1 : 0)];
        WeightedContact[] spark = sparks ? [new WeightedContact(design.Cells.Count, 1)] : [];
        foreach (Trial trial in outcomes.Trials.Where(trial => !trial.Infected))
        {
            Array.ForEach([.. trial.Contacts, .. spark], contact => escapedWeight[contact.Cell] += contact.Weight);
        }

        Trial[] infected = [.. outcomes.Trials.Where(trial => trial.Infected)];
        IEnumerable<(WeightedContact[], int)> afterOneContact = infected
            .Where(trial => trial.Contacts.Length == 1)
            .CountBy(trial => trial.Contacts[0])
            .Select(alike => ((WeightedContact[])[alike.Key, .. spark], alike.Value));
        IEnumerable<(WeightedContact[], int)> others = infected
            .Where(trial => trial.Contacts.Length != 1)
            .Select(trial => ((WeightedContact[])[.. trial.Contacts, .. spark], 1));
        infections = [.. afterOneContact, .. others];
        meanWeight = outcomes.Trials.Average(trial => trial.Weight);
        crudeHazard = -Math.Log(1 - ((infected.Length + 0.5) / (outcomes.Trials.Count + 1)));
        Size = (sparks ? 1 : 0) + form switch
        {
            RateForm.None => 1,
            RateForm.Product => FirstB + design.Transmissibility.Count + 1,
            _ => design.Terms,
        };
    }

    /// <summary>The number of parameters.</summary>
    public int Size { get; }

    /// <summary>The position of b₀ in the product form.</summary>
    public int FirstB => design.Susceptibility.Count + 1;

    /// <summary>The number of cells, with the one for sparks.</summary>
    public int Cells => escapedWeight.Length;

    /// <summary>The rate that a cell would have if all trials were alike.</summary>
    public double CrudeRate(int cell) => cell == design.Cells.Count ? crudeHazard : crudeHazard / meanWeight;

    /// <summary>
    /// Gauss-Newton ascent under a fading barrier, which keeps every cell's rate positive and finite, so that
    /// cells in which nobody or everybody is infected end at a limit instead of overflowing.
    /// </summary>
    public double[] Maximize()
    {
        double[] parameters = new double[Size];
        parameters[0] = CrudeRate(0);
        if (form == RateForm.Product)
        {
            parameters[FirstB] = 1;
        }

        if (sparks)
        {
            parameters[^1] = crudeHazard / 2;
        }

        foreach (double barrier in BarrierWeights)
        {
            for (int step = 0; step < MostSteps && Climb(ref parameters, barrier / Cells); step++)
            {
            }
        }

        return parameters;
    }

    public double LogLikelihood(double[] parameters) => Objective(Rates(parameters), barrier: 0);

    /// <summary>Each cell's rate.</summary>
    public double[] Rates(double[] parameters)
    {
        double[] rates = new double[Cells];
        double[] gradient = new double[Size];
        for (int cell = 0; cell < rates.Length; cell++)
        {
            rates[cell] = Rate(cell, parameters, gradient);
        }

        return rates;
    }

    /// <summary>A cell's rate. Its derivatives by the parameters go to <paramref name="gradient"/>.</summary>
    public double Rate(int cell, double[] parameters, double[] gradient)
    {
        Array.Clear(gradient);
        if (cell == design.Cells.Count)
        {
            gradient[^1] = 1;
            return parameters[^1];
        }

        double[] terms = design.Cells[cell];
        double rate = 0;
        for (int term = 0; term < (form == RateForm.None ? 1 : terms.Length); term++)
        {
            if (form == RateForm.Product)
            {
                (int n, int m) = design.FactorsOf(term);
                rate += terms[term] * parameters[n] * parameters[FirstB + m];
                gradient[n] += terms[term] * parameters[FirstB + m];
                gradient[FirstB + m] += terms[term] * parameters[n];
            }
            else
            {
                rate += terms[term] * parameters[term];
                gradient[term] = terms[term];
            }
        }

        return rate;
    }

    /// <summary>
    /// Which cells have only trials that the fit takes to be certain infections, so that any higher rate fits as well.
    /// </summary>
    public bool[] Saturated(double[] rates)
    {
        bool[] saturated = [.. escapedWeight.Select(weight => weight == 0)];
        foreach ((WeightedContact[] contacts, _) in infections.Where(trial => Hazard(trial.Contacts, rates) < CertainHazard / 2))
        {
            Array.ForEach(contacts, contact => saturated[contact.Cell] = false);
        }

        return saturated;
    }

    /// <summary>The information about the parameters: minus the curvature of the log-likelihood through the rates.</summary>
    public Curvature Information(double[] parameters) => Derivatives(parameters, Rates(parameters), barrier: 0).Information;

    private static double Hazard(WeightedContact[] contacts, double[] rates)
    {
        double hazard = 0;
        foreach (WeightedContact contact in contacts)
        {
            hazard += contact.Weight * rates[contact.Cell];
        }

        return hazard;
    }

    private double CertainRate(int cell) => CrudeRate(cell) * CertainHazard / crudeHazard;

    private bool Climb(ref double[] parameters, double barrier)
    {
        double[] rates = Rates(parameters);
        (double[] gradient, Curvature information) = Derivatives(parameters, rates, barrier);
        double[] direction = [.. information.Inverse() * Vector<double>.Build.Dense(gradient)];
        double before = Objective(rates, barrier);
        double promised = TensorPrimitives.Dot(gradient, direction);
        for (double length = 1; length * promised > 1e-13; length /= 2)
        {
            double[] moved = new double[Size];
            TensorPrimitives.MultiplyAdd(direction, length, parameters, moved);
            if (Objective(Rates(moved), barrier) > before + (0.1 * length * promised))
            {
                parameters = moved;
                return true;
            }
        }

        return false;
    }

    private double Objective(double[] rates, double barrier)
    {
        double sum = 0;
        for (int cell = 0; cell < rates.Length; cell++)
        {
            if (!(rates[cell] > 0))
            {
                return double.NegativeInfinity;
            }

            sum += (barrier * (Math.Log(rates[cell]) - (rates[cell] / CertainRate(cell)))) - (escapedWeight[cell] * rates[cell]);
        }

        foreach ((WeightedContact[] contacts, int count) in infections)
        {
            sum += count * Math.Log(-SpecialFunctions.Expm1(-Hazard(contacts, rates)));
        }

        return sum;
    }

    private (double[] Gradient, Curvature Information) Derivatives(double[] parameters, double[] rates, double barrier)
    {
        double[] gradient = new double[Size];
        double[] ofCell = new double[Size];
        double[] ofTrial = new double[Size];
        var information = new Curvature(Size);
        for (int cell = 0; cell < rates.Length; cell++)
        {
            double rate = Rate(cell, parameters, ofCell);
            double slopeOfRate = (barrier / rate) - (barrier / CertainRate(cell)) - escapedWeight[cell];
            TensorPrimitives.MultiplyAdd(ofCell, slopeOfRate, gradient, gradient);
            information.Add(ofCell, barrier / (rate * rate));
        }

        foreach ((WeightedContact[] contacts, int count) in infections)
        {
            Array.Clear(ofTrial);
            foreach (WeightedContact contact in contacts)
            {
                Rate(contact.Cell, parameters, ofCell);
                TensorPrimitives.MultiplyAdd(ofCell, contact.Weight, ofTrial, ofTrial);
            }

            double slope = 1 / SpecialFunctions.Expm1(Math.Min(Hazard(contacts, rates), 700));
            TensorPrimitives.MultiplyAdd(ofTrial, count * slope, gradient, gradient);
            information.Add(ofTrial, count * slope * (1 + slope));
        }

        return (gradient, information);
    }
}
