using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.NetworkWorld;
using Lazaret.Policies;
using Lazaret.Risk;
using Lazaret.Risk.Ilm;

namespace Lazaret.Tests.Risk.Ilm;

public class IlmQuarantineTests
{
    [Theory]
    [InlineData(Model.Sites)]
    [InlineData(Model.Network)]
    public void Quarantine_by_the_score_prevents_fewer_infections_when_late_or_blind_to_contacts(Model model)
    {
        var scenario = new Scenario
        {
            Days = 30,
            Seeds = new SeedSettings { Exposed = 40 },
            Testing = new TestingSettings { RandomSharePerDay = 0.2, DelayHours = 0, Isolate = false },
        };
        scenario = model == Model.Sites
            ? scenario with { Population = 2000, Transmission = scenario.Transmission with { SiteRatePerHour = 0.05 } }
            : scenario with { Model = model, Network = new NetworkSettings { People = 2000 } };
        double Infected(RiskSettings? risk) => new Simulation(scenario with { Risk = risk }).Run(0).Metrics["infected"];
        var instant = new RiskSettings { IsolateBy = RiskMethod.Ilm, IsolationDays = 14 };

        double none = Infected(null);
        double late = Infected(instant with { DelayDays = 4 });
        double soon = Infected(instant);

        Assert.True(soon < late && late < 0.8 * none, $"{soon}, {late}, {none}");
        Assert.True(soon < Infected(instant with { Ilm = new IlmSettings { Susceptibility = 0 } }));
    }

    // Sparks put everyone above the threshold at the first midnight, and they stay flagged until the last day.
    [Theory]
    [InlineData(Model.Sites, 1)]
    [InlineData(Model.Sites, 1000)]
    [InlineData(Model.Network, 1)]
    [InlineData(Model.Network, 800)]
    public void Isolation_that_only_protects_stops_every_infection_of_the_flagged_until_it_ends(Model model, double rateFactor)
    {
        RiskSettings risk = FlagEveryone with { To = 1, IsolationDays = 9, IsolationOnlyProtects = true };

        RolloutResult result = new Simulation(Outbreak(model, rateFactor) with { Risk = risk }).Run(0);

        Assert.Equal(result.Daily[0].CumulativeInfected, result.Daily[9].CumulativeInfected);
        Assert.True(result.Daily[10].CumulativeInfected > result.Daily[9].CumulativeInfected);
        Assert.Equal(9 * 1000, result.Metrics["protected_person_days"]);
        Assert.Equal(0, result.Metrics["isolated_person_days"]);
    }

    [Theory]
    [InlineData(Model.Sites)]
    [InlineData(Model.Network)]
    public void Those_whom_isolation_only_protects_still_infect_others(Model model)
    {
        RiskSettings half = FlagEveryone with { Compliance = 0.5, From = 1 };
        (int FromFlagged, int OfFlagged) Infections(RiskSettings risk) =>
            new Simulation(Outbreak(model, 2) with { Risk = risk }).Inspect(0, epidemic =>
            {
                epidemic.Run();
                bool IsFlagged(int person) => epidemic.Key.With("follows risk").With(person).Uniform < half.Compliance;
                Case[] all = epidemic.Cases.ToArray();
                Case[] later = [.. all.Where(infection => infection.Course.Exposure > Clock.HoursPerDay)];
                return (later.Count(next => IsFlagged(all[next.Infector].Person)), later.Count(next => IsFlagged(next.Person)));
            });

        (int fromProtected, int ofProtected) = Infections(half with { IsolationOnlyProtects = true });

        Assert.Equal(0, ofProtected);
        Assert.True(fromProtected > 3 * Infections(half).FromFlagged + 10, $"{fromProtected}");
    }

    private static RiskSettings FlagEveryone => new() { IsolateBy = RiskMethod.Ilm, Ilm = new IlmSettings { SparksPerDay = 1 } };

    private static Scenario Outbreak(Model model, double rateFactor)
    {
        var scenario = new Scenario { Days = 12, Seeds = new SeedSettings { Exposed = 100 } };
        return model == Model.Sites
            ? scenario with { Population = 1000, Transmission = new() { SiteRatePerHour = 0.05 * rateFactor } }
            : scenario with { Model = model, Network = new() { People = 1000, TransmissionPerDay = 12 * rateFactor } };
    }
}
