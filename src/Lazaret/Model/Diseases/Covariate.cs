using Lazaret.Randomness;
using Lazaret.Regions;
using Lazaret.Settings;

namespace Lazaret.Diseases;

/// <summary>A trait of people, such as a chronic condition. A value x scales by 1 + (factor − 1) x.</summary>
public sealed record Covariate : IChecked
{
    /// <summary>Its name, which is also its column in the region's people file.</summary>
    public required string Name { get; init; }

    /// <summary>The share of people who have it, by age. If absent, the values are read from the region's people file.</summary>
    [Within(0, 1)]
    public ByGroup? Prevalence { get; init; }

    /// <summary>The factor on the rate at which someone with the trait is infected.</summary>
    [Within(0, 100)]
    public double Susceptibility { get; init; } = 1;

    /// <summary>The factor on the rate at which someone with the trait infects others.</summary>
    [Within(0, 100)]
    public double Transmissibility { get; init; } = 1;

    void IChecked.Check(Scenario scenario) => SettingsCheck.Require(scenario.Covariates.Count(other => other.Name == Name) == 1,
        "name", $"'{Name}' is taken. Give each covariate its own name.");

    /// <summary>Each person's value. It belongs to the population, so it is the same in every rollout.</summary>
    internal IReadOnlyList<double> ValuesIn(Population people, RandomKey runKey)
    {
        if (Prevalence is null)
        {
            return people.Traits.GetValueOrDefault(Name) ?? throw new InputException(
                "name", $"The region's people have no numeric column '{Name}'. Add one, or give 'prevalence'.");
        }

        double[] shares = Prevalence.ForAges(people.AgeGroups, "prevalence", absent: 0);
        RandomKey key = runKey.With("covariate").With(Name);
        double ValueOf(int person) => key.With(person).Uniform < shares[people.AgeGroupOf(person)] ? 1 : 0;
        return [.. Enumerable.Range(0, people.Count).Select(ValueOf)];
    }
}
