using Lazaret.Settings;

namespace Lazaret.Risk.Ensemble;

/// <summary>How the master equations approximate the joint state of two neighbours.</summary>
public enum Closure
{
    /// <summary>As independent, which the runs of Schneider et al. used.</summary>
    MeanField,

    /// <summary>Corrected by their correlation across the ensemble (the paper's eq. 4).</summary>
    Ensemble,
}

/// <summary>How an observation changes the members' spread about their mean.</summary>
public enum Adjustment
{
    /// <summary>It narrows what was observed, and the rest by their correlation with that.</summary>
    Symmetric,

    /// <summary>It removes the spread along the widest direction, as in the runs of Schneider et al.</summary>
    Rotating,
}

/// <summary>
/// The ensemble adjustment Kalman filter of Schneider et al. The preset <c>schneider-2022</c> is the filter as they ran it.
/// </summary>
public sealed record EnsembleSettings : IHasPresets
{
    /// <summary>M, the members of the ensemble. Each costs 70 bytes a person.</summary>
    [Within(4, 1000)]
    public int Members { get; init; } = 100;

    /// <summary>The closure of the master equations.</summary>
    public Closure Closure { get; init; }

    /// <summary>The form of the update.</summary>
    public Adjustment Adjustment { get; init; }

    /// <summary>
    /// Count a midnight's results and records in that midnight's risks, and take patients and the dead for certain. If
    /// false, as in the paper's runs, they count from the next day, and of the records only being in hospital does.
    /// </summary>
    public bool SameDay { get; init; } = true;

    /// <summary>
    /// δ × M for tests: the share of the covariance's range of eigenvalues that is added to each, times the members.
    /// </summary>
    [Within(0, 1000)]
    public double TestRegularization { get; init; } = 5;

    /// <summary>δ × M for sensors, admissions and deaths.</summary>
    [Within(0, 1000)]
    public double RecordRegularization { get; init; } = 1;

    /// <summary>a, the factor on the spread of the chance of being infectious after a test or sensor reading.</summary>
    [Within(1, 10)]
    public double Inflation { get; init; } = 3;

    /// <summary>
    /// The same after the pass for admissions and deaths, which visits everybody. The paper's text says 3 and its runs
    /// used 2. With the symmetric adjustment, more than 1 inflates every risk.
    /// </summary>
    [Within(1, 10)]
    public double RecordInflation { get; init; } = 1;

    /// <summary>Days at the start without that pass, which let the members' first, very uneven risks even out.</summary>
    [Within(0, 365)]
    public int SpinUpDays { get; init; }

    /// <summary>b, the noise added with inflation, as a share of the mean.</summary>
    [Within(0, 1)]
    public double InflationNoise { get; init; } = 0.1;

    /// <summary>
    /// Take a test's predictive value as exact. If false, its variance is its error rate, as in the paper's text.
    /// </summary>
    public bool ExactObservations { get; init; } = true;

    /// <summary>Assimilate negative temperature readings and symptom reports too, as the paper's runs did.</summary>
    public bool NegativeReadings { get; init; }

    /// <summary>Update each person's periods and transmission rate from the observations.</summary>
    public bool LearnParameters { get; init; } = true;

    /// <summary>
    /// Drive each member by its own transmission rates, as in the paper's text, and not by the ensemble's means.
    /// </summary>
    public bool MemberRates { get; init; }

    /// <summary>
    /// Rescale each member's six probabilities to a sum of 1 after every update. The paper only observes that sum,
    /// which regularisation makes too weak.
    /// </summary>
    public bool Renormalize { get; init; } = true;

    IReadOnlyDictionary<string, object> IHasPresets.Presets => new Dictionary<string, object>
    {
        ["schneider-2022"] = new EnsembleSettings
        {
            Adjustment = Adjustment.Rotating,
            SameDay = false,
            RecordInflation = 2,
            SpinUpDays = 8,
            NegativeReadings = true,
            Renormalize = false,
        },
    };
}
