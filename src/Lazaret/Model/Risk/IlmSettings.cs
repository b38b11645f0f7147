using Lazaret.Settings;

namespace Lazaret.Risk.Ilm;

/// <summary>The weight κ of one day's contact between two people.</summary>
public enum InfectionKernel
{
    /// <summary>The contact's expected number of exposures, at the transmission rate that the other estimators assume.</summary>
    Hazard,

    /// <summary>The hours spent together.</summary>
    Duration,

    /// <summary>One for a contact that is long and close enough, otherwise zero (Colubri et al., eq. 8).</summary>
    CloseContact,
}

/// <summary>How the chance of infection from contacts, and the person's symptoms, make a score.</summary>
public enum IlmForm
{
    /// <summary>Symptoms multiply its odds, so that the score stays from 0 to 1.</summary>
    Odds,

    /// <summary>They multiply the chance itself (Colubri et al., eq. 14), and a score above 1 is cut to 1.</summary>
    Paper,

    /// <summary>
    /// As in the simulator of Colubri et al.: like <see cref="Paper"/>, but only infection on the latest day counts, and
    /// the reference prevalence rises with the share of known cases.
    /// </summary>
    LatestDay,
}

/// <summary>
/// The individual-level model of Colubri et al. (2020). A person is infected on a day with chance
/// 1 − exp(−susceptibility × Σ transmissibility × κ − sparks), summed over contacts who are known to be infectious.
/// </summary>
public sealed record IlmSettings : IHasPresets, IChecked
{
    /// <summary>The key of the constant term in a table of coefficients.</summary>
    internal const string Base = "base";

    /// <summary>The covariate that is 1 while an infectious person has symptoms.</summary>
    internal const string Symptomatic = "symptomatic";

    /// <summary>a₀ as one number, or a table with a₀ as <c>base</c> and a coefficient for each covariate.</summary>
    [Within(-1e6, 1e6)]
    public ByGroup Susceptibility { get; init; } = 1;

    /// <summary>b₀ and the coefficients, likewise. The covariate <c>symptomatic</c> is 1 while the person has symptoms.</summary>
    [Within(-1e6, 1e6)]
    public ByGroup Transmissibility { get; init; } = 1;

    /// <summary>ε, the daily rate of infections that no known contact explains: one number, or a table by area.</summary>
    [Within(0, 100)]
    public ByGroup SparksPerDay { get; init; } = 0;

    /// <summary>The column of the people file, or the covariate, that holds each person's area.</summary>
    public string Area { get; init; } = "area";

    /// <summary>A term added to susceptibility, by area.</summary>
    [Within(-1e6, 1e6)]
    public ByGroup AreaSusceptibility { get; init; } = 0;

    /// <summary>A term added to transmissibility, by area.</summary>
    [Within(-1e6, 1e6)]
    public ByGroup AreaTransmissibility { get; init; } = 0;

    /// <summary>How a day's contact is weighted.</summary>
    public InfectionKernel Kernel { get; init; }

    /// <summary>The least minutes together in a day that make a close contact.</summary>
    [Within(0, 1440)]
    public double CloseMinutes { get; init; } = 15;

    /// <summary>The greatest distance of a close contact, in metres. A contact without a distance counts as close.</summary>
    [Within(0, 1000)]
    public double CloseMeters { get; init; } = 2;

    /// <summary>d, the days before the latest one in which an infection counts towards the score.</summary>
    [Within(0, 365)]
    public int WindowDays { get; init; } = 14;

    /// <summary>Days before a case's positive sample from which they count as infectious. The default is an assumption.</summary>
    [Within(0, 365)]
    public int InfectiousDaysBefore { get; init; } = 5;

    /// <summary>Days after that sample until which they do. The default is an assumption.</summary>
    [Within(0, 365)]
    public int InfectiousDaysAfter { get; init; } = 10;

    /// <summary>How contacts and symptoms make the score.</summary>
    public IlmForm Form { get; init; }

    /// <summary>P(I), the prevalence against which the symptom model is read. The default is the authors' floor.</summary>
    [Within(1e-6, 0.999)]
    public double ReferencePrevalence { get; init; } = 0.2;

    /// <summary>What symptoms say about infection, and how often simulated people report them.</summary>
    public SymptomModel Symptoms { get; init; } = new();

    IReadOnlyDictionary<string, object> IHasPresets.Presets => new Dictionary<string, object>
    {
        // The paper's kernel and score with its second set of parameters, less the covariate that needs a people file.
        ["colubri-2020"] = new IlmSettings
        {
            Susceptibility = 0.5,
            Transmissibility = new ByGroup((Base, 0.5), (Symptomatic, 0.8)),
            Kernel = InfectionKernel.CloseContact,
            Form = IlmForm.Paper,
        },
    };

    void IChecked.Check(Scenario scenario)
    {
        RequireBase(Susceptibility, "susceptibility");
        RequireBase(Transmissibility, "transmissibility");
    }

    /// <summary>κ for one day's contact. NaN stands for a distance that is not known.</summary>
    internal double WeightOf(double hours, double hazard, double meters) => Kernel switch
    {
        InfectionKernel.Hazard => hazard,
        InfectionKernel.Duration => hours,

        // Hours in single precision can fall a hair short of a whole number of minutes.
        _ => hours * 60 * (1 + 1e-6) >= CloseMinutes && !(meters > CloseMeters) ? 1 : 0,
    };

    private static void RequireBase(ByGroup terms, string key) => SettingsCheck.Require(
        terms.Uniform >= 0 || terms.Table.ContainsKey(Base),
        key,
        $"The constant term is missing or negative. Give a number from 0, or a table such as {{ {Base} = 0.5, "
        + $"{Symptomatic} = 0.8 }}.");
}
