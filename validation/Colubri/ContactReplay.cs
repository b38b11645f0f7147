using Lazaret.Epidemics;
using Lazaret.Randomness;
using Lazaret.Risk;
using Lazaret.Risk.Ilm;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Validation.Colubri;

/// <summary>Scores the authors' own contacts, with one of the estimator's days for each of their six-hour steps.</summary>
internal sealed class ContactReplay(ParameterSet set)
{
    private const int WindowSteps = 56;

    // The mean of their population. The files give neither age nor sex.
    private const float Age = 34;

    private readonly ILookup<int, Contact> byStep = Row.AllOf(TableBuilder.Read(set.OutcomesFile))
        .Where(row => row["day"] <= set.LastScoredDay)
        .ToLookup(
            row => (int)row["step"],
            row => new Contact(
                (int)row["susceptible_id"], row["x"], (int)row["infectious_id"], row["y"] == 1, row["infected"] == 1));

    /// <summary>The scores of those who had a contact in a step. Each number draws sexes and reported symptoms anew.</summary>
    public ScoreLevels Score(IlmForm form, int number)
    {
        RandomKey key = RandomKey.FromSeed(number).With("replay");
        var settings = new IlmSettings
        {
            Susceptibility = new ByGroup((IlmSettings.Base, set.Scored.A0), ("frail", set.Scored.A1)),
            Transmissibility = new ByGroup((IlmSettings.Base, set.Scored.B0), (IlmSettings.Symptomatic, set.Scored.B1)),
            Kernel = InfectionKernel.CloseContact,
            Form = form,
            WindowDays = WindowSteps - 1,
            InfectiousDaysAfter = 365,
        };
        var estimator = new IlmEstimator(RosterOf(key), settings);
        var tally = new ScoreTally();
        float[] risk = new float[ParameterSet.People];
        for (int step = 0; step <= byStep.Max(contacts => contacts.Key); step++)
        {
            double now = Clock.StartOf(step);
            Contact[] contacts = [.. byStep[step]];
            IEnumerable<int> cases = byStep[step - 1].Where(contact => contact.Infected).Select(contact => contact.Target)
                .Concat(contacts.Select(contact => contact.Source));
            Observation[] seen =
            [
                .. cases.Select(person => new Observation(person, now, ObservationKind.Test, true)),
                .. contacts.Select(met => new Observation(met.Source, now, ObservationKind.Symptoms, met.SourceIsIll)),
                .. contacts.Select(contact => Observation.Report(
                    contact.Target, now, settings.Symptoms.Draw(key, contact.Target, step, false), settings.Symptoms)),
            ];
            Meeting[] meetings = [.. contacts.Select(contact => new Meeting(contact.Target, contact.Source, 1, 1, 1))];
            estimator.Advance(new DailyEvidence(step, meetings, seen));
            estimator.Score(risk);
            foreach (IGrouping<int, Contact> own in contacts.GroupBy(contact => contact.Target))
            {
                tally.Add(risk[own.Key], own.Any(contact => contact.Infected));
            }
        }

        return tally.Levels;
    }

    private Roster RosterOf(RandomKey key)
    {
        double[] frail = new double[ParameterSet.People];
        foreach (Contact contact in byStep.SelectMany(contacts => contacts))
        {
            frail[contact.Target] = contact.Frail;
        }

        return new Roster(frail.Length)
        {
            Ages = [.. frail.Select(_ => Age)],
            Sexes = [.. frail.Select((_, person) => key.With(~person).Uniform < 0.5 ? Sex.Female : Sex.Male)],
            Traits = new Dictionary<string, IReadOnlyList<double>> { ["frail"] = frail },
        };
    }

    private sealed record Contact(int Target, double Frail, int Source, bool SourceIsIll, bool Infected);
}
