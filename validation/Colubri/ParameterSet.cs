namespace Lazaret.Validation.Colubri;

/// <summary>The terms of eq. 9: a₀ + a₁ if frail, times b₀ + b₁ if symptomatic.</summary>
internal sealed record Coefficients(double A0, double A1, double B0, double B1)
{
    /// <summary>c00, c01, c10 and c11 of eq. 29.</summary>
    public double[] Products => [A0 * B0, A0 * B1, A1 * B0, A1 * B1];
}

/// <summary>One of the paper's three sets.</summary>
/// <param name="Number">From 1 to 3.</param>
/// <param name="Truth">What was simulated.</param>
/// <param name="Scored">What the authors' released runs scored with.</param>
/// <param name="Threshold">The score above which those runs quarantine.</param>
/// <param name="LastScoredDay">The last day of the run behind Table 3.</param>
internal sealed record ParameterSet(int Number, Coefficients Truth, Coefficients Scored, double Threshold, int LastScoredDay)
{
    public const int People = 9205;

    public static ParameterSet[] All { get; } =
    [
        new(1, new(0.2, 2, 0.2, 2), new(0.3, 2.3, 0.18, 2), 0.18, 27),
        new(2, new(0.5, 1.5, 0.5, 0.8), new(0.4, 1.3, 0.65, 0.43), 0.12, 28),
        new(3, new(1, 2, 1, 1), new(1.3, 3.1, 0.7, 1.1), 0.32, 24),
    ];

    public string Name => $"Set {Number}";

    /// <summary>The authors' contacts with their outcomes.</summary>
    public string OutcomesFile => StudyContext.Shared($"data/ilm/set{Number}_rerun_outcomes.csv");
}
