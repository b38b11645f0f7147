using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Regions;
using Lazaret.Tests.SiteWorld;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Lazaret.Tests.Epidemics;

/// <summary>Whole epidemics against the classical results for a well-mixed population.</summary>
public sealed class EpidemicTheoryTests
{
    private const int People = 30_000;

    private static readonly Disease Seir = Towns.Clockwork with
    {
        Latent = new() { Distribution = Distribution.Exponential, MeanDays = 2 },
        Asymptomatic = new() { Distribution = Distribution.Exponential, MeanDays = 4 },
        AsymptomaticShare = 1,
        AsymptomaticInfectiousness = 1,
    };

    // Everyone lives in one household and never leaves it, which is perfect mixing.
    private static readonly Scenario Mixed = new()
    {
        Region = Towns.OneSite(People, 0, householdSize: People),
        Days = 300,
        Disease = Seir,
        Seeds = new() { Exposed = 100 },
    };

    [Theory]
    [InlineData(1.5)]
    [InlineData(3)]
    public void The_final_size_solves_the_final_size_equation(double r0)
    {
        double seeds = 100.0 / People;
        double expected = Brent.FindRoot(size => 1 - size - ((1 - seeds) * Math.Exp(-r0 * size)), seeds, 1);

        Assert.Equal(expected, WithR0(r0).Mean("infected", 4) / People, 0.015);
    }

    [Theory]
    [InlineData(0.6, true)]
    [InlineData(0.72, false)]
    public void Outbreaks_stop_at_the_herd_immunity_threshold(double immune, bool spreads)
    {
        // R0 = 3 puts the threshold at two thirds. Beyond it, each seed starts a chain of mean length 1 / (1 − R).
        Scenario scenario = WithR0(3) with { Seeds = new() { Exposed = 20 }, Immunity = new() { Prior = immune } };

        double infected = scenario.Mean("infected", 40);

        Assert.Equal(immune * People, scenario.Run().Daily[0].Recovered, 300.0);
        Assert.InRange(infected, spreads ? 3000 : 0.6 * 20 / 0.16, spreads ? 4200 : 1.4 * 20 / 0.16);
    }

    [Fact]
    public void Prevalence_peaks_when_one_in_r0_is_still_susceptible() => Assert.Equal(
        1 / 2.5, WithR0(2.5).Run().Daily.MaxBy(day => day.Exposed + day.Infectious).Susceptible / (double)People, 0.04);

    [Fact]
    public void A_fitter_variant_takes_over_at_the_predicted_rate()
    {
        // An SEIR epidemic grows at the root g of (1 + g·latent)(1 + g·infectious) = R.
        static double Growth(double r) => (-6 + Math.Sqrt(36 + (32 * (r - 1)))) / 16;
        const int Many = 1_000_000;
        Scenario scenario = new()
        {
            Region = Towns.OneSite(Many, 0, householdSize: Many),
            Days = 40,
            Disease = Seir,
            Seeds = new() { Exposed = 1000 },
            Transmission = RateFor(1.1, Many),
            Variants = [new() { Name = "fitter", From = 0, Exposed = 300, Transmissibility = 1.5 }],
        };
        var simulation = new Simulation(scenario);

        Case[] cases =
            [.. Enumerable.Range(0, 4).SelectMany(rollout => simulation.After(rollout, epidemic => epidemic.Cases.ToArray()))];

        double[] days = [.. Enumerable.Range(8, 32).Select(day => (double)day)];
        ILookup<int, Case> byDay = cases.ToLookup(found => (int)(found.Course.Exposure / 24));
        double[] logOdds = [.. days.Select(day => Math.Log(
            (double)byDay[(int)day].Count(found => found.Variant == 1) / byDay[(int)day].Count(found => found.Variant == 0)))];
        Assert.Equal(Growth(1.65) - Growth(1.1), Fit.Line(days, logOdds).B, 0.006);
    }

    [Fact]
    public void With_waning_the_epidemic_settles_at_its_endemic_level()
    {
        Scenario scenario =
            WithR0(2) with { Immunity = new() { Duration = new() { Distribution = Distribution.Exponential, MeanDays = 24 } } };

        DailyCounts[] late = [.. scenario.Run().Daily.Skip(150)];

        // One in R0 is susceptible, and the rest divide by the time spent in each state.
        Assert.Equal(0.5, late.Average(day => day.Susceptible) / People, 0.01);
        Assert.Equal(0.5 * 4 / 30, late.Average(day => day.Infectious) / People, 0.004);
    }

    [Fact]
    public void Prior_immunity_wanes_and_still_softens_the_disease()
    {
        Scenario scenario = Mixed with
        {
            Days = 12,
            Disease = Towns.Clockwork with { Hospitalization = 0.5, OnsetToAdmission = Towns.Exactly(1) },
            Transmission = new() { HouseholdRatePerHour = 0 },
            Seeds = new() { ImportsPer100KPerWeek = 50_000 },
            Immunity = new() { Prior = 1, Duration = Towns.Exactly(4.5), AgainstSevere = 0.6 },
        };

        Case[] cases = scenario.Cases();

        Assert.Equal([People, 0], scenario.Run().Daily.Skip(3).Take(2).Select(day => day.Recovered));
        Assert.InRange(cases[0].Course.Exposure, 108, 109);
        Towns.AssertShare(0.2, cases.Count(found => double.IsFinite(found.Course.Admission)), cases.Length);
    }

    [Fact]
    public void Cross_immunity_stops_its_share_of_a_later_variant()
    {
        Scenario scenario = Mixed with
        {
            Days = 27,
            Disease = Towns.Clockwork with { Hospitalization = 0.1, OnsetToAdmission = Towns.Exactly(1) },
            Transmission = new() { HouseholdRatePerHour = 0 },
            Seeds = new() { Exposed = People },
            Variants = [new()
            {
                Name = "later",
                From = 20,
                ImportsPer100KPerWeek = 50_000,
                CrossImmunity = new(("original", 0.7)),
                Severity = 3,
            }],
        };

        Case[] second = [.. scenario.Cases().Skip(People)];

        Towns.AssertShare(1 - Math.Exp(-0.5 * 0.3), second.Length, People);
        Towns.AssertShare(0.3, second.Count(found => double.IsFinite(found.Course.Admission)), second.Length);
    }

    [Fact]
    public void A_solved_r0_matches_the_closed_form_in_a_well_mixed_population()
    {
        OrderedDictionary<string, double> found =
            new Simulation(Mixed with { R0 = 2.5, Transmission = RateFor(1, People) }).Findings;

        Assert.Equal(2.5, found["rate_scale"], 0.03 * 2.5);
        Assert.Equal(2 + 4, found["generation_time_days"], 0.15);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2.5)]
    public void The_r0_of_given_rates_matches_the_closed_form_and_leaves_them_alone(double r0)
    {
        var simulation = new Simulation(WithR0(r0) with { Output = new() { R0 = true } });

        Assert.Equal(r0, simulation.Findings["r0"], 0.03 * r0);
        Assert.Equal(r0 > 0, simulation.Findings.ContainsKey("generation_time_days"));
        Assert.Equal(1, simulation.Setting.RateScale);
    }

    [Fact]
    public void A_solved_r0_is_recovered_from_the_early_generations_in_a_town()
    {
        // Generations grow by R0 only while susceptibles are plenty, so the town keeps one site in thirty: in a school
        // of ordinary size a few generations already use up a twentieth of them.
        Region town = SyntheticTown.Create(SyntheticTown.DefaultPopulation);
        Scenario scenario = new()
        {
            Region = town with
            {
                Sites = [.. town.Sites.GroupBy(site => site.Type).SelectMany(sites => sites.Take(sites.Count() / 30))],
            },
            Transmission = new() { SiteRatePerHour = 0.001 },
            Disease = Disease.Influenza,
            R0 = 1.6,
            Days = 45,
            Seeds = new() { Exposed = 10 },
        };
        var simulation = new Simulation(scenario);
        long[] sizes = new long[8];
        for (int rollout = 0; rollout < 1000; rollout++)
        {
            simulation.Inspect(rollout, epidemic =>
            {
                // Later generations are silenced, so that the first six finish without using up the susceptible.
                List<int> generation = [];
                epidemic.Run((_, _) =>
                {
                    foreach (Case found in epidemic.Cases[generation.Count..])
                    {
                        generation.Add(found.Infector < 0 ? 0 : generation[found.Infector] + 1);
                        epidemic.Cases[generation.Count - 1].Strength *= generation[^1] < 5 ? 1 : 0;
                    }

                    return false;
                });
                generation.ForEach(number => sizes[Math.Min(number, 7)]++);
                return true;
            });
        }

        Assert.Equal(1.6, (double)(sizes[4] + sizes[5]) / (sizes[3] + sizes[4]), 0.03 * 1.6);
        Assert.InRange(simulation.Findings["household_attack_rate"], 0.05, 0.5);
    }

    [Fact]
    public void An_r0_beyond_reach_is_refused() => Assert.Equal("r0",
        Assert.Throws<InputException>(() =>
            (Mixed with { Region = Towns.OneSite(1000, 0, householdSize: 2), R0 = 3 }).Run()).Place);

    private static Lazaret.SiteWorld.TransmissionSettings RateFor(double r0, int people) =>
        new() { HouseholdRatePerHour = r0 / (0.9 * 4 * 24 * (people - 1)) };

    private static Scenario WithR0(double r0) => Mixed with { Transmission = RateFor(r0, People) };
}
