using Lazaret.Diseases;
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
}
