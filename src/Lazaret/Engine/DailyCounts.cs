namespace Lazaret.Experiments;

/// <summary>The state at the end of one day. The first six counts sum to the population.</summary>
public readonly record struct DailyCounts
{
    /// <summary>People who are not infected and have no immunity from infection.</summary>
    public int Susceptible { get; init; }

    /// <summary>People infected but not yet infectious.</summary>
    public int Exposed { get; init; }

    /// <summary>Infectious people outside hospital, with or without symptoms.</summary>
    public int Infectious { get; init; }

    /// <summary>People in hospital.</summary>
    public int Hospitalized { get; init; }

    /// <summary>People immune from infection.</summary>
    public int Recovered { get; init; }

    /// <summary>Deaths so far.</summary>
    public int Dead { get; init; }

    /// <summary>People in isolation or quarantine.</summary>
    public int Isolated { get; init; }

    /// <summary>Infections so far, seeds and reinfections included.</summary>
    public int CumulativeInfected { get; init; }

    /// <summary>Cases found by a positive test so far.</summary>
    public int CumulativePositive { get; init; }

    /// <summary>Those of the infectious who have symptoms.</summary>
    public int Symptomatic { get; init; }

    /// <summary>Those in hospital who need intensive care.</summary>
    public int IntensiveCare { get; init; }

    /// <summary>Admissions so far.</summary>
    public int CumulativeHospitalized { get; init; }

    /// <summary>Doses of vaccine so far.</summary>
    public int CumulativeDoses { get; init; }
}
