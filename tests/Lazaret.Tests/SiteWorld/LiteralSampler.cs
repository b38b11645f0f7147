using Lazaret.Mobility;
using Lazaret.Policies;
using Lazaret.Regions;
using Lazaret.SiteWorld;
using MathNet.Numerics.Distributions;

namespace Lazaret.Tests.SiteWorld;

/// <summary>
/// The papers' Algorithms 2 and 3 as they are written: generate and index every visit, then thin a Poisson process
/// over each contact. It shares only the people and their usual sites with the fast sampler. It knows exposed seeds,
/// COVID-19, the isolation of the symptomatic after a midnight test, and reduce-visits by site type.
/// </summary>
internal sealed class LiteralSampler
{
    private const int Home = -1;

    private readonly Scenario scenario;
    private readonly Town town;
    private readonly Random random;
    private readonly List<Stay>[] byPerson, bySite;
    private readonly PriorityQueue<(int Person, int Infector, int Place), double> exposures = new();
    private readonly double[] confinedFrom, confinedUntil;
    private readonly bool[] infected;
    private readonly double gamma, delta, scale;

    public LiteralSampler(Scenario scenario, Town town, int seed)
    {
        (this.scenario, this.town, random) = (scenario, town, new Random(seed));
        (gamma, delta, scale) = town.Kernel;
        int people = town.People.Count;
        (confinedFrom, confinedUntil, infected) = (new double[people], new double[people], new bool[people]);
        bySite = [.. town.Region.Sites.Select(_ => new List<Stay>())];
        byPerson = [.. Enumerable.Range(0, people).Select(GenerateVisits)];
        Array.ForEach(bySite, stays => stays.Sort((a, b) => a.Arrive.CompareTo(b.Arrive)));
    }

    /// <summary>The place of each infection that was not a seed: a site type, or −1 for home.</summary>
    public List<int> Run()
    {
        List<int> places = [];
        for (int seeded = 0; seeded < scenario.Seeds.Exposed;)
        {
            seeded += Infect(random.Next(infected.Length), 0) ? 1 : 0;
        }

        while (exposures.TryDequeue(out (int Person, int Infector, int Place) next, out double time) && time < scenario.EndHours)
        {
            if (!IsConfined(next.Infector, time) && Infect(next.Person, time))
            {
                places.Add(next.Place == Home ? Home : town.TypeOf(next.Place));
            }
        }

        return places;
    }

    private bool IsConfined(int person, double time) => time >= confinedFrom[person] && time < confinedUntil[person];

    private double Wait(double rate) => -Math.Log(1 - random.NextDouble()) / rate;

    private double LogNormalHours(double mu, double sigma) => 24 * LogNormal.Sample(random, mu, sigma);

    private List<Stay> GenerateVisits(int person)
    {
        Habits habits = town.Habits!;
        int age = town.People.AgeGroupOf(person);
        int[] sites = [.. habits.Of(person).Select(habits.SiteOf)];
        double[] rates =
            [.. sites.Select(site => habits.VisitsPerWeek[age][town.TypeOf(site)] / habits.UsualCount[town.TypeOf(site)] / 168)];
        double total = rates.Sum();
        List<Stay> stays = [];
        for (double time = Wait(total); time < scenario.EndHours; time += scenario.Mobility.MinGapHours + Wait(total))
        {
            int choice = 0;
            for (double u = random.NextDouble() * total; choice < sites.Length - 1 && u >= rates[choice];)
            {
                u -= rates[choice++];
            }

            SiteType type = town.Region.SiteTypes[town.TypeOf(sites[choice])];
            var stay = new Stay(person, sites[choice], time, time += Math.Min(24, Wait(60 / type.MeanVisitMinutes)));
            if (!IsSkipped(stay, type.Name))
            {
                stays.Add(stay);
                bySite[stay.Site].Add(stay);
            }
        }

        return stays;
    }

    private bool IsSkipped(Stay stay, string type)
    {
        int day = (int)(stay.Arrive / 24);
        return scenario.Measures is [ReduceVisits measure] && !(day < measure.From?.Since(scenario.Start))
            && !(day > measure.To?.Since(scenario.Start)) && random.NextDouble() < measure.By!.Of(type);
    }

    private bool Infect(int person, double time)
    {
        if (infected[person])
        {
            return false;
        }

        infected[person] = true;
        AgeGroup age = town.People.AgeGroups[town.People.AgeGroupOf(person)];
        double from = time + LogNormalHours(0.9470, 0.6669), until, strength = 1;
        if (random.NextDouble() < 0.4)
        {
            (until, strength) = (from + LogNormalHours(2.6365, 0.0713), 0.55);
        }
        else
        {
            double onset = from + LogNormalHours(0.7463, 0.4161);
            until =
                onset + (random.NextDouble() < age.Fatality ? LogNormalHours(2.5620, 0.0768) : LogNormalHours(2.6365, 0.0713));
            until = random.NextDouble() < age.Hospitalization ? Math.Min(until, onset + LogNormalHours(1.9358, 0.1421)) : until;
            if (scenario.Testing is { } testing)
            {
                (confinedFrom[person], confinedUntil[person]) = ((24 * Math.Ceiling(onset / 24)) + testing.DelayHours, until);
            }
        }

        ExposeVisitors(person, from, until, strength);
        ExposeHousehold(person, from, until, strength);
        return true;
    }

    private void ExposeVisitors(int infector, double from, double until, double strength)
    {
        double plateau = scale * (1 - Math.Exp(-gamma * delta));
        foreach (Stay own in byPerson[infector].Where(stay => stay.Leave > from && stay.Arrive < until))
        {
            List<Stay> stays = bySite[own.Site];
            double arrive = Math.Max(own.Arrive, from), most = town.SiteRate(own.Site) * strength * plateau;
            int first = stays.BinarySearch(
                own with { Arrive = arrive - 24 }, Comparer<Stay>.Create((a, b) => a.Arrive.CompareTo(b.Arrive)));
            for (int i = first < 0 ? ~first : first; i < stays.Count && stays[i].Arrive < own.Leave + delta; i++)
            {
                double end = Math.Min(Math.Min(stays[i].Leave, own.Leave + delta), until);
                for (double t = Math.Max(arrive, stays[i].Arrive); t < end && (t += Wait(most)) < end;)
                {
                    double kernel = scale
                        * (Math.Exp(-gamma * (t - Math.Min(t, own.Leave)))
                            - Math.Exp(-gamma * (t - Math.Max(arrive, t - delta))));
                    if (random.NextDouble() * plateau < kernel)
                    {
                        exposures.Enqueue((stays[i].Person, infector, own.Site), t);
                    }
                }
            }
        }
    }

    private void ExposeHousehold(int infector, double from, double until, double strength)
    {
        double rate = town.HouseholdRate * strength * scale * (1 - Math.Exp(-gamma * delta));
        bool IsOut(int person, double time) => byPerson[person].Exists(stay => stay.Arrive <= time && time < stay.Leave);
        foreach (int member in town.People.HouseholdOf(infector))
        {
            for (double time = from + Wait(rate); time < until; time += Wait(rate))
            {
                if (!IsOut(infector, time) && !IsOut(member, time))
                {
                    exposures.Enqueue((member, infector, Home), time);
                }
            }
        }
    }

    private readonly record struct Stay(int Person, int Site, double Arrive, double Leave);
}
