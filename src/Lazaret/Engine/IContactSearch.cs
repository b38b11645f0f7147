namespace Lazaret.Epidemics;

/// <summary>Someone whom tracing found.</summary>
/// <param name="Person">Who.</param>
/// <param name="Hours">Their contact time with the positive, summed over the window.</param>
/// <param name="Hazard">The exposures that they would expect from a fully infectious positive.</param>
internal readonly record struct TracedContact(int Person, double Hours, double Hazard)
{
    /// <summary>The empirical probability of exposure (Lorch et al. 2021, equation 11).</summary>
    public double ExposureProbability => 1 - Math.Exp(-Hazard);
}

/// <summary>Finds the people whom a positive met, as far as one way of tracing can see.</summary>
internal interface IContactSearch
{
    /// <summary>Fills <paramref name="contacts"/> with those of a positive in the window that ends now.</summary>
    void Find(int positive, List<TracedContact> contacts);
}
