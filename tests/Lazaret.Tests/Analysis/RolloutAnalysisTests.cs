using Lazaret.Analysis;
using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Mobility;
using Lazaret.Policies;
using Lazaret.SiteWorld;

namespace Lazaret.Tests.Analysis;

public class RolloutAnalysisTests
{
    private static readonly SetUpCache Cache = new();

    private static readonly Scenario Outbreak = new()
    {
        Population = 5000,
        Days = 60,
        Seeds = new SeedSettings { Exposed = 10, Confirmed = 2, ImportsPer100KPerWeek = 40 },
        Transmission = new TransmissionSettings { SiteRatePerHour = 0.015 },
        Testing = new TestingSettings(),
        Variants = [new Variant { Name = "late", From = 20, Exposed = 10 }],
        Output = new OutputSettings { Infections = true },
    };

    private static readonly RolloutResult Result = Run(Outbreak);

    [Fact]
    public void Every_table_adds_up_to_the_rollout_totals()
    {
        double atSites = Result.Metrics.Where(metric => metric.Key.StartsWith("infected_at_", StringComparison.Ordinal))
            .Sum(metric => metric.Value);

        Assert.True(atSites > 200);
        Assert.Equal(Result.Metrics["infected"],
            atSites + Result.Metrics["infected_household"] + Result.Metrics["infected_imported"] + 22);
        Assert.Equal(atSites, Numbers("sites", "infections").Sum());
        Assert.Equal(Result.Metrics["infected"], Numbers("places", "infected").Sum());
        Assert.Equal(Result.Metrics["infected"], Numbers("infections", "case").Length);
        Assert.Equal(Result.Metrics["positive"], Numbers("ages", "positive").Sum());
        Assert.Equal(5000, Numbers("ages", "people").Sum());
        foreach (string table in (string[])["ages", "ages_weekly", "variants"])
        {
            Assert.All(["infected", "hospitalized", "dead"],
                outcome => Assert.Equal(Result.Metrics[outcome], Numbers(table, outcome).Sum()));
        }
    }

    [Fact]
    public void The_fit_is_of_those_who_became_infectious_on_days_28_to_34()
    {
        Dictionary<double, int> caused = Numbers("infections", "infector_case").CountBy(infector => infector).ToDictionary();
        double[] offspring = [.. Numbers("infections", "case").Zip(Numbers("infections", "infectious_day"))
            .Where(row => row.Second is >= 28 and < 35).Select(row => (double)caused.GetValueOrDefault(row.First))];

        Assert.Equal(offspring.Average(), Result.Metrics["r"], 1e-6);
        Assert.Equal(NegativeBinomialFit.Of(OffspringCounts.Of(offspring.Select(count => (count, 1.0)))).K.Value,
            Result.Metrics["k"], 1e-6);
        Assert.Equal(offspring.Sum(), Numbers("reproduction", "secondary_cases")[28..35].Sum());
    }

    [Fact]
    public void Visits_without_infections_count_per_visit()
    {
        int[] perVisit = new Simulation(Outbreak, Cache).Inspect(0, epidemic =>
        {
            epidemic.Run();
            Case[] cases = [.. epidemic.Cases];
            return cases.Index().Where(source => source.Item.Strength > 0)
                .SelectMany(source => AllVisits(epidemic, source.Item.Person, 28, 34)
                .Where(visit => visit.Arrive >= source.Item.Course.Infectious
                    && visit.Arrive < source.Item.Course.LeavesCommunity)
                .Select(visit => cases.Count(other => other.Infector == source.Index && other.Place == visit.Site
                    && other.VisitStart == visit.Arrive))).ToArray();
        });

        Assert.Equal(perVisit.Length, Numbers("dispersion", "observations")[1]);
        Assert.Equal(perVisit.Average(), Result.Metrics["r_per_visit"], 1e-6);
        Assert.True(Numbers("superspreading", "infected")[0] >= perVisit.Max());
        Assert.All(Numbers("superspreading", "hours"), hours => Assert.InRange(hours, 0, 24));
    }

    [Fact]
    public void Exposure_comes_from_all_visits_of_positives_and_from_no_others()
    {
        Scenario scenario = Outbreak with
        {
            Analysis = new AnalysisSettings { PositiveDays = 60 },
            Testing = new TestingSettings { Isolate = false }
        };
        double expected = new Simulation(scenario, Cache).Inspect(0, epidemic =>
        {
            epidemic.Run();
            ExposureKernel kernel = ((Town)epidemic.World).Kernel;
            return epidemic.Cases.ToArray().Where(found => found.Confirmed && found.Course.Symptoms != found.Course.Exposure)
                .SelectMany(found => AllVisits(epidemic, found.Person, 0, 59))
                .Sum(visit => 0.015 * kernel.Dose(visit.Arrive, visit.Leave, 28 * 24, 35 * 24));
        });

        Assert.Equal(expected, 7 * 24 * Numbers("sites", "exposures_per_hour", Run(scenario)).Sum(), 1e-6);
        Assert.All(Numbers("sites", "exposure_probability", Run(Outbreak with { Testing = null })),
            probability => Assert.Equal(0, probability));
    }

    [Fact]
    public void Narrowcasting_finds_most_of_what_the_best_list_would()
    {
        double[] found = Numbers("narrowcasting", "infections_found"), best = Numbers("narrowcasting", "infections_best");

        Assert.All(found.Zip(best), list => Assert.True(list.First <= list.Second));
        Assert.Equal(Numbers("sites", "infections_in_period").Sum(), best[^1]);
        Assert.True(found[3] > 0.6 * best[3], $"{found[3]} of {best[3]}");
    }

    [Fact]
    public void The_sample_of_the_tree_holds_every_infector_and_only_the_first_rollout_has_one()
    {
        Assert.Equal(150, Numbers("tree", "case").Length);
        Assert.Subset(Numbers("tree", "case").ToHashSet(), Numbers("tree", "infector_case").Where(double.IsFinite).ToHashSet());
        Assert.DoesNotContain(new Simulation(Outbreak with { Output = new() }, Cache).Run(1).Tables,
            table => table.Name is "tree" or "superspreading" or "infections");
    }

    [Fact]
    public void Each_setting_moves_its_own_analysis()
    {
        var early = new AnalysisPeriod { From = 10 };
        double Exposure(AnalysisSettings settings) =>
            Numbers("sites", "exposures_per_hour", Run(Outbreak with { Analysis = settings })).Sum();

        Assert.NotEqual(Result.Metrics["r"], Run(Outbreak with { Analysis = new() { Dispersion = early } }).Metrics["r"]);
        Assert.Equal(Exposure(new()), Exposure(new() { Dispersion = early }));
        Assert.NotEqual(Exposure(new()), Exposure(new() { Narrowcasting = early }));
        Assert.True(Exposure(new()) > Exposure(new() { PositiveDays = 2 }));
    }

    [Fact]
    public void Narrowcasting_by_half_the_people_sees_fewer_sites_and_the_same_exposure_on_average()
    {
        double[][] Exposures(double adoption)
        {
            var simulation = new Simulation(Outbreak with { Analysis = new() { NarrowcastingAdoption = adoption } }, Cache);
            return [.. Enumerable.Range(0, 6).Select(rollout => Numbers("sites", "exposures_per_hour", simulation.Run(rollout)))];
        }

        double[] all = [.. Exposures(1).SelectMany(sites => sites)];
        double[] half = [.. Exposures(0.5).SelectMany(sites => sites)];

        Assert.True(half.Count(exposure => exposure > 0) < all.Count(exposure => exposure > 0));
        Assert.Equal(1, half.Sum() / all.Sum(), 0.1);
    }

    [Fact]
    public void Visits_forgone_follow_the_measure()
    {
        var simulation = new Simulation(
            new Scenario { Population = 5000, Days = 10, Measures = [new ReduceVisits { By = 0.6, From = 5 }] }, Cache);

        Assert.Equal(
            0.3, Enumerable.Range(0, 400).Average(rollout => simulation.Run(rollout).Metrics["visits_forgone_share"]), 0.02);
    }

    [Theory]
    [InlineData(null, null, 120, 28, 34)]
    [InlineData(null, null, 20, 5, 11)]
    [InlineData(null, null, 1, 0, 0)]
    [InlineData(10, null, 120, 10, 16)]
    [InlineData(null, 10, 120, 4, 10)]
    [InlineData(10, 500, 120, 10, 119)]
    public void A_period_is_a_week_within_the_run_unless_given(int? from, int? to, int days, int first, int last) =>
        Assert.Equal(new Period(first, last), new AnalysisPeriod { From = from, To = to }.In(Outbreak.Start, days));

    [Fact]
    public void A_period_after_the_run_is_refused() => Assert.Equal(
        "analysis.dispersion.from",
        Assert.Throws<InputException>(() =>
            Run(Outbreak with { Analysis = new() { Dispersion = new() { From = 60 } } })).Place);

    [Fact]
    public void A_rollout_without_cases_has_empty_fits() =>
        Assert.True(double.IsNaN(Run(new Scenario { Population = 5000, Days = 3 }).Metrics["k"]));

    private static RolloutResult Run(Scenario scenario) => new Simulation(scenario, Cache).Run(0);

    private static double[] Numbers(string table, string column, RolloutResult? result = null) =>
        (result ?? Result).Tables.Single(found => found.Name == table).Columns.Single(found => found.Name == column).Numbers!;

    private static List<Visit> AllVisits(Epidemic epidemic, int person, int firstDay, int lastDay)
    {
        List<Visit> visits = [];
        for (int day = firstDay; day <= lastDay; day++)
        {
            epidemic.View.Visits!.VisitsMade(person, day, visits);
        }

        return visits;
    }
}
