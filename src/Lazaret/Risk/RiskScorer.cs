using Lazaret.Diseases;
using Lazaret.Mobility;
using Lazaret.NetworkWorld;
using Lazaret.Risk.Records;
using Lazaret.Settings;

namespace Lazaret.Risk;

/// <summary>
/// Scores people from contacts and observations held in memory, as <c>lazaret risk</c> does from files. Immutable and
/// thread-safe.
/// </summary>
public sealed record RiskScorer
{
    private const double SecondsPerHour = 3600, LastHour = 24.0 * Scenario.MostDays;

    private readonly double? givenTransmissionPerDay;

    /// <summary>The estimator. Sampling by default.</summary>
    public RiskMethod Method { get; init; } = RiskMethod.Sampling;

    /// <summary>The estimators' settings. Those that act on a simulation, such as isolation, have no effect here.</summary>
    public RiskSettings Settings { get; init; } = new();

    /// <summary>The course of disease. If null, a loose one for sampling, and else the network world's COVID-19.</summary>
    public Disease? Disease { get; init; }

    /// <summary>
    /// β, infections per day of contact between an infectious and a susceptible person. Unless it is set, sampling learns
    /// it, and the other methods use the network world's.
    /// </summary>
    public double TransmissionPerDay
    {
        get => givenTransmissionPerDay ?? new NetworkSettings().TransmissionPerDay;
        init => givenTransmissionPerDay = value;
    }

    /// <summary>The seed of sampling and of the ensemble filter. The other methods draw nothing.</summary>
    public long Seed { get; init; } = new Scenario().Seed;

    /// <summary>Each person's risk of being infectious outside hospital, at the midnight that ends the evidence.</summary>
    /// <param name="contacts">The people and their contacts, in the first 3,660 days from the log's origin.</param>
    /// <param name="observations">What is known of those people, in any order.</param>
    /// <param name="traits">
    /// Numbers by name, one for each person and NaN where unknown: <c>age</c> in years, and the covariates of <c>ilm</c>.
    /// </param>
    /// <param name="cancellation">Interrupts the work.</param>
    /// <returns>A number from 0 to 1 for each of <see cref="ContactLog.People"/>, in that order.</returns>
    /// <exception cref="InputException">A setting or a record is out of range.</exception>
    public IReadOnlyList<double> Score(
        ContactLog contacts, IEnumerable<RecordedObservation> observations,
        IReadOnlyDictionary<string, IReadOnlyList<double>>? traits = null, CancellationToken cancellation = default)
    {
        var network = new NetworkSettings { TransmissionPerDay = TransmissionPerDay };
        var scenario = new Scenario { Model = Model.Network, Network = network, Disease = Disease, Risk = Settings, Seed = Seed };
        SettingsCheck.Check(scenario);
        var parallelism = new ParallelOptions { CancellationToken = cancellation };
        Roster roster = RosterOf(contacts.People.Count, traits ?? new Dictionary<string, IReadOnlyList<double>>());
        RecordedEvidence evidence = EvidenceOf(contacts, [.. observations], parallelism);
        var plan = new AssessmentPlan(Method, scenario) { IsRateGiven = givenTransmissionPerDay is not null };
        var assessment = new Assessment(evidence, roster, plan, parallelism);
        return Array.ConvertAll(assessment.Risk, risk => (double)risk);
    }

    private static Roster RosterOf(int people, IReadOnlyDictionary<string, IReadOnlyList<double>> traits)
    {
        foreach ((string name, IReadOnlyList<double> values) in traits)
        {
            SettingsCheck.Require(
                values.Count == people, $"traits.{name}",
                $"There are {values.Count} values. Give one for each of {people} people.");
        }

        return new Roster(people) { Traits = traits, Ages = [.. traits.GetValueOrDefault("age", []).Select(age => (float)age)] };
    }

    private static RecordedEvidence EvidenceOf(ContactLog log, RecordedObservation[] observations, ParallelOptions parallelism)
    {
        double first = double.PositiveInfinity;
        double last = double.NegativeInfinity;
        void Reach(string list, int position, int person, double from, double to)
        {
            if ((uint)person >= log.People.Count || !(from >= 0 && from <= to && to <= LastHour))
            {
                throw new InputException(
                    $"{list}[{position}]",
                    $"Give people from 0 to {log.People.Count - 1}, and hours from 0 to {LastHour:N0} in their order.");
            }

            first = Math.Min(first, from);
            last = Math.Max(last, to);
        }

        var diary = new ContactDiary();
        for (int i = 0; i < log.Contacts.Length; i++)
        {
            (int a, int b, double start, double end) = log.Contacts.Span[i];
            Reach("contacts", i, a, start, end);
            Reach("contacts", i, b, start, end);
            double factor = log.Contacts.Span[i].Factor;
            if (factor is not (>= 0 and <= RecordedContact.MostFactor))
            {
                throw new InputException($"contacts[{i}]", $"Give a factor from 0 to {RecordedContact.MostFactor:N0}.");
            }

            if (a != b)
            {
                diary.Add(a, b, start * SecondsPerHour, end * SecondsPerHour, float.NaN, (float)factor);
            }
        }

        foreach ((int i, RecordedObservation seen) in observations.Index())
        {
            Reach(nameof(observations), i, seen.Person, seen.TimeHours, seen.TimeHours);
            if (seen is not { Sensitivity: null or (>= 0 and <= 1), Specificity: null or (>= 0 and <= 1) })
            {
                throw new InputException($"{nameof(observations)}[{i}]", "Give a sensitivity and a specificity from 0 to 1.");
            }
        }

        SettingsCheck.Require(first <= last, "contacts", "There is no contact and no observation. Give at least one.");
        diary.Join(log.People.Count, parallelism);
        int origin = (int)(first / 24), lastDay = Math.Max(0, (int)Math.Ceiling(last / 24) - origin - 1);
        Observation Counted(RecordedObservation seen)
        {
            (float sensitivity, float specificity) = Observation.UsualAccuracy(seen.Kind);
            return new Observation(
                seen.Person,
                seen.TimeHours - (24.0 * origin),
                seen.Kind,
                seen.Positive,
                (float)(seen.Sensitivity ?? sensitivity),
                (float)(seen.Specificity ?? specificity));
        }

        Observation[] inOrder = [.. observations.Distinct().OrderBy(seen => seen.TimeHours).Select(Counted)];
        return new RecordedEvidence(log.People, new RecordClock(false, 0, origin), 0, lastDay, diary, inOrder);
    }
}
