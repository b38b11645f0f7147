using Lazaret.Diseases;
using Lazaret.Randomness;

namespace Lazaret.Epidemics;

/// <summary>Where an infection happened, when it is not the number of a site.</summary>
internal static class Place
{
    public const int Household = -1;
    public const int Imported = -2;
    public const int Seed = -3;

    /// <summary>Over an edge of the contact network.</summary>
    public const int Network = -4;
}

/// <summary>A moment at which one person may infect another.</summary>
/// <param name="Time">Hours since the start.</param>
/// <param name="Person">Who is exposed.</param>
/// <param name="Infector">The infectious case, or <see cref="Case.None"/> from outside.</param>
/// <param name="Place">A site, or a value of <see cref="Epidemics.Place"/>.</param>
/// <param name="Detail">The contact layer's own note. From outside, the variant.</param>
/// <param name="Key">
/// The key of the draws that thin it. The epidemic uses its own <see cref="RandomKey.Uniform"/>, so layers derive
/// theirs.
/// </param>
internal record struct Exposure(double Time, int Person, int Infector, int Place, int Detail, RandomKey Key)
{
    /// <summary>When the infector's visit began, which tells one visit from another. Set when a site confirms it.</summary>
    public double VisitStart { get; set; }
}

/// <summary>One infection of one person. Cases are numbered in the order of their exposure.</summary>
internal struct Case
{
    public const int None = -1;

    public Course Course;

    /// <summary>When immunity from this infection is lost.</summary>
    public double ImmuneUntil;

    /// <summary>At a site, when the infector's visit began.</summary>
    public double VisitStart;

    /// <summary>
    /// The product of every factor on infectiousness that is fixed for the whole infection. Zero for seeds that infect
    /// nobody.
    /// </summary>
    public double Strength;

    public int Person;

    /// <summary>The case that caused this one.</summary>
    public int Infector;

    /// <summary>A site, or a value of <see cref="Epidemics.Place"/>.</summary>
    public int Place;

    /// <summary>The same person's previous case.</summary>
    public int Earlier;

    /// <summary>The last day whose exposures were not proposed, because the person was confined.</summary>
    public int PassedOverDay;

    public byte Variant;

    /// <summary>Whether a test has found it.</summary>
    public bool Confirmed;
}
