namespace Lazaret.Tests.Risk.Sampling;

/// <summary>A contact of two people, in hours since the first midnight.</summary>
internal readonly record struct Encounter(int A, int B, double StartHours, double EndHours);

/// <summary>A test and its result.</summary>
internal readonly record struct Swab(int Person, double Hours, bool Positive);

/// <summary>
/// One outbreak on given contacts, for judging risk scores. It shares no code with Lazaret and none of its distributions:
/// time is continuous, the latent period is Weibull, the infectious period triangular, a case's infectiousness log-logistic
/// and falling over its course, and the wait for a test uniform. Tests err at other rates than Lazaret assumes.
/// </summary>
internal sealed class IndependentOutbreak
{
    /// <summary>Each person's daily hazard from outside.</summary>
    public const double ImportsPerDay = 0.0004;

    public const double Sensitivity = 0.8, Specificity = 0.997;

    private const double SymptomaticShare = 0.65, RandomTestsPerDay = 0.03;
    private const double SeededShare = 0.015;
    private const double ShortestDays = 2, LikeliestDays = 5, LongestDays = 12;

    // The log-logistic's shape. The most infectious fifth of cases then cause about 57% of infections.
    private const double Shape = 1.8;

    private readonly Random random;
    private readonly Infection?[] infections;

    /// <param name="people">How many people there are.</param>
    /// <param name="contacts">Their contacts, in order of their starts.</param>
    /// <param name="days">The days until the moment of scoring.</param>
    /// <param name="ratePerDay">Infections per day of contact with an average case.</param>
    /// <param name="forwardShare">The share of cases with symptoms who ask for a test.</param>
    /// <param name="seed">Names the outbreak.</param>
    public IndependentOutbreak(int people, Encounter[] contacts, int days, double ratePerDay, double forwardShare, int seed)
    {
        random = new Random(seed);
        infections = new Infection?[people];
        int[] order = [.. Enumerable.Range(0, people)];
        random.Shuffle(order);
        foreach (int person in order.Take(Math.Max(2, (int)Math.Round(SeededShare * people))))
        {
            infections[person] = Infect(-4 * random.NextDouble());
        }

        double[] imports = [.. order.Select(_ => -Math.Log(1 - random.NextDouble()) / ImportsPerDay)];
        foreach (Encounter contact in contacts)
        {
            double day = contact.StartHours / 24;
            infections[contact.A] ??= imports[contact.A] <= day ? Infect(imports[contact.A]) : null;
            infections[contact.B] ??= imports[contact.B] <= day ? Infect(imports[contact.B]) : null;
            Expose(contact.A, contact.B, contact, ratePerDay);
            Expose(contact.B, contact.A, contact, ratePerDay);
        }

        for (int person = 0; person < people; person++)
        {
            infections[person] ??= imports[person] < days ? Infect(imports[person]) : null;
            Test(person, days, forwardShare);
        }

        IsInfectious = [.. infections.Select(infection => infection?.IsInfectiousOn(days) ?? false)];
        Infected = infections.Count(infection => infection is not null);
    }

    public List<Swab> Swabs { get; } = [];

    /// <summary>Who is infectious at the moment of scoring.</summary>
    public bool[] IsInfectious { get; }

    public int Infected { get; }

    /// <summary>
    /// The rate at which a case, drawn at random from a susceptible population, infects so many people on average. It is
    /// found by bisection over a fixed sample of cases, since people who meet often can infect each other only once.
    /// </summary>
    public static double RateFor(double reproduction, int people, Encounter[] contacts, int days)
    {
        var sampler = new IndependentOutbreak(people, [], 0, 0, 0, seed: 0);
        ILookup<int, Encounter> byPerson = contacts
            .Concat(contacts.Select(contact => contact with { A = contact.B, B = contact.A }))
            .ToLookup(contact => contact.A);
        const int Cases = 2000;
        double[] doses = [.. Enumerable.Range(0, Cases).SelectMany(index =>
        {
            Infection infection = sampler.Infect(0);
            double shift = ((days - LongestDays) * sampler.random.NextDouble()) - infection.Onset;
            infection = infection with { Onset = infection.Onset + shift, End = infection.End + shift };
            return byPerson[index % people].GroupBy(contact => contact.B).Select(pair => pair.Sum(infection.DoseOf));
        })];

        double low = 1e-4, high = 1e5;
        while (high > 1.001 * low)
        {
            double middle = Math.Sqrt(low * high);
            bool isEnough = doses.Sum(dose => 1 - Math.Exp(-middle * dose)) / Cases > reproduction;
            low = isEnough ? low : middle;
            high = isEnough ? middle : high;
        }

        return high;
    }

    private Infection Infect(double day)
    {
        double latent = 0.5 + (3.2 * Math.Pow(-Math.Log(1 - random.NextDouble()), 1 / 1.9));
        double draw = random.NextDouble();
        double range = LongestDays - ShortestDays;
        double length = draw < (LikeliestDays - ShortestDays) / range
            ? ShortestDays + Math.Sqrt(draw * range * (LikeliestDays - ShortestDays))
            : LongestDays - Math.Sqrt((1 - draw) * range * (LongestDays - LikeliestDays));
        double odds = (1 / (1 - random.NextDouble())) - 1;
        double strength = Math.Pow(odds, 1 / Shape) * Math.Sin(Math.PI / Shape) / (Math.PI / Shape);
        return new Infection(day + latent, day + latent + length, strength);
    }

    private void Expose(int source, int person, Encounter contact, double ratePerDay)
    {
        if (infections[person] is null && infections[source]?.DoseOf(contact) is > 0 and double dose
            && random.NextDouble() > Math.Exp(-ratePerDay * dose))
        {
            infections[person] =
                Infect((contact.StartHours + (random.NextDouble() * (contact.EndHours - contact.StartHours))) / 24);
        }
    }

    // Samples are taken from 8 to 18 o'clock. Nobody is tested again after a positive result.
    private void Test(int person, int days, double forwardShare)
    {
        Infection? infection = infections[person];
        bool asks = infection is not null && random.NextDouble() < SymptomaticShare * forwardShare;
        int askedOn = asks ? (int)Math.Floor(infection!.Onset + 1 + (3 * random.NextDouble())) : -1;
        for (int day = 0; day < days; day++)
        {
            if (day == askedOn || random.NextDouble() < RandomTestsPerDay)
            {
                double hours = (24 * day) + 8 + (10 * random.NextDouble());
                bool isInfectious = infection?.IsInfectiousOn(hours / 24) ?? false;
                Swabs.Add(new Swab(person, hours, random.NextDouble() < (isInfectious ? Sensitivity : 1 - Specificity)));
                if (Swabs[^1].Positive)
                {
                    return;
                }
            }
        }
    }

    private sealed record Infection(double Onset, double End, double Strength)
    {
        public bool IsInfectiousOn(double day) => day >= Onset && day < End;

        // Infectiousness falls in a line from 1.6 times its mean to 0.4 times.
        public double DoseOf(Encounter contact)
        {
            double from = Math.Max(Onset, contact.StartHours / 24), to = Math.Min(End, contact.EndHours / 24);
            return to > from ? Strength * (to - from) * (1.6 - (1.2 * (((from + to) / 2) - Onset) / (End - Onset))) : 0;
        }
    }
}
