using Lazaret.Risk.Ilm;

namespace Lazaret.Risk;

/// <summary>One result or record of one person.</summary>
/// <param name="Person">A position in the <see cref="Roster"/>.</param>
/// <param name="TimeHours">When the sample was taken or the event happened, in hours since day 0 began.</param>
/// <param name="Kind">What was observed.</param>
/// <param name="Positive">The result, right or wrong.</param>
/// <param name="Sensitivity">The chance of a positive result in someone who has what it looks for.</param>
/// <param name="Specificity">The chance of a negative result in anyone else.</param>
/// <param name="Symptoms">The symptoms that a report names. A positive report may name none.</param>
internal readonly record struct Observation(
    int Person,
    double TimeHours,
    ObservationKind Kind,
    bool Positive,
    float Sensitivity = 1,
    float Specificity = 1,
    SymptomSet Symptoms = SymptomSet.None)
{
    /// <summary>The day that it belongs to. A midnight belongs to the day that it ends.</summary>
    public int Day => Math.Max(0, (int)Math.Ceiling(TimeHours / 24) - 1);

    /// <summary>The nearest midnight, by the number of the day that it begins.</summary>
    public int Midnight => (int)Math.Floor((TimeHours / 24) + 0.5);

    /// <summary>Whether it makes someone a known case: a positive test for the pathogen, or an admission.</summary>
    public bool ConfirmsCase => Positive && Kind is ObservationKind.Test or ObservationKind.Antigen or ObservationKind.Hospital;

    /// <summary>
    /// The error rates where none are given. Those of serology and temperature, and a test's sensitivity, are as in
    /// Schneider et al.; the rest are assumptions.
    /// </summary>
    public static (float Sensitivity, float Specificity) UsualAccuracy(ObservationKind kind) => kind switch
    {
        ObservationKind.Test => (0.88f, 0.999f),
        ObservationKind.Antigen => (0.7f, 0.995f),
        ObservationKind.Serology => (0.9f, 0.95f),
        ObservationKind.Temperature => (0.2f, 0.98f),
        ObservationKind.Symptoms => (0.6f, 0.95f),
        _ => (1, 1),
    };

    /// <summary>A report of exactly these symptoms, with the error rates that give this combination its likelihood.</summary>
    public static Observation Report(int person, double timeHours, SymptomSet named, SymptomModel model)
    {
        double ifIll = 1;
        double otherwise = 1;
        for (int bit = 0; bit < SymptomModel.Names.Length; bit++)
        {
            Symptom symptom = model.Numbered(bit);
            bool has = (((int)named >> bit) & 1) == 1;
            ifIll *= has ? symptom.IfSymptomatic : 1 - symptom.IfSymptomatic;
            otherwise *= has ? symptom.Otherwise : 1 - symptom.Otherwise;
        }

        return named == SymptomSet.None
            ? new Observation(person, timeHours, ObservationKind.Symptoms, false, (float)(1 - ifIll), (float)otherwise)
            : new Observation(person, timeHours, ObservationKind.Symptoms, true, (float)ifIll, (float)(1 - otherwise), named);
    }
}
