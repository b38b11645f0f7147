using Lazaret.Risk;
using Lazaret.Risk.Sampling;
using MathNet.Numerics;

namespace Lazaret.Tests.Risk.Sampling;

/// <summary>
/// The posterior of the sampler's model for a few people, by listing every joint history and multiplying out its chance as
/// the model is stated. It reads the disease's tables, and uses none of the sampler's sums or likelihoods.
/// </summary>
internal sealed class Enumeration
{
    private const int Never = 1000;

    private readonly NaturalHistory disease;
    private readonly Host[] hosts;
    private readonly PairDay[][] contacts;
    private readonly Observation[] observations;
    private readonly double rate, background, forwardShare;
    private readonly StartChances start;
    private readonly Life[][] lives;
    private readonly Life[] chosen;
    private readonly int[] tested, eligible;
    private readonly Dictionary<int, double> testingChances = [];

    public Enumeration(
        NaturalHistory disease, Host[] hosts, PairDay[][] contacts, Observation[] observations, KnownParameters known)
    {
        this.disease = disease;
        this.hosts = hosts;
        this.contacts = contacts;
        this.observations = observations;
        rate = known.Rate!.Value;
        background = -Math.Log(1 - known.BackgroundPerDay!.Value);
        forwardShare = known.ForwardShare!.Value;
        start = known.Start!.Value;
        int[] everyone = [.. Enumerable.Range(0, hosts.Length)];
        tested = [.. Enumerable.Range(0, Days).Select(day => everyone.Count(person => TestDays(person).Contains(day)))];
        eligible = [.. Enumerable.Range(0, Days).Select(day => everyone.Count(person => day <= LastSilentDay(person)))];
        lives = [.. everyone.Select(LivesOf)];
        chosen = new Life[hosts.Length];
        States = new double[hosts.Length, 4];
        Infectors = new double[hosts.Length, hosts.Length];
        Visit(0, 1);
    }

    /// <summary>The chance of the evidence.</summary>
    public double Evidence { get; private set; }

    /// <summary>The weights of each person's being susceptible, exposed, infectious and removed.</summary>
    public double[,] States { get; }

    /// <summary>The weight of the first person's having been infected by the second.</summary>
    public double[,] Infectors { get; }

    private int Days => contacts.Length;

    private void Visit(int person, double weight)
    {
        if (person < hosts.Length)
        {
            foreach (Life life in lives[person])
            {
                chosen[person] = life;
                Visit(person + 1, weight * life.Weight);
            }

            return;
        }

        Span<double> hazards = stackalloc double[hosts.Length];
        int forwardByDay = 0;
        for (int each = 0; each < hosts.Length; each++)
        {
            double escaped = 0;
            for (int day = 0; day < Days && day <= chosen[each].Infected; day++)
            {
                hazards[each] = background;
                foreach (PairDay pair in contacts[day])
                {
                    hazards[each] += HazardTo(each, pair, day);
                }

                escaped += day < chosen[each].Infected ? hazards[each] : 0;
            }

            double susceptibility = hosts[each].Susceptibility;
            weight *= Math.Exp(-susceptibility * escaped);
            weight *= chosen[each].Infected is >= 0 and < Never ? 1 - Math.Exp(-susceptibility * hazards[each]) : 1;
            forwardByDay += chosen[each].Forward >= 0 ? 1 << (3 * chosen[each].Forward) : 0;
        }

        weight *= TestingChance(forwardByDay);
        Evidence += weight;
        for (int each = 0; each < hosts.Length; each++)
        {
            Life life = chosen[each];
            States[each, life.StateOn(Days - 1, Days)] += weight / 2;
            States[each, life.StateOn(Days, Days)] += weight / 2;
            foreach (PairDay pair in life.Infected is >= 0 and < Never ? contacts[life.Infected] : [])
            {
                if (pair.A == each || pair.B == each)
                {
                    Infectors[each, pair.A + pair.B - each] += weight * HazardTo(each, pair, life.Infected) / hazards[each];
                }
            }
        }
    }

    private double HazardTo(int person, PairDay pair, int day) =>
        pair.A == person || pair.B == person ? rate * pair.Dose * chosen[pair.A + pair.B - person].Infectiousness[day] : 0;

    // The tests that nobody asked for, with each day's chance of one integrated over Jeffreys' prior.
    private double TestingChance(int forwardByDay)
    {
        if (!testingChances.TryGetValue(forwardByDay, out double chance))
        {
            testingChances[forwardByDay] = chance = Enumerable.Range(0, Days).Aggregate(1.0, (product, day) => product
                * SpecialFunctions.Beta(
                    0.5 + tested[day] - ((forwardByDay >> (3 * day)) & 7), 0.5 + eligible[day] - tested[day]));
        }

        return chance;
    }

    private IEnumerable<Observation> Of(int person) => observations.Where(seen => seen.Person == person);

    // Every observation of these tests is made at a noon, and an admission just before one.
    private int Admission(int person) =>
        Of(person).Where(seen => seen.Kind == ObservationKind.Hospital).Select(seen => seen.Day).DefaultIfEmpty(Never).Min();

    private int LastSilentDay(int person) => Of(person).Where(seen => seen.ConfirmsCase).Select(seen => seen.Day)
        .Append(Admission(person) - 1).Append(Days - 1).Min();

    private int[] TestDays(int person) => [.. Of(person)
        .Where(seen => seen.Kind is ObservationKind.Test or ObservationKind.Antigen && seen.Day <= LastSilentDay(person))
        .Select(seen => seen.Day).Distinct()];

    // Lives that differ in nothing that anyone else can notice are merged.
    private Life[] LivesOf(int person) => [.. Courses(person)
        .Select(life => life with { Weight = life.Weight * Likelihood(person, life) })
        .SelectMany(life => ComingForward(person, life))
        .Where(life => life.Weight > 0)
        .GroupBy(life =>
            (life.Infected, life.Forward, life.StateOn(Days - 1, Days), life.StateOn(Days, Days),
            string.Join(' ', life.Infectiousness)))
        .Select(alike => alike.First() with { Weight = alike.Sum(life => life.Weight) })];

    private List<Life> Courses(int person)
    {
        double susceptible = 1 - start.Latent - start.Infectious - start.Removed;
        List<Life> all =
            [new(susceptible, Never, Never, Never, new double[Days]), new(start.Removed, -1, 0, 0, new double[Days])];
        foreach (CourseTable course in disease.Courses)
        {
            Host host = hosts[person];
            double Share(CourseTable kind) =>
                (kind.HasSymptoms ? 1 - host.AsymptomaticShare : host.AsymptomaticShare) * (kind.IsUnderWay ? kind.MeanDays : 1);
            double share = Share(course) / disease.Courses.Where(kind => kind.IsUnderWay == course.IsUnderWay).Sum(Share);
            double severe = course.HasSymptoms ? host.RecordedShare : 0;
            IEnumerable<(int Infected, int Onset, double Chance)> beginnings = course.IsUnderWay
                ? [(-1, 0, start.Infectious)]
                : from infected in Enumerable.Range(-1, Days + 1)
                  from days in Enumerable.Range(0, 8)
                  select infected < 0
                      ? (infected, days, start.Latent * disease.LatentUnderWay.Exactly(days))
                      : (infected, infected + days, susceptible * disease.Latent.Exactly(days));
            all.AddRange(
                from beginning in beginnings
                from length in Enumerable.Range(0, 8)
                from isSevere in (bool[])[false, true]
                from lane in Enumerable.Range(0, 4)
                let ending = isSevere
                    ? severe * course.ToRecord.Exactly(length) : (1 - severe) * course.ToRecovery.Exactly(length)
                let weight = beginning.Chance * share * ending * disease.Classes.Shares[lane]
                where weight > 0
                let infectiousness = Enumerable.Range(-beginning.Onset, Days).Select(since =>
                    since >= 0 && since < length ? disease.Levels[course.LevelByDay[since]] * disease.Classes.Factors[lane] : 0)
                select new Life(weight, beginning.Infected, beginning.Onset, beginning.Onset + length, [.. infectiousness])
                {
                    Course = course,
                    IsSevere = isSevere,
                });
        }

        return all;
    }

    private double Likelihood(int person, Life life)
    {
        int admitted = life.IsSevere && life.End <= Days && life.Onset <= Days ? life.End : Never;
        double likelihood = admitted == Admission(person) ? 1 : 0;
        foreach (Observation seen in Of(person).Where(seen => seen.Day < Admission(person)))
        {
            bool isInfectious = seen.Day >= life.Onset && seen.Day < life.End;
            double present = seen.Kind switch
            {
                ObservationKind.Serology => seen.Day >= life.End ? 1 : 0,
                ObservationKind.Symptoms => isInfectious ? life.Course!.SymptomsByDay[seen.Day - life.Onset] : 0,
                ObservationKind.Test when disease.TestsDetectLatent => seen.Day > life.Infected && seen.Day < life.End ? 1 : 0,
                _ => isInfectious ? 1 : 0,
            };
            double positive = (present * seen.Sensitivity) + ((1 - present) * (1.0 - seen.Specificity));
            likelihood *= seen.Positive ? positive : 1 - positive;
        }

        return likelihood;
    }

    private IEnumerable<Life> ComingForward(int person, Life life)
    {
        double On(int day) => forwardShare * (life.Course?.ToTest.Exactly(day - life.Onset) ?? 0);
        double silent = 1 - Enumerable.Range(0, LastSilentDay(person) + 1).Sum(On);
        return TestDays(person).Select(day => life with { Forward = day, Weight = life.Weight * On(day) })
            .Append(life with { Weight = life.Weight * silent });
    }

    private sealed record Life(double Weight, int Infected, int Onset, int End, double[] Infectiousness)
    {
        public CourseTable? Course { get; init; }

        public bool IsSevere { get; init; }

        public int Forward { get; init; } = -1;

        public int StateOn(int day, int days) => Infected >= days ? 0 : day < Onset ? 1 : day < End ? 2 : 3;
    }
}
