using Lazaret.Randomness;
using Lazaret.Regions;
using Lazaret.Settings;

namespace Lazaret.Diseases;

/// <summary>
/// How people differ before the epidemic starts: covariates, susceptibility by age and prior immunity. These belong
/// to the population, so they are drawn once for a run and no rollout sweeps it. Immutable.
/// </summary>
internal sealed class Hosts
{
    private readonly Population people;
    private readonly double[] susceptibilityByAge;
    private readonly double[]? susceptibility;
    private readonly double[]? transmissibility;
    private readonly float[]? immuneUntil;

    public Hosts(Population people, ByGroup ageSusceptibility, IReadOnlyList<Covariate> covariates, ImmunitySettings? immunity,
        RandomKey runKey)
    {
        this.people = people;
        susceptibilityByAge = ageSusceptibility.ForAges(people.AgeGroups, "disease.susceptibility");
        Covariates = [.. covariates.Select((covariate, i) =>
            (covariate.Name, SettingsCheck.Under($"covariates[{i + 1}]", () => covariate.ValuesIn(people, runKey))))];
        susceptibility = Product(covariates, covariate => covariate.Susceptibility);
        transmissibility = Product(covariates, covariate => covariate.Transmissibility);
        MostSusceptible = susceptibilityByAge.Max() * (susceptibility?.Max() ?? 1);

        double[] prior = immunity?.Prior.ForAges(people.AgeGroups, "immunity.prior", absent: 0) ?? [0];
        if (prior.Max() > 0)
        {
            immuneUntil = DrawPriorImmunity(prior, immunity!.Duration?.Sampler(), runKey.With("prior immunity"));
        }
    }

    /// <summary>Each covariate's value for each person.</summary>
    public IReadOnlyList<(string Name, IReadOnlyList<double> Values)> Covariates { get; }

    /// <summary>No <see cref="SusceptibilityOf"/> is above this.</summary>
    public double MostSusceptible { get; }

    /// <summary>The number of people with prior immunity.</summary>
    public int Immune { get; private set; }

    /// <summary>How many of them lose it on each day. Empty if it lasts.</summary>
    public int[] WaningByDay { get; private set; } = [];

    public double SusceptibilityOf(int person) => susceptibilityByAge[people.AgeGroupOf(person)] * (susceptibility?[person] ?? 1);

    public double TransmissibilityOf(int person) => transmissibility?[person] ?? 1;

    /// <summary>The hour at which a person's prior immunity ends; zero if they have none.</summary>
    public double ImmuneUntil(int person) => immuneUntil?[person] ?? 0;

    private double[]? Product(IReadOnlyList<Covariate> covariates, Func<Covariate, double> factorOf)
    {
        if (covariates.All(covariate => factorOf(covariate) == 1))
        {
            return null;
        }

        double[] product = new double[people.Count];
        Array.Fill(product, 1);

        // Rounding depends on the order of the factors, and the order of the list must not change a result.
        foreach (int i in Enumerable.Range(0, covariates.Count).OrderBy(i => covariates[i].Name, StringComparer.Ordinal))
        {
            double slope = factorOf(covariates[i]) - 1;
            for (int person = 0; person < product.Length; person++)
            {
                product[person] *= Math.Max(0, 1 + (slope * Covariates[i].Values[person]));
            }
        }

        return product;
    }

    private float[] DrawPriorImmunity(double[] shareByAge, DurationSampler? duration, RandomKey key)
    {
        float[] until = new float[people.Count];
        WaningByDay = duration is null ? [] : new int[Scenario.MostDays];
        for (int person = 0; person < until.Length; person++)
        {
            RandomStream random = key.With(person).Stream();
            if (random.Chance(shareByAge[people.AgeGroupOf(person)]))
            {
                Immune++;
                until[person] = Math.Max(float.Epsilon, (float)(duration?.DrawHours(ref random) ?? Course.Never));
                if (until[person] / 24.0 < WaningByDay.Length)
                {
                    WaningByDay[(int)until[person] / 24]++;
                }
            }
        }

        return until;
    }
}
