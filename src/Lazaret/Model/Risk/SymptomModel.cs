using Lazaret.Randomness;
using Lazaret.Settings;

namespace Lazaret.Risk.Ilm;

/// <summary>The symptoms in one report.</summary>
[Flags]
internal enum SymptomSet : byte
{
    None = 0,
    SmellLoss = 1,
    Cough = 2,
    Fatigue = 4,
    SkippedMeals = 8,
}

/// <summary>One self-reported symptom.</summary>
public sealed record Symptom
{
    /// <summary>What reporting it adds to the log-odds of infection.</summary>
    [Within(-50, 50)]
    public double Weight { get; init; }

    /// <summary>The chance that a simulated symptomatic case reports it on a day.</summary>
    [Within(0, 1)]
    public double IfSymptomatic { get; init; }

    /// <summary>The chance that anybody else does.</summary>
    [Within(0, 1)]
    public double Otherwise { get; init; }
}

/// <summary>
/// A logistic model of infection given age, sex and symptoms. The defaults are eq. 12 of Colubri et al., read as
/// log-odds with a negative intercept, and the symptom prevalences of their simulator.
/// </summary>
public sealed record SymptomModel
{
    /// <summary>The names of the symptoms in files, in the order of their flags.</summary>
    internal static readonly string[] Names = ["smell_loss", "cough", "fatigue", "skipped_meals"];

    /// <summary>The log-odds of infection of a newborn girl without symptoms.</summary>
    [Within(-50, 50)]
    public double Intercept { get; init; } = -1.32;

    /// <summary>What each year of age adds to the log-odds.</summary>
    [Within(-1, 1)]
    public double PerYearOfAge { get; init; } = -0.01;

    /// <summary>What being male adds.</summary>
    [Within(-50, 50)]
    public double Male { get; init; } = 0.44;

    /// <summary>Loss of smell and taste.</summary>
    public Symptom SmellLoss { get; init; } = new() { Weight = 1.75, IfSymptomatic = 0.67, Otherwise = 0.12 };

    /// <summary>A severe or persistent cough.</summary>
    public Symptom Cough { get; init; } = new() { Weight = 0.31, IfSymptomatic = 0.45, Otherwise = 0.22 };

    /// <summary>Severe fatigue.</summary>
    public Symptom Fatigue { get; init; } = new() { Weight = 0.49, IfSymptomatic = 0.23, Otherwise = 0.082 };

    /// <summary>Skipped meals.</summary>
    public Symptom SkippedMeals { get; init; } = new() { Weight = 0.39, IfSymptomatic = 0.47, Otherwise = 0.21 };

    /// <summary>What a report of illness that names no symptom adds to the log-odds: the mean over symptomatic cases.</summary>
    internal double UnnamedWeight =>
        Enumerable.Range(0, Names.Length).Select(Numbered).Sum(symptom => symptom.Weight * symptom.IfSymptomatic);

    /// <summary>The log-odds of infection. <paramref name="male"/> is 1, 0, or a half if the sex is unknown.</summary>
    internal double LogOdds(double ageYears, double male, SymptomSet reported)
    {
        double logOdds = Intercept + (PerYearOfAge * ageYears) + (Male * male);
        for (int bit = 0; bit < Names.Length; bit++)
        {
            logOdds += (((int)reported >> bit) & 1) * Numbered(bit).Weight;
        }

        return logOdds;
    }

    /// <summary>What a simulated person reports on a day. <paramref name="key"/> is the rollout's key for symptoms.</summary>
    internal SymptomSet Draw(RandomKey key, int person, int day, bool symptomatic)
    {
        RandomStream random = key.With(person).With(day).Stream();
        int reported = 0;
        for (int bit = 0; bit < Names.Length; bit++)
        {
            Symptom symptom = Numbered(bit);
            reported |= (random.Chance(symptomatic ? symptom.IfSymptomatic : symptom.Otherwise) ? 1 : 0) << bit;
        }

        return (SymptomSet)reported;
    }

    /// <summary>The symptom with this position in <see cref="Names"/>.</summary>
    internal Symptom Numbered(int bit) => bit switch
    {
        0 => SmellLoss,
        1 => Cough,
        2 => Fatigue,
        _ => SkippedMeals,
    };
}
