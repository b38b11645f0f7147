namespace Lazaret.Risk.Sampling;

/// <summary>What a person's age says of them.</summary>
/// <param name="Susceptibility">The factor on their hazard of infection. It is above zero.</param>
/// <param name="AsymptomaticShare">The chance that an infection of theirs never shows symptoms.</param>
/// <param name="RecordedShare">The chance that one with symptoms ends in an admission or a death.</param>
internal readonly record struct Host(float Susceptibility, float AsymptomaticShare, float RecordedShare);

/// <summary>The chances of a person's states when the window begins. The rest is that of being susceptible.</summary>
internal readonly record struct StartChances(double Latent, double Infectious, double Removed);

/// <summary>The numbers that are held fixed. Each that is null is learnt.</summary>
internal sealed record KnownParameters
{
    /// <summary>β, the hazard for each unit of dose from a case of average infectiousness.</summary>
    public double? Rate { get; init; }

    /// <summary>The daily chance of infection from no recorded contact.</summary>
    public double? BackgroundPerDay { get; init; }

    /// <summary>The share of cases with symptoms who come forward for a test.</summary>
    public double? ForwardShare { get; init; }

    /// <summary>Everyone's chances when the window begins. If learnt, the outbreak is taken to be steady then.</summary>
    public StartChances? Start { get; init; }
}

/// <summary>All that the sampler is told of one window of days. Immutable.</summary>
/// <param name="Contacts">Who met whom.</param>
/// <param name="Findings">What was observed.</param>
/// <param name="Disease">How infections run.</param>
/// <param name="Hosts">Each person's traits.</param>
internal sealed record SamplingProblem(ContactDays Contacts, Findings Findings, NaturalHistory Disease, Host[] Hosts)
{
    public KnownParameters Known { get; init; } = new();

    /// <summary>Each person's own chances when the window begins, if earlier days have been summed up.</summary>
    public StartChances[]? Starts { get; init; }

    /// <summary>Each person's dose from people who are not scored, by <see cref="ContactDays.Cell"/>. Empty if none.</summary>
    public float[] OutsideDose { get; init; } = [];

    /// <summary>
    /// How far the moment of scoring lies from the last day's state towards the next day's. It is half a day where
    /// samples are taken by day, and 0 where they are taken at that very moment.
    /// </summary>
    public double LeadDays { get; init; } = 0.5;

    /// <summary>Whether to find out who infected whom.</summary>
    public bool TracesSources { get; init; }

    public int People => Contacts.People;

    public int Days => Contacts.Days;
}
