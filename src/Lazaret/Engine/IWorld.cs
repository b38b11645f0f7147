using Lazaret.Diseases;
using Lazaret.Policies;
using Lazaret.Regions;

namespace Lazaret.Epidemics;

/// <summary>
/// Who exists and who can meet whom, prepared for one scenario. Immutable and shared by all threads. Disease,
/// immunity, testing and counting are the same in every world and live in <see cref="Epidemic"/>.
/// </summary>
internal interface IWorld
{
    /// <summary>The place's name in reports.</summary>
    string Name { get; }

    Population People { get; }

    UserBase Users { get; }

    /// <summary>The disease, for its infectiousness and test curves.</summary>
    Disease Disease { get; }

    ICourseModel Courses { get; }

    /// <summary>Whether people in hospital can infect anybody.</summary>
    bool PatientsTransmit { get; }

    /// <summary>Whether tests find the exposed when the scenario does not say.</summary>
    bool TestsDetectExposed { get; }

    /// <summary>The meetings of one rollout. Cheap: it runs for every rollout, and once to check a scenario.</summary>
    ContactLayer CreateLayer(Epidemic epidemic);
}

/// <summary>All contact of two people on one day.</summary>
/// <param name="A">The person with the lower number.</param>
/// <param name="B">The other.</param>
/// <param name="Hours">Their time together.</param>
/// <param name="Hazard">The expected number of exposures if one were fully infectious and the other fully susceptible.</param>
internal readonly record struct PairContact(int A, int B, float Hours, float Hazard);

/// <summary>How people meet in one rollout. It hears of events after the measures and before any other policy.</summary>
internal abstract class ContactLayer : Policy
{
    /// <summary>
    /// Proposes, through <see cref="Epidemic.Propose"/>, a case's exposures from the contacts that begin today,
    /// at the base rate times <see cref="Infector.Ceiling"/>. Returns false if it proposed nothing because the
    /// person is confined all day; it is then asked again if they are released.
    /// </summary>
    public abstract bool Transmit(in Infector infector);

    /// <summary>
    /// Whether isolation stops all transmission, so that someone isolated until their recovery can be forgotten.
    /// </summary>
    public virtual bool IsolationIsComplete => false;

    /// <summary>
    /// Proposes whatever <see cref="Transmit"/> has held back to handle in bulk. Time moves on only after this.
    /// </summary>
    public virtual void Flush()
    {
    }

    /// <summary>A hint that <see cref="Confirm"/> may soon be asked about this exposure.</summary>
    public virtual void Anticipate(in Event exposure)
    {
    }

    /// <summary>
    /// Whether a proposed exposure still happens, now that its moment has come. It may add what it knows of the place.
    /// </summary>
    public abstract bool Confirm(ref Exposure exposure);

    /// <summary>Appends each pair that met on a finished day, once. Only the last two days can be asked for.</summary>
    public abstract void ContactsOn(int day, List<PairContact> contacts);
}
