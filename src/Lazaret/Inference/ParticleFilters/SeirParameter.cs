namespace Lazaret.Inference.ParticleFilters;

/// <summary>A positive parameter of the compartment model, fixed or estimated.</summary>
/// <param name="Name">Its name in options and results.</param>
/// <param name="Meaning">What it is, in words.</param>
/// <param name="Least">The least value that a search can reach.</param>
/// <param name="Most">The greatest. If it is below 1, the parameter is a share and is searched on the logit scale.</param>
internal sealed record SeirParameter(string Name, string Meaning, double Least, double Most)
{
    public static SeirParameter Beta { get; } = new("beta", "transmission rate per day", 1e-4, 1e3) { Starts = (0.1, 3) };

    public static SeirParameter Sigma { get; } =
        new("sigma", "rate of becoming infectious, per day", 1e-3, 100) { Fixed = 0.26, Starts = (0.1, 1) };

    public static SeirParameter Gamma { get; } =
        new("gamma", "rate of removal, per day", 1e-3, 100) { Fixed = 0.6, Starts = (0.1, 1) };

    public static SeirParameter Rho { get; } =
        new("rho", "share of cases reported", 1e-5, 0.9999) { Fixed = 1, Starts = (0.05, 0.95) };

    public static SeirParameter Size { get; } =
        new("size", "size of the negative binomial", 0.01, 1e4) { Fixed = 10, Starts = (1, 30) };

    /// <summary>Its value, or null if it is estimated.</summary>
    public double? Fixed { get; init; }

    /// <summary>
    /// The range over which searches start evenly. If null, they start evenly in the logarithm over a wide one.
    /// </summary>
    public (double Low, double High)? Starts { get; init; }

    public bool IsShare => Most < 1;

    /// <summary>A coefficient of the rate per contact. At its greatest, transmission is certain.</summary>
    public static SeirParameter Coefficient(string name, string meaning) => new(name, meaning, 1e-5, 20);

    /// <summary>A value's place on the scale of the search.</summary>
    public double ToSearch(double value)
    {
        value = Math.Clamp(value, Least, Most);
        return Math.Log(IsShare ? value / (1 - value) : value);
    }

    public double FromSearch(double place) => IsShare ? 1 / (1 + Math.Exp(-place)) : Math.Exp(place);

    /// <summary>The starting value at a quantile.</summary>
    public double StartAt(double quantile) =>
        Fixed ?? (Starts is (double low, double high) ? low + (quantile * (high - low)) : 0.003 * Math.Pow(1000, quantile));
}
