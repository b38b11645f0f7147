using Lazaret.Inference.ParticleFilters;

namespace Lazaret.Workflows;

/// <summary>Case counts, the SEIR model to fit to them, and the effort to spend. What is null takes its default.</summary>
/// <param name="Cases">Cases by day, week or any other period.</param>
public sealed record FitCasesRequest(Input Cases) : JobRequest
{
    /// <summary>Which numbers to read.</summary>
    public CaseReading Reading { get; init; } = new();

    /// <summary>The first simulated day, as a date or a number; by default the first of the counts.</summary>
    public string? From { get; init; }

    /// <summary>The last day to fit.</summary>
    public string? To { get; init; }

    /// <summary>The number of people. It must be given.</summary>
    public int? Population { get; init; }

    /// <summary>People exposed at the start; 10 unless <see cref="Infectious"/> is given.</summary>
    public int? Exposed { get; init; }

    /// <summary>People infectious at the start.</summary>
    public int? Infectious { get; init; }

    /// <summary>People immune at the start.</summary>
    public int? Immune { get; init; }

    /// <summary>Binomial steps in a day.</summary>
    public int? StepsPerDay { get; init; }

    /// <summary>Whether to leave out the latent stage, which makes the model SIR.</summary>
    public bool NoLatent { get; init; }

    /// <summary>What is reported; onsets by default, or the infectious for a prevalence.</summary>
    public Counted? Observe { get; init; }

    /// <summary>The noise of reports; negative binomial by default.</summary>
    public ReportingNoise? Reporting { get; init; }

    /// <summary>Parameters to hold, each written as in <c>gamma=0.2</c>.</summary>
    public IReadOnlyList<string> Fix { get; init; } = [];

    /// <summary>Parameters to estimate, each written as in <c>rho</c> or, with a range to start in, <c>rho=0.1:0.9</c>.</summary>
    public IReadOnlyList<string> Estimate { get; init; } = [];

    /// <summary>The contacts of a sample of infectious people. Without them, beta is one parameter.</summary>
    public Input? Contacts { get; init; }

    /// <inheritdoc cref="FitContactsRequest.Susceptibility"/>
    public IReadOnlyList<string>? Susceptibility { get; init; }

    /// <inheritdoc cref="FitContactsRequest.Transmissibility"/>
    public IReadOnlyList<string>? Transmissibility { get; init; }

    /// <summary>Independent searches.</summary>
    public int Starts { get; init; } = SearchSettings.Usual.Starts;

    /// <summary>Particles in a filter.</summary>
    public int Particles { get; init; } = SearchSettings.Usual.Particles;

    /// <summary>Passes of each search.</summary>
    public int Iterations { get; init; } = SearchSettings.Usual.Iterations;

    /// <summary>Filters that score each result.</summary>
    public int Filters { get; init; } = SearchSettings.Usual.Filters;

    /// <summary>The random walk's step on the log scale; by default 0.05, and less for over 25 counts.</summary>
    public double? StepSd { get; init; }

    /// <summary>The share of the step left after 50 iterations.</summary>
    public double Cooling { get; init; } = SearchSettings.Usual.Cooling;

    /// <summary>Whether to skip the profile intervals.</summary>
    public bool NoProfiles { get; init; }

    /// <summary>The seed of all randomness.</summary>
    public long? Seed { get; init; }

    /// <summary>The threads to use; all cores by default. Results do not depend on it.</summary>
    public int? Threads { get; init; }
}
