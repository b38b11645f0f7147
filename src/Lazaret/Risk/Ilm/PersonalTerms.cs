using System.Globalization;

namespace Lazaret.Risk.Ilm;

/// <summary>Each person's terms in the probability of infection (Colubri et al., eqs. 2 to 4), apart from symptoms.</summary>
internal sealed class PersonalTerms
{
    private const string Age = "age";

    private readonly Roster roster;
    private readonly IlmSettings settings;

    public PersonalTerms(Roster roster, IlmSettings settings)
    {
        this.roster = roster;
        this.settings = settings;
        Susceptibility = Sum(
            settings.Susceptibility, "susceptibility", ByArea(settings.AreaSusceptibility, "area_susceptibility"), null);
        Transmissibility = Sum(
            settings.Transmissibility,
            "transmissibility",
            ByArea(settings.AreaTransmissibility, "area_transmissibility"),
            IlmSettings.Symptomatic);
        SparksPerDay = ByArea(settings.SparksPerDay, "sparks_per_day");
    }

    /// <summary>Ω_S. Negative coefficients can take it below zero, which counts as zero.</summary>
    public double[] Susceptibility { get; }

    /// <summary>Ω_T without symptoms, likewise.</summary>
    public double[] Transmissibility { get; }

    public double[] SparksPerDay { get; }

    private double[] Sum(ByGroup terms, string key, double[] sums, string? varying)
    {
        double constant = terms.Uniform ?? terms.Table[IlmSettings.Base];
        for (int person = 0; person < sums.Length; person++)
        {
            sums[person] += constant;
        }

        bool IsFixed(string name) => name != IlmSettings.Base && name != varying;
        foreach ((string name, double coefficient) in terms.Table.Where(term => IsFixed(term.Key)))
        {
            Func<int, double> valueOf = Covariate(name, $"{key}.{name}");
            for (int person = 0; person < sums.Length; person++)
            {
                double value = valueOf(person);
                sums[person] += double.IsNaN(value) ? 0 : coefficient * value;
            }
        }

        return sums;
    }

    private Func<int, double> Covariate(string name, string key) =>
        roster.Traits.TryGetValue(name, out IReadOnlyList<double>? values) ? person => values[person]
        : name == Age && roster.Ages.Count > 0 ? roster.AgeOf
        : throw new InputException(
            key,
            $"Unknown covariate '{name}'. "
            + (Spelling.Nearest(name, roster.Traits.Keys) is { } near ? $"Did you mean '{near}'? " : "")
            + "Give the people file a column of numbers with this name, or the scenario such a [[covariates]] table.");

    private double[] ByArea(ByGroup terms, string key)
    {
        if (terms.Table.Count == 0)
        {
            return [.. Enumerable.Repeat(terms.Uniform ?? 0, roster.Count)];
        }

        return [.. Areas(key).Select(area => terms.Of(area) ?? 0)];
    }

    private IReadOnlyList<string> Areas(string key) =>
        roster.Labels.TryGetValue(settings.Area, out IReadOnlyList<string>? names) ? names
        : roster.Traits.TryGetValue(settings.Area, out IReadOnlyList<double>? numbers)
            ? [.. numbers.Select(number => number.ToString(CultureInfo.InvariantCulture))]
        : throw new InputException(
            key, $"The people have no column '{settings.Area}' to give their areas. Add one, or name another in 'area'.");
}
