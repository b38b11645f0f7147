using System.Runtime.InteropServices;
using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Policies;
using Lazaret.Randomness;
using Lazaret.Regions;

namespace Lazaret.Risk;

/// <summary>
/// The one door from a world to the estimators: it lets through what users and their devices could know, errors
/// included.
/// </summary>
internal sealed class EvidenceFeed(RolloutView rollout, RiskSettings settings) : Observer
{
    private readonly UserBase users = rollout.World.Users;
    private readonly RandomKey sensorKey = rollout.Key.With("sensors");
    private readonly RandomKey serologyKey = rollout.Key.With("serology");
    private readonly RandomKey symptomKey = rollout.Key.With("symptoms");
    private readonly List<Meeting> meetings = rollout.Workspace.List<Meeting>("meetings");
    private List<Observation> observations = [];

    // Lent to the estimators for a day. It grows to the rollout's busiest day.
    private Meeting[] amongUsers = [];

    /// <summary>The users with their covariates, an age drawn within their age group, and a sex drawn at random.</summary>
    public Roster Roster()
    {
        RandomKey key = RandomKey.FromSeed(rollout.Scenario.Seed).With("roster");
        IReadOnlyList<AgeGroup> groups = rollout.People.AgeGroups;
        int[] people = [.. Enumerable.Range(0, users.Count).Select(user => users[user])];
        float AgeOf(int person)
        {
            int group = rollout.People.AgeGroupOf(person), from = groups[group].FromAge;
            int end = group + 1 < groups.Count ? groups[group + 1].FromAge : Math.Max(from + 1, AgeGroup.UsualLifespan);
            return from + (int)((end - from) * key.With(person).Uniform);
        }

        return new Roster(users.Count)
        {
            Ages = [.. people.Select(AgeOf)],
            Sexes = [.. people.Select(person => key.With(~person).Uniform < 0.5 ? Sex.Female : Sex.Male)],
            Traits = rollout.Hosts.Covariates.ToDictionary(
                trait => trait.Name, IReadOnlyList<double> (trait) => [.. people.Select(person => trait.Values[person])]),
        };
    }

    public override void OnResult(in TestResult result)
    {
        float sensitivity = (float)(result.Assay?.Sensitivity ?? rollout.Scenario.Testing!.Sensitivity);
        float specificity = (float)(result.Assay?.Specificity ?? rollout.Scenario.Testing!.Specificity);
        Add(new Observation(result.Person, result.SampledAt, ObservationKind.Test, result.Positive, sensitivity, specificity));
        if (result.Reason == TestReason.Symptoms)
        {
            // They asked for the test because of their symptoms, which may have passed by the time of the sample.
            Add(new Observation(result.Person, result.SampledAt, ObservationKind.Symptoms, true, 1, 0.999f));
        }
    }

    public override void OnAdmission(int person) => Add(new Observation(person, rollout.Now, ObservationKind.Hospital, true));

    public override void OnDischarge(int person) => Add(new Observation(person, rollout.Now, ObservationKind.Hospital, false));

    public override void OnDeath(int person) => Add(new Observation(person, rollout.Now, ObservationKind.Death, true));

    /// <summary>What became known on the day that has just ended.</summary>
    public DailyEvidence Close(int day)
    {
        Screen(day);
        meetings.Clear();
        rollout.MeetingsOn(day, meetings, users);

        // A device notices a stranger's device, but learns nothing about its owner.
        float[] outside = users.Count < rollout.People.Count ? new float[users.Count] : [];
        amongUsers = amongUsers.Length >= meetings.Count ? amongUsers : new Meeting[meetings.Count + (meetings.Count / 8)];
        int kept = 0;
        foreach (ref readonly Meeting meeting in CollectionsMarshal.AsSpan(meetings))
        {
            int a = users.UserOf(meeting.A);
            int b = users.UserOf(meeting.B);
            if (a >= 0 && b >= 0)
            {
                amongUsers[kept++] = meeting with { A = a, B = b };
            }
            else if (a >= 0 || b >= 0)
            {
                outside[Math.Max(a, b)] += meeting.Hazard;
            }
        }

        if (settings.AverageOutsideContacts)
        {
            Average(outside, day);
        }

        var evidence = new DailyEvidence(day, amongUsers.AsMemory(0, kept), observations, outside);
        observations = [];
        return evidence;
    }

    // The platform knows whom it has isolated, and they meet fewer strangers.
    private void Average(float[] outside, int day)
    {
        double noon = Clock.StartOf(day) + (Clock.HoursPerDay / 2.0);
        bool IsIsolated(int user) => rollout.IsConfined(users[user], noon);
        foreach (IEnumerable<int> alike in Enumerable.Range(0, outside.Length).GroupBy(IsIsolated))
        {
            float mean = alike.Average(user => outside[user]);
            foreach (int user in alike)
            {
                outside[user] = mean;
            }
        }
    }

    private void Add(Observation seen)
    {
        if (users.UserOf(seen.Person) is >= 0 and int user)
        {
            observations.Add(seen with { Person = user });
        }
    }

    private void Screen(int day)
    {
        for (int user = 0; user < users.Count && settings is not { Sensors: null, Serology: null, SymptomReportShare: 0 }; user++)
        {
            int person = users[user];
            DiseaseState state = rollout.StateOf(person);
            if (state is DiseaseState.Hospitalized or DiseaseState.Dead)
            {
                continue;
            }

            void Read(ObservationKind kind, bool present, double sensitivity, double specificity, RandomKey key)
            {
                bool positive = key.Uniform < (present ? sensitivity : 1 - specificity);
                Add(new Observation(person, rollout.Now, kind, positive, (float)sensitivity, (float)specificity));
            }

            if (settings.Sensors is { } sensors && sensorKey.With(person).Uniform < sensors.Share)
            {
                RandomKey reading = sensorKey.With(person).With(day);
                Read(ObservationKind.Temperature, state.IsInfectious(), sensors.Sensitivity, sensors.Specificity, reading);
            }

            if (settings.Serology is { } serology && serologyKey.With(person).With(day) is var draw
                && draw.Uniform < serology.SharePerDay)
            {
                bool recovered = state == DiseaseState.Recovered;
                Read(ObservationKind.Serology, recovered, serology.Sensitivity, serology.Specificity, draw.With(0));
            }

            if (symptomKey.With(~person).Uniform < settings.SymptomReportShare)
            {
                Ilm.SymptomModel model = settings.Ilm.Symptoms;
                Ilm.SymptomSet named = model.Draw(symptomKey, person, day, state == DiseaseState.Symptomatic);
                Add(Observation.Report(person, rollout.Now, named, model));
            }
        }
    }
}

internal static class DiseaseStates
{
    /// <summary>Whether someone in this state is infectious outside hospital, which is what a risk is the chance of.</summary>
    public static bool IsInfectious(this DiseaseState state) =>
        state is DiseaseState.Asymptomatic or DiseaseState.Presymptomatic or DiseaseState.Symptomatic;
}
