using Lazaret.Randomness;

namespace Lazaret.Diseases;

/// <summary>The eight states of Lorch et al. (Table 1).</summary>
internal enum DiseaseState : byte
{
    Susceptible,
    Exposed,
    Asymptomatic,
    Presymptomatic,
    Symptomatic,
    Hospitalized,
    Recovered,
    Dead,
}

/// <summary>
/// One infection from exposure to its end, drawn whole when it begins. Times are hours since the scenario's start,
/// in this order, and <see cref="Never"/> for what does not happen.
/// </summary>
/// <param name="Exposure">When the person was infected.</param>
/// <param name="Infectious">When they become infectious.</param>
/// <param name="Symptoms">When symptoms begin.</param>
/// <param name="Admission">When they enter hospital.</param>
/// <param name="End">When they recover or die.</param>
/// <param name="Dies">Whether it ends in death.</param>
/// <param name="NeedsIntensiveCare">Whether their stay in hospital is in intensive care.</param>
internal readonly record struct Course(
    double Exposure, double Infectious, double Symptoms, double Admission, double End, bool Dies, bool NeedsIntensiveCare = false)
{
    public const double Never = double.PositiveInfinity;

    /// <summary>When the person stops being infectious in the community.</summary>
    public double LeavesCommunity => Admission < End ? Admission : End;

    /// <summary>The state at a time from the exposure on, before any waning.</summary>
    public DiseaseState StateAt(double time) =>
        time >= End ? (Dies ? DiseaseState.Dead : DiseaseState.Recovered)
        : time >= Admission ? DiseaseState.Hospitalized
        : time >= Symptoms ? DiseaseState.Symptomatic
        : time < Infectious ? DiseaseState.Exposed
        : Symptoms == Never ? DiseaseState.Asymptomatic : DiseaseState.Presymptomatic;
}

/// <summary>Draws courses of disease. Immutable.</summary>
internal interface ICourseModel
{
    /// <param name="random">The draws of this person's infection.</param>
    /// <param name="ageGroup">The person's age group.</param>
    /// <param name="exposure">When they were infected, in hours.</param>
    /// <param name="severity">A factor on the chances of admission and death, from variant and immunity.</param>
    Course Draw(ref RandomStream random, int ageGroup, double exposure, double severity);
}
