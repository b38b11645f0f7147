using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Mobility;
using Lazaret.NetworkWorld;
using Lazaret.Policies;
using Lazaret.Randomness;
using Lazaret.Risk;

namespace Lazaret.Tests.NetworkWorld;

public class NetworkWorldTests
{
    private static readonly Scenario Healthy = SmallNetwork.Free with { Days = 9, Seeds = new SeedSettings() };

    private static readonly Dictionary<string, Func<NetworkSettings, NetworkSettings>> Changes = new()
    {
        ["people"] = network => network with { People = 500 },
        ["health_workers"] = network => network with { HealthWorkers = 100 },
        ["transmission_per_day"] = network => network with { TransmissionPerDay = 6 },
        ["patient_infectiousness"] = network => network with { PatientInfectiousness = 1 },
        ["workers_per_patient"] = network => network with { WorkersPerPatient = 25 },
        ["peak_contacts_per_day"] = network => network with { PeakContactsPerDay = 40 },
        ["night_contacts_per_day"] = network => network with { NightContactsPerDay = 30 },
        ["isolated_contacts_per_day"] = network => network with { IsolatedContactsPerDay = 40 },
        ["contact_minutes"] = network => network with { ContactMinutes = 4 },
        ["nominal_degree"] = network => network with { NominalDegree = 6 },
        ["latent_days"] = network => network with { Course = network.Course with { LatentDays = 2 } },
        ["infectious_days"] = network => network with { Course = network.Course with { InfectiousDays = 6 } },
        ["hospital_days"] = network => network with { Course = network.Course with { HospitalDays = 1 } },
        ["hospitalization"] = network => network with { Course = network.Course with { Hospitalization = 0.1 } },
        ["community_fatality"] = network => network with { Course = network.Course with { CommunityFatality = 0.3 } },
        ["hospital_fatality"] = network => network with { Course = network.Course with { HospitalFatality = 1 } },
    };

    public static TheoryData<string> Keys => [.. Changes.Keys];

    [Fact]
    public void The_block_model_has_the_degrees_of_the_released_network()
    {
        ContactGraph graph = BlockModel.Generate(9807, 450, RandomKey.FromSeed(1));
        double[] degrees = [.. Enumerable.Range(0, graph.People).Select(person => (double)graph.LinksOf(person).Length)];
        (int A, int B)[] edges = graph.Edges.ToArray();

        Assert.Equal(9807, graph.Reach(0, new bool[graph.People]).Count);
        Assert.Equal(12.59, graph.MeanDegree, 0.9);
        Assert.Equal(20.9, degrees.Sum(k => k * k) / degrees.Sum(), 2.5);
        Assert.InRange(degrees.Max(), 60, 100);
        Assert.InRange(edges.Count(edge => edge.B < 450), 2000, 2400);
        Assert.InRange(edges.Count(edge => edge is { A: < 450, B: >= 450 }), 1650, 2050);
    }

    [Fact]
    public void Activations_follow_the_daily_cycle()
    {
        var cycle = new DailyCycle(new ContactRates(4, 84), degree: 10, contactMinutes: 2);
        Spell[] buffer = [];
        Spell[] spells = [.. Enumerable.Range(0, 40_000)
            .SelectMany(edge => cycle.Spells(RandomKey.FromSeed(1), 0, edge, ref buffer).ToArray())];
        double PerDayAround(double hour) => spells.Count(spell => Math.Abs(spell.Start - hour) < 1) * 12 * 10 / 40_000.0;

        Assert.Equal(37.7, cycle.ContactsPerDay, 0.05);
        Assert.Equal(3.77, spells.Length / 40_000.0, 0.04);
        Assert.Equal(2, spells.Average(spell => 60 * (spell.End - spell.Start)), 0.02);
        Assert.Equal(84, PerDayAround(12), 2.0);
        Assert.Equal(4, PerDayAround(2), 0.4);
        Assert.Equal(
            0.58, spells.Count(spell => spell.Need >= new ContactRates(4, 33).At(spell.Daylight)) / (double)spells.Length, 0.01);
    }

    [Fact]
    public void The_quick_exponential_is_a_logarithm() => Assert.All(
        Enumerable.Range(0, 4096).SelectMany(i => new[] { i, (i * 4096) + 4095 }),
        draw => Assert.Equal(-Math.Log((draw + 0.5) / (1 << 24)), DailyCycle.Exponential(draw), 1e-5));

    [Theory]
    [InlineData(true, 3)]
    [InlineData(false, 1)]
    public void A_recorded_contact_infects_with_the_exact_chance(bool repeat, int meetings)
    {
        // One hour across midnight, so the recording has two days.
        var simulation = new Simulation(new Scenario
        {
            Model = Model.Network,
            Days = 6,
            Seeds = new SeedSettings { Infectious = 1 },
            Disease = new Disease
            {
                Presymptomatic = new Duration { Distribution = Distribution.Fixed, MeanDays = 30 },
                AsymptomaticShare = 0,
            },
            Network = new NetworkSettings
            {
                Contacts = new ContactLog(["a", "b"], new RecordedContact[] { new(1, 0, 47.5, 48.5) }),
                Repeat = repeat,
            },
        });

        double infected = Enumerable.Range(0, 4000)
            .Average(rollout => simulation.Run(rollout, new RolloutOptions { CountsOnly = true }).Metrics["infected"] - 1);
        Assert.Equal(1 - Math.Exp(-0.5 * meetings), infected, 0.025);
    }

    [Fact]
    public void Courses_have_the_periods_and_outcomes_of_the_paper()
    {
        var model = new SeihrdCourses(new SeihrdSettings());
        RandomStream random = RandomKey.FromSeed(1).Stream();
        Course[] courses = [.. Enumerable.Range(0, 60_000).Select(_ => model.Draw(ref random, 4, 0, 1))];
        Course[] admitted = [.. courses.Where(course => course.Admission != Course.Never)];

        Assert.Equal(3.7, courses.Average(course => course.Infectious) / 24, 0.06);
        Assert.Equal(3.2, courses.Average(course => course.LeavesCommunity - course.Infectious) / 24, 0.06);
        Assert.Equal(5, admitted.Average(course => course.End - course.Admission) / 24, 0.2);
        Assert.Equal(0.16, admitted.Length / 60_000.0, 0.006);
        Assert.Equal(0.015 + (0.16 * 0.512), courses.Count(course => course.Dies) / 60_000.0, 0.005);
    }

    [Fact]
    public void Every_infection_passes_over_a_contact_that_the_estimators_are_shown()
    {
        int checkedCases = 0, inWards = 0;
        Scenario scenario = SmallNetwork.Tested with
        {
            Network = new NetworkSettings
            {
                People = 600,
                PatientInfectiousness = 1,
                Course = new SeihrdSettings { Hospitalization = 0.5 },
            },
            Measures = [new LimitContacts { From = 12, PeakContactsPerDay = 60, Compliance = 0.5 }],
            Risk = new RiskSettings { IsolateBy = RiskMethod.TestOnly },
        };
        scenario.Watch((epidemic, day, pairs) =>
        {
            HashSet<(int, int)> met = [.. pairs.Select(pair => (pair.A, pair.B))];
            Assert.Equal(pairs.Count, met.Count);
            foreach (Case infection in epidemic.Cases.ToArray()
                .Where(found => found.Infector != Case.None && Clock.DayOf(found.Course.Exposure) == day))
            {
                int source = epidemic.Cases[infection.Infector].Person;
                Assert.Contains((Math.Min(source, infection.Person), Math.Max(source, infection.Person)), met);
                checkedCases++;
                inWards += epidemic.StateAt(source, infection.Course.Exposure) == DiseaseState.Hospitalized ? 1 : 0;
            }
        });
        Assert.True(checkedCases > 50 && inWards > 0, $"{checkedCases} cases, {inWards} in wards");
    }

    [Fact]
    public void Patients_meet_only_health_workers_and_the_dead_meet_nobody()
    {
        List<int> carers = [];
        Scenario scenario = SmallNetwork.Free with
        {
            Network = new NetworkSettings
            {
                People = 600,
                HealthWorkers = 200,
                Course = new SeihrdSettings { Hospitalization = 0.3, CommunityFatality = 0.3 },
            },
        };
        scenario.Watch((epidemic, day, pairs) =>
        {
            bool AllDay(int person, DiseaseState state) =>
                epidemic.StateAt(person, Clock.StartOf(day)) == state && epidemic.StateOf(person) == state;
            ILookup<int, int> met = pairs.SelectMany(pair => new[] { (pair.A, pair.B), (pair.B, pair.A) })
                .ToLookup(pair => pair.Item1, pair => pair.Item2);
            Assert.DoesNotContain(met, person => AllDay(person.Key, DiseaseState.Dead));
            foreach (int patient in Enumerable.Range(0, 600).Where(person => AllDay(person, DiseaseState.Hospitalized)))
            {
                Assert.All(met[patient], other => Assert.InRange(other, 0, 199));
                carers.Add(met[patient].Count());
            }
        });
        Assert.InRange(carers.Average(), 3, 5.5);
    }

    [Fact]
    public void A_limit_removes_58_percent_of_contact_on_exactly_its_days()
    {
        double[] free = HoursByDay(Healthy),
            limited = HoursByDay(Healthy with { Measures = [new LimitContacts { From = 3, To = 5 }] });

        Assert.All(
            Enumerable.Range(0, 8), day =>
            Assert.Equal(day is >= 3 and <= 5 ? 0.42 : 1, limited[day] / free[day], day is >= 3 and <= 5 ? 0.025 : 0));
        Assert.Equal(600 * 37.7 * 2 / 60 / 2, free.Average(), 6.0);
    }

    [Fact]
    public void A_limit_can_spare_health_workers_and_lower_the_night_rate()
    {
        double Hours(LimitContacts limit) => HoursByDay(Healthy with { Days = 2, Measures = [limit] })[0];

        Assert.True(Hours(new LimitContacts { ExemptHealthWorkers = true }) > Hours(new LimitContacts()));
        Assert.True(Hours(new LimitContacts { NightContactsPerDay = 0 }) < Hours(new LimitContacts()));
    }

    [Fact]
    public void Isolation_leaves_two_contacts_a_day()
    {
        Scenario everyoneFlagged =
            Healthy with { Risk = new RiskSettings { IsolateBy = RiskMethod.MessagePassing, Threshold = 0 } };

        Assert.Equal(2 / 37.7, HoursByDay(everyoneFlagged)[1..].Sum() / HoursByDay(Healthy)[1..].Sum(), 0.005);
    }

    [Fact]
    public void Neighborhoods_keep_more_contacts_among_users_than_a_random_choice()
    {
        int Inside(UserSelection selection)
        {
            var world = new ContactNetworkWorld(
                Healthy with { Users = new UserSettings { Share = 0.25, Selection = selection } }, new SetUpCache());
            Assert.Equal(150, world.Users.Count);
            return world.Graph.Edges.ToArray().Count(edge => world.Users.UserOf(edge.A) >= 0 && world.Users.UserOf(edge.B) >= 0);
        }

        Assert.True(Inside(UserSelection.Neighborhood) > 1.5 * Inside(UserSelection.Random));
    }

    [Theory]
    [MemberData(nameof(Keys))]
    public void Each_setting_changes_the_epidemic(string key)
    {
        var network = new NetworkSettings { People = 600, Course = new SeihrdSettings { Hospitalization = 0.4 } };
        Scenario scenario =
            SmallNetwork.Tested with { Network = network, Testing = SmallNetwork.Tested.Testing! with { Isolate = true } };

        Assert.NotEqual(scenario.Run().Daily, (scenario with { Network = Changes[key](network) }).Run().Daily);
    }

    [Fact]
    public void Settings_that_cannot_work_are_refused_at_their_key()
    {
        static string Refused(Scenario scenario) => Assert.Throws<InputException>(() => new Simulation(scenario)).Place;
        var edges = new EdgeList(["a", "b"], new[] { (0, 2) });

        Assert.Equal("network.people", Refused(Healthy with { Network = new NetworkSettings { People = 100, Edges = edges } }));
        Assert.Equal("network.edges", Refused(Healthy with { Network = new NetworkSettings { Edges = edges } }));
        Assert.Equal("network.health_workers",
            Refused(Healthy with { Network = new NetworkSettings { People = 100, HealthWorkers = 90 } }));
        Assert.Equal(
            "measures[1].peak_contacts_per_day",
            Refused(Healthy with { Measures = [new LimitContacts { PeakContactsPerDay = 100 }] }));
        Assert.Equal("network.course",
            Refused(
                Healthy with { Disease = new Disease(), Network = new NetworkSettings { Course = new() { LatentDays = 1 } } }));
    }

    private static double[] HoursByDay(Scenario scenario)
    {
        List<double> hours = [];
        scenario.Watch((_, _, pairs) => hours.Add(pairs.Sum(pair => pair.Hours)));
        return [.. hours];
    }
}
