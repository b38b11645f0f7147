namespace Lazaret.Risk;

/// <summary>What was observed.</summary>
public enum ObservationKind
{
    /// <summary>A laboratory test for the pathogen.</summary>
    Test,

    /// <summary>A rapid antigen test.</summary>
    Antigen,

    /// <summary>A test for past infection.</summary>
    Serology,

    /// <summary>A reading of body temperature, positive if raised.</summary>
    Temperature,

    /// <summary>A report of symptoms, or of having none.</summary>
    Symptoms,

    /// <summary>An admission with the disease if positive, a discharge if negative.</summary>
    Hospital,

    /// <summary>A death from the disease.</summary>
    Death,
}
