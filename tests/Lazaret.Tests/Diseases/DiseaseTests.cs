using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Randomness;
using Lazaret.Regions;
using Lazaret.Tests.SiteWorld;
using MathNet.Numerics.Statistics;

namespace Lazaret.Tests.Diseases;

public sealed class DiseaseTests
{
    private const int Draws = 50_000;

    // Everyone is infected at the start, and nobody meets.
    private static readonly Scenario Everyone =
        new() { Region = Towns.OneSite(2000, 0), Days = 30, Disease = Towns.Clockwork, Seeds = new() { Exposed = 2000 } };

    // Pairs share homes. Those infected there stay latent, so the share of partners infected measures the hazard.
    private static readonly Scenario Couples = new()
    {
        Region = Towns.OneSite(200_000, 0, householdSize: 2),
        Days = 10,
        Disease = Towns.Clockwork with { Latent = Towns.Exactly(20), Asymptomatic = Towns.Exactly(10) },
        Seeds = new() { Infectious = 20_000 },
        Transmission = new() { HouseholdRatePerHour = 0.002 },
    };

    [Theory]
    [InlineData(Distribution.LogNormal)]
    [InlineData(Distribution.Gamma)]
    [InlineData(Distribution.Weibull)]
    [InlineData(Distribution.Uniform)]
    public void A_duration_has_the_mean_and_deviation_asked_for(Distribution distribution) =>
        AssertMoments(new() { Distribution = distribution, MeanDays = 6, SdDays = 2.5 }, 6, 2.5);

    [Fact]
    public void A_duration_can_be_given_by_its_own_parameters()
    {
        AssertMoments(new() { Mu = 1, Sigma = 0.5 }, Math.Exp(1.125), Math.Exp(1.125) * Math.Sqrt(Math.Exp(0.25) - 1));
        AssertMoments(new() { Distribution = Distribution.Gamma, Shape = 4, ScaleDays = 1.5 }, 6, 3);
        AssertMoments(
            new() { Distribution = Distribution.Weibull, Shape = 2, ScaleDays = 2 }, Math.Sqrt(Math.PI), Math.Sqrt(4 - Math.PI));
        AssertMoments(new() { Distribution = Distribution.Uniform, MinDays = 1, MaxDays = 7 }, 4, Math.Sqrt(3));
        AssertMoments(new() { Distribution = Distribution.Exponential, MeanDays = 3 }, 3, 3);
    }

    [Fact]
    public void Covid_follows_the_papers_table_and_the_regions_ages()
    {
        var model = new CourseModel(Disease.Covid19, Profile.Switzerland.AgeGroups);
        RandomStream random = RandomKey.FromSeed(1).Stream();
        Course[] courses =
            [.. Enumerable.Range(0, Draws).Select(_ => model.Draw(ref random, ageGroup: 7, exposure: 0, severity: 1))];
        Course[] ill = [.. courses.Where(course => double.IsFinite(course.Symptoms))];
        void AssertLogNormal(double mu, double sigma, IEnumerable<double> hours)
        {
            double[] logs = [.. hours.Where(double.IsFinite).Select(value => Math.Log(value / 24))];
            Assert.Equal(mu, logs.Mean(), 4 * sigma / Math.Sqrt(logs.Length));
            Assert.Equal(sigma, logs.StandardDeviation(), 4 * sigma / Math.Sqrt(logs.Length));
        }

        Towns.AssertShare(0.6, ill.Length, Draws);
        Towns.AssertShare(0.326, ill.Count(course => double.IsFinite(course.Admission)), ill.Length);
        Towns.AssertShare(0.111, ill.Count(course => course.Dies), ill.Length);
        AssertLogNormal(0.9470, 0.6669, courses.Select(course => course.Infectious));
        AssertLogNormal(0.7463, 0.4161, ill.Select(course => course.Symptoms - course.Infectious));
        AssertLogNormal(1.9358, 0.1421, ill.Select(course => course.Admission - course.Symptoms));
        AssertLogNormal(2.5620, 0.0768, ill.Where(course => course.Dies).Select(course => course.End - course.Symptoms));
        AssertLogNormal(2.6365, 0.0713,
            courses.Where(course => !course.Dies)
                .Select(course => course.End - (double.IsFinite(course.Symptoms) ? course.Symptoms : course.Infectious)));
    }

    [Fact]
    public void Bands_of_age_are_averaged_over_each_groups_years() => Assert.Equal([0.1, 0.1, 0.2, 0.5, 0.5, 0.9],
        new ByGroup(("0", 0.1), ("30", 0.5), ("80", 0.9)).ForAges(Profile.Germany.AgeGroups, "key")
            .Select(value => Math.Round(value, 9)));

    [Fact]
    public void Daily_counts_follow_each_stage()
    {
        Disease severe = Towns.Clockwork with
        {
            Latent = Towns.Exactly(1.25),
            Hospitalization = 1,
            IntensiveCare = 1,
            Fatality = 1,
            OnsetToAdmission = Towns.Exactly(1),
            HospitalStay = Towns.Exactly(2),
        };

        IEnumerable<string> stages = (Everyone with { Disease = severe }).Run().Daily.Take(7).Select(day => string.Concat(
            new[] { day.Exposed, day.Infectious, day.Symptomatic, day.Hospitalized, day.IntensiveCare, day.Dead }.Select(count =>
                count / 2000.0)));

        Assert.Equal(["100000", "010000", "011000", "000110", "000110", "000001", "000001"], stages);
    }

    [Theory]
    [InlineData("plain", 10)]
    [InlineData("before symptoms", (1.5 * 3) + 8.5)]
    [InlineData("with symptoms", 1.5 + (8.5 * 0.2))]
    [InlineData("never symptoms", 10 * 0.3)]
    [InlineData("by day", 2 + 4 + (8 * 0.5))]
    [InlineData("susceptibility", 20)]
    [InlineData("season", 10 * (1 - 0.6))]
    [InlineData("covariate", 10 * 2 * 0.25)]
    public void Infectiousness_adds_up_to_its_integral(string change, double fullDays)
    {
        Disease disease = Couples.Disease!;
        Scenario scenario = change switch
        {
            "before symptoms" => Couples with { Disease = disease with { PresymptomaticInfectiousness = 3 } },
            "with symptoms" => Couples with { Disease = disease with { SymptomaticInfectiousness = 0.2 } },
            "never symptoms" =>
                Couples with { Disease = disease with { AsymptomaticShare = 1, AsymptomaticInfectiousness = 0.3 } },
            "by day" => Couples with { Disease = disease with { InfectiousnessByDay = [2, 4, 0.5] } },
            "susceptibility" => Couples with { Disease = disease with { Susceptibility = 2 } },
            "season" => Couples with { Season = new() { Amplitude = 0.6, Peak = 505, PeriodDays = 1000 } },
            "covariate" =>
                Couples with { Covariates = [new() { Name = "x", Prevalence = 1, Susceptibility = 2, Transmissibility = 0.25 }] },
            _ => Couples,
        };

        AssertPartnersInfected(1 - Math.Exp(-0.002 * 0.9 * 24 * fullDays), scenario);
    }

    [Fact]
    public void Unequal_infectiousness_is_gamma_distributed() => AssertPartnersInfected(
        1 - Math.Pow(1 + (0.002 * 0.9 * 240 / 0.2), -0.2),
        Couples with { Disease = Couples.Disease! with { InfectiousnessDispersion = 0.2 } });

    [Fact]
    public void A_covariate_can_come_from_the_people_file()
    {
        Region pairs = Towns.OneSite(2000, 0, householdSize: 2) with
        {
            Traits = new Dictionary<string, IReadOnlyList<double>>
            {
                ["even"] = [.. Enumerable.Range(0, 2000).Select(person => 1.0 - (person % 2))],
            },
        };

        Case[] cases = (Couples with
        {
            Region = pairs,
            Seeds = new() { Infectious = 500 },
            Covariates = [new() { Name = "even", Susceptibility = 0 }],
        }).Cases();

        Assert.Equal([1], cases.Where(found => found.Infector >= 0).Select(found => found.Person % 2).Distinct());
    }

    [Fact]
    public void Patients_beyond_capacity_die_more_often()
    {
        Scenario surge = Everyone with
        {
            Disease = Towns.Clockwork with { Hospitalization = 1, IntensiveCare = 0.5, OnsetToAdmission = Towns.Exactly(1) },
        };
        int intensive = (int)surge.Run().Metrics["peak_intensive_care"];

        RolloutResult fewBeds = (surge with { Hospital = new() { Beds = 100, ExcessFatality = 1 } }).Run();
        RolloutResult fewIntensive =
            (surge with { Hospital = new() { IntensiveCareBeds = 200, IntensiveCareExcessFatality = 0.4 } }).Run();

        Assert.Equal((1900.0 - intensive, 1900.0 - intensive), (fewBeds.Metrics["without_bed"], fewBeds.Metrics["dead"]));
        Towns.AssertShare(0.4, fewIntensive.Daily[^1].Dead, intensive - 200);
        Assert.Equal(2000, fewIntensive.Daily[^1].Dead + fewIntensive.Daily[^1].Recovered);
    }

    [Fact]
    public void Seeds_are_different_people_and_only_some_of_them_infect()
    {
        Scenario seeded = Towns.Outbreak with
        {
            Seeds = new() { Exposed = 5, Infectious = 3, InfectiousShare = 0.002, Asymptomatic = 40, Confirmed = 30 },
        };

        Case[] cases = seeded.Cases();
        DailyCounts first = seeded.Run().Daily[0];

        Assert.Equal(84, cases.Where(found => found.Place == Place.Seed).DistinctBy(found => found.Person).Count());
        Assert.DoesNotContain(cases, found => found.Infector is >= 14 and < 84);
        Assert.Equal(30, first.CumulativePositive);
        Assert.InRange(first.Infectious, 79, 84);
    }

    [Fact]
    public void Imports_arrive_at_their_rate() => Towns.AssertShare(1 - Math.Exp(-0.01 * 30 / 7),
        (Couples with
        {
            Days = 30,
            Transmission = new() { HouseholdRatePerHour = 0 },
            Seeds = new() { ImportsPer100KPerWeek = 1000 },
        }).Cases().Length,
        200_000);

    private static void AssertPartnersInfected(double chance, Scenario scenario)
    {
        Case[] cases = scenario.Cases();
        int atRisk = cases.Where(found => found.Infector < 0).CountBy(found => found.Person / 2).Count(home => home.Value == 1);
        Towns.AssertShare(chance, cases.Count(found => found.Infector >= 0), atRisk);
    }

    private static void AssertMoments(Duration duration, double mean, double sd)
    {
        DurationSampler sampler = duration.Sampler();
        RandomStream random = RandomKey.FromSeed(2).Stream();
        double[] days = [.. Enumerable.Range(0, Draws).Select(_ => sampler.DrawHours(ref random) / 24)];
        Assert.Equal(mean, sampler.MeanDays, 1e-6);
        Assert.Equal(mean, days.Mean(), 4 * sd / Math.Sqrt(Draws));
        Assert.Equal(sd, days.StandardDeviation(), 0.03 * sd);
    }
}
