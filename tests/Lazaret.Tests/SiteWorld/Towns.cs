using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Mobility;
using Lazaret.Regions;

namespace Lazaret.Tests.SiteWorld;

/// <summary>Small places and diseases whose outcomes can be worked out, and ways to look inside their rollouts.</summary>
internal static class Towns
{
    /// <summary>Keeps populations across tests.</summary>
    public static SetUpCache Cache { get; } = new();

    /// <summary>A brisk outbreak among 3,000 people.</summary>
    public static Scenario Outbreak { get; } = new()
    {
        Population = 3000,
        Days = 40,
        Seeds = new() { Exposed = 30 },
        Transmission = new() { HouseholdRatePerHour = 0.01 },
    };

    /// <summary>
    /// Infectious at once and for exactly ten days, with symptoms from the second day's noon, and never severe.
    /// </summary>
    public static Disease Clockwork { get; } = new()
    {
        Latent = Exactly(0),
        Presymptomatic = Exactly(1.5),
        Symptomatic = Exactly(8.5),
        AsymptomaticShare = 0,
        Hospitalization = 0,
        Fatality = 0,
    };

    public static Duration Exactly(double days) => new() { Distribution = Distribution.Fixed, MeanDays = days };

    /// <summary>One site that everyone visits, and households of one size.</summary>
    public static Region OneSite(int people, double visitsPerWeek, double meanMinutes = 120, int householdSize = 1) => new()
    {
        Name = "One site",
        Population = people,
        SiteTypes = [new SiteType("hall", meanMinutes, 1)],
        AgeGroups = [new AgeGroup { Name = "all", VisitsPerWeek = visitsPerWeek }],
        Sites = [new Site("hall", 0, default)],
        People =
            [.. Enumerable.Range(0, people).Select(person => new Resident($"{person + 1}", 0, person / householdSize, default))],
    };

    /// <summary>Recorded visits of people called 1, 2, … to sites called s1, s2, ….</summary>
    public static MobilitySettings Recorded(params RecordedVisit[] visits) => new()
    {
        Visits = new VisitLog(
            [.. Enumerable.Range(1, visits.Max(visit => visit.Person) + 1).Select(number => $"{number}")],
            [.. Enumerable.Range(1, visits.Max(visit => visit.Site) + 1).Select(number => $"s{number}")],
            visits),
    };

    public static RolloutResult Run(this Scenario scenario, int rollout = 0) => new Simulation(scenario, Cache).Run(rollout);

    /// <summary>The mean of a metric over the first rollouts.</summary>
    public static double Mean(this Scenario scenario, string metric, int rollouts = 6)
    {
        var simulation = new Simulation(scenario, Cache);
        return Enumerable.Range(0, rollouts).Average(rollout => simulation.Run(rollout).Metrics[metric]);
    }

    /// <summary>Runs one rollout and looks at it before its buffers are reused.</summary>
    public static T After<T>(this Scenario scenario, Func<Epidemic, T> look, Action<Epidemic>? prepare = null) =>
        new Simulation(scenario, Cache).After(0, look, prepare);

    public static T After<T>(this Simulation simulation, int rollout, Func<Epidemic, T> look, Action<Epidemic>? prepare = null) =>
        simulation.Inspect(rollout, epidemic =>
        {
            prepare?.Invoke(epidemic);
            epidemic.Run();
            return look(epidemic);
        });

    public static Case[] Cases(this Scenario scenario) => scenario.After(epidemic => epidemic.Cases.ToArray());

    /// <summary>Every visit that took place in the first rollout.</summary>
    public static List<Visit> VisitsMade(this Scenario scenario) => scenario.After(VisitsMade);

    public static List<Visit> VisitsMade(Epidemic epidemic)
    {
        List<Visit> visits = [];
        for (int person = 0; person < epidemic.People.Count; person++)
        {
            for (int day = 0; day < epidemic.Scenario.Days; day++)
            {
                epidemic.View.Visits!.VisitsMade(person, day, visits);
            }
        }

        return visits;
    }

    /// <summary>Makes person 0 the only seed, exposed at the start.</summary>
    public static void SeedFirstPerson(Epidemic epidemic) => epidemic.Add(new FirstPerson(epidemic));

    /// <summary>Asserts that a count of successes is within four standard errors of its expectation.</summary>
    public static void AssertShare(double expected, int successes, int trials) =>
        Assert.Equal(expected, (double)successes / trials, (4 * Math.Sqrt(expected * (1 - expected) / trials)) + 1e-12);

    private sealed class FirstPerson(Epidemic epidemic) : Intervention
    {
        public override void OnStart() => Introductions.Seed(epidemic, 0, Introductions.Stage.Exposed);
    }
}
