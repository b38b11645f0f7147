using Lazaret.Experiments;
using Lazaret.Mobility;
using Lazaret.Policies;
using Lazaret.SiteWorld;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Lazaret.Tests.SiteWorld;

/// <summary>The sampler against closed forms, and against the papers' algorithm written out.</summary>
public sealed class ExposureTests
{
    private const int Trials = 20_000;

    [Theory]
    [InlineData(Preset.Lorch2021, 9, 13)]
    [InlineData(Preset.Lorch2021, 10.1, 10.2)]
    [InlineData(Preset.Lorch2021, 11.05, 12)]
    [InlineData(Preset.Lorch2021, 11.5, 12)]
    [InlineData(Preset.Lorch2020, 10.5, 14)]
    public void Two_people_and_one_visit_match_the_integral_of_the_kernel(Preset preset, double arrive, double leave)
    {
        (double gamma, double delta, double factor) = preset == Preset.Lorch2021 ? (6.3013, 0.3654, 6.3013) : (0.3465, 4.6438, 1);
        double Kernel(double t) => Math.Min(t, 11) > Math.Max(10, t - delta)
            ? Integrate.GaussLegendre(tau => factor * Math.Exp(-gamma * (t - tau)), Math.Max(10, t - delta), Math.Min(t, 11), 16)
            : 0;
        double dose = MathNet.Numerics.Integration.SimpsonRule.IntegrateComposite(Kernel, arrive, leave, 20_000);
        Scenario scenario = new()
        {
            Preset = preset,
            Days = 1,
            Disease = Towns.Clockwork,
            Mobility = Towns.Recorded(new(0, 0, 10, 11), new(1, 0, arrive, leave)),
            Transmission = new() { SiteRatePerHour = 1.5 },
        };

        Assert.Equal(dose, ExposureKernel.For(preset, new()).Dose(10, 11, arrive, leave), 1e-6);
        Towns.AssertShare(1 - Math.Exp(-1.5 * dose), SecondaryCases(scenario).Count(cases => cases == 1), Trials);
    }

    [Fact]
    public void Brief_recorded_contacts_count_in_full()
    {
        RecordedContact[] glimpses =
            [.. Enumerable.Range(1, 18).Select(hour => new RecordedContact(0, 1, hour, hour + (20.0 / 3600)))];
        Scenario scenario = new()
        {
            Days = 1,
            Disease = Towns.Clockwork,
            Mobility = new() { Contacts = new ContactLog(["a", "b"], glimpses) },
            Transmission = new() { SiteRatePerHour = 5 },
        };

        Towns.AssertShare(1 - Math.Exp(-5 * 0.1), SecondaryCases(scenario).Sum(), Trials);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 0.55)]
    public void One_household_matches_the_binomial(double asymptomaticShare, double infectiousness)
    {
        // Those infected stay latent beyond the end, so each of three is infected independently.
        Scenario scenario = new()
        {
            Region = Towns.OneSite(4, visitsPerWeek: 0, householdSize: 4),
            Days = 31,
            Disease = Towns.Clockwork with
            {
                Latent = Towns.Exactly(20),
                Asymptomatic = Towns.Exactly(10),
                AsymptomaticShare = asymptomaticShare,
            },
            Transmission = new() { HouseholdRatePerHour = 0.004 },
        };
        double chance = 1 - Math.Exp(-0.004 * infectiousness * (1 - Math.Exp(-6.3013 * 0.3654)) * 240);

        int[] cases = SecondaryCases(scenario);

        Assert.All([0, 1, 2, 3], count => Towns.AssertShare(
            MathNet.Numerics.Distributions.Binomial.PMF(chance, 3, count), cases.Count(found => found == count), Trials));
    }

    [Theory]
    [InlineData(false, 8)]
    [InlineData(true, 24)]
    public void Time_away_is_not_time_at_home_unless_the_visit_is_skipped(bool closed, double hoursTogether)
    {
        Scenario scenario = new()
        {
            Region = Towns.OneSite(2, 0, householdSize: 2) with { Sites = [new("s1", 0, default)] },
            Days = 1,
            Disease = Towns.Clockwork,
            Mobility = Towns.Recorded(new(0, 0, 2, 10), new(1, 0, 14, 22)),
            Transmission = new() { HouseholdRatePerHour = 0.05 },
            Measures = closed ? [new CloseSites()] : [],
        };

        Towns.AssertShare(1 - Math.Exp(-0.05 * 0.9 * hoursTogether), SecondaryCases(scenario).Sum(), Trials);
    }

    [Theory]
    [InlineData(Preset.Lorch2021, 0.05, false)]
    [InlineData(Preset.Lorch2021, 0.09, true)]
    [InlineData(Preset.Lorch2020, 0.02, false)]
    [InlineData(Preset.Lorch2020, 0.1, true)]
    public void The_fast_sampler_agrees_with_the_literal_one(Preset preset, double rate, bool controlled)
    {
        const int Rollouts = 150;
        Scenario scenario = new()
        {
            Preset = preset,
            Population = 700,
            Days = 16,
            Seeds = new() { Exposed = 25 },
            Mobility = new() { MinGapHours = 0.3654 },
            Transmission = new() { SiteRatePerHour = rate, HouseholdRatePerHour = rate / 6 },
            Testing = controlled ? new() { DelayHours = 6 } : null,
            Measures = controlled ? [new ReduceVisits { From = 6, By = new(("education", 0.7), ("other", 0.3)) }] : [],
        };
        var simulation = new Simulation(scenario);
        var town = (Town)simulation.Setting.World;

        int[][] literal =
            [.. Enumerable.Range(0, Rollouts).Select(seed => new LiteralSampler(scenario, town, seed).Run().ToArray())];
        int[][] fast = [.. Enumerable.Range(0, Rollouts)
            .Select(rollout => simulation.After(rollout, epidemic => epidemic.Cases.ToArray().Where(found => found.Infector >= 0)
                .Select(found => found.Place >= 0 ? town.TypeOf(found.Place) : -1).ToArray()))];

        Assert.All<int?>([null, -1, 0, 1, 2, 3, 4], place =>
        {
            double[] Counts(int[][] runs) => [.. runs.Select(places => (double)places.Count(found => found == (place ?? found)))];
            double[] expected = Counts(literal), actual = Counts(fast);
            Assert.Equal(expected.Mean(), actual.Mean(), 4 * Math.Sqrt((expected.Variance() + actual.Variance()) / Rollouts));
        });
    }

    [Fact]
    public void Rates_can_be_set_by_type_and_by_site() => (Towns.Outbreak with
    {
        Transmission = new() { SiteRatePerHour = new(("other", 0), ("work", 0.3), ("s1", 0.1)), HouseholdRatePerHour = 0 },
    }).After(epidemic =>
    {
        int[] places = [.. epidemic.Cases.ToArray().Where(found => found.Infector >= 0).Select(found => found.Place)];
        Assert.Equal([0, 3], places.Select(((Town)epidemic.World).TypeOf).Distinct().Order());
        Assert.DoesNotContain(1, places);
        return true;
    });

    [Fact]
    public void Kernel_and_gravity_settings_change_the_epidemic()
    {
        Scenario[] changed =
        [
            Towns.Outbreak with { Transmission = Towns.Outbreak.Transmission with { DecayPerHour = 0.5 } },
            Towns.Outbreak with { Transmission = Towns.Outbreak.Transmission with { LingerHours = 0.05 } },
        ];

        Assert.All(changed, scenario => Assert.True(scenario.Mean("infected") < 0.7 * Towns.Outbreak.Mean("infected")));
        Assert.NotEqual(Towns.Outbreak.Run().Daily,
            (Towns.Outbreak with { Mobility = new MobilitySettings { GravityExponent = 5 } }).Run().Daily);
    }

    private static int[] SecondaryCases(Scenario scenario)
    {
        var simulation = new Simulation(scenario);
        return [.. Enumerable.Range(0, Trials)
            .Select(rollout => simulation.After(rollout, epidemic => epidemic.Cases.Length - 1, Towns.SeedFirstPerson))];
    }
}
