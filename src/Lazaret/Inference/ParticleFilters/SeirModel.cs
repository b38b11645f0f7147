using Lazaret.Inference.Likelihood;

namespace Lazaret.Inference.ParticleFilters;

/// <summary>What the reported counts are counts of.</summary>
public enum Counted
{
    /// <summary>People who became infectious in the period (Colubri et al., eq. 22).</summary>
    Onsets,

    /// <summary>People who are infectious at its end, as in the authors' code.</summary>
    Infectious,

    /// <summary>People who were removed in the period.</summary>
    Removals,
}

/// <summary>How a reported count varies around ρ times the true one.</summary>
public enum ReportingNoise
{
    /// <summary>Overdispersed, by the parameter <c>size</c>.</summary>
    NegativeBinomial,

    /// <summary>Each case is reported independently.</summary>
    Binomial,
}

/// <summary>
/// The count reported for the days from <paramref name="FirstDay"/> to <paramref name="LastDay"/>. Day 1 is the first
/// simulated.
/// </summary>
internal readonly record struct CaseCount(int FirstDay, int LastDay, int Count);

/// <summary>
/// The chain-binomial SEIR model of Colubri et al. (eqs. 17 and 18) with the counts that it is to explain. Its
/// parameters are those of transmission, followed by σ, γ, ρ and the size of the negative binomial.
/// </summary>
internal sealed record SeirModel
{
    /// <summary>The counts, in order and not overlapping. Days that none covers are simulated but not observed.</summary>
    public required IReadOnlyList<CaseCount> Counts { get; init; }

    public required int Population { get; init; }

    /// <summary>People exposed at the start.</summary>
    public int Exposed { get; init; }

    public int Infectious { get; init; }

    public int Immune { get; init; }

    public int StepsPerDay { get; init; } = 1;

    /// <summary>Whether the infected pass through a latent stage. Without it, the model is SIR.</summary>
    public bool Latent { get; init; } = true;

    public Counted Counted { get; init; }

    public ReportingNoise Reporting { get; init; }

    /// <summary>The contacts that give β(t), or null if β is one parameter.</summary>
    public ContactSample? Sample { get; init; }

    public RateForm Form { get; init; } = RateForm.Free;

    public required IReadOnlyList<SeirParameter> Parameters { get; init; }

    /// <summary>The number of parameters of transmission.</summary>
    public int Coefficients => Parameters.Count - 4;

    public int Sigma => Coefficients;

    public int Gamma => Coefficients + 1;

    public int Rho => Coefficients + 2;

    public int Size => Coefficients + 3;

    /// <summary>The positions of the parameters that are estimated.</summary>
    public int[] Estimated => [.. Enumerable.Range(0, Parameters.Count).Where(i => Parameters[i].Fixed is null)];

    /// <summary>The parameters of the free form, with the defaults of their kinds.</summary>
    public static SeirParameter[] ParametersFor(ContactSample? sample)
    {
        IEnumerable<SeirParameter> rates = [SeirParameter.Beta];
        if (sample?.Design is { } design)
        {
            rates = Enumerable.Range(0, design.Terms)
                .Select(term => SeirParameter.Coefficient(design.NameOfTerm(term), design.MeaningOfTerm(term)));
        }

        return [.. rates, SeirParameter.Sigma, SeirParameter.Gamma, SeirParameter.Rho, SeirParameter.Size];
    }

    /// <summary>The same model with another form of rate, which has these parameters.</summary>
    public SeirModel InForm(RateForm form, IEnumerable<SeirParameter> coefficients) =>
        this with { Form = form, Parameters = [.. coefficients, .. Parameters.Skip(Coefficients)] };

    /// <summary>The same model with one parameter held at a value.</summary>
    public SeirModel Fixing(int parameter, double value) =>
        this with { Parameters = [.. Parameters.Select((other, i) => i == parameter ? other with { Fixed = value } : other)] };

    /// <summary>The positions of the parameters whose product is the coefficient of a term; none if it is zero.</summary>
    public int[] FactorsOf(int term)
    {
        CovariateDesign design = Sample!.Design;
        (int n, int m) = design.FactorsOf(term);
        return Form switch
        {
            RateForm.Free => [term],
            RateForm.None => term == 0 ? [0] : [],
            _ => [0, .. n > 0 ? [n] : Array.Empty<int>(), .. m > 0 ? [design.Susceptibility.Count + m] : Array.Empty<int>()],
        };
    }

    /// <summary>The mean chance that a contact of the sample transmits, over the days of the counts.</summary>
    public double MeanChance(double[] values)
    {
        double Product(int[] factors) => factors.Length == 0 ? 0 : factors.Aggregate(1.0, (product, i) => product * values[i]);
        double[] ofTerms = [.. Enumerable.Range(0, Sample!.Design.Terms).Select(FactorsOf).Select(Product)];
        return Sample.MeanChance(ofTerms, Counts[^1].LastDay);
    }
}
