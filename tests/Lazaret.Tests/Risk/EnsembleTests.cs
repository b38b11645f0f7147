using System.Runtime.Intrinsics;
using Lazaret.Diseases;
using Lazaret.Experiments;
using Lazaret.NetworkWorld;
using Lazaret.Randomness;
using Lazaret.Risk;
using Lazaret.Risk.Ensemble;

namespace Lazaret.Tests.Risk;

public class EnsembleTests
{
    private static readonly Assumptions Paper =
        Assumptions.Of(new SeihrdCourses(new SeihrdSettings())) with { BackgroundPerDay = 0 };
    private static readonly ParallelOptions OneThread = new() { MaxDegreeOfParallelism = 1 };

    [Fact]
    public void Vector_decay_equals_the_exponential() => Assert.All([1e-7, 1e-3, 0.15, 0.5, 1], x =>
    {
        (Vector256<float> leaves, Vector256<float> stays) = Members.Decay(Vector256.Create((float)x));
        Assert.Equal(1, leaves[3] / (1 - Math.Exp(-x)), 1e-4);
        Assert.Equal(1, stays[7] * x / (1 - Math.Exp(-x)), 1e-4);
    });

    [Fact]
    public void The_master_equations_follow_the_mean_of_many_stochastic_runs()
    {
        // Independence of neighbours is a good closure where everyone has many.
        const int People = 400, Days = 30, Rollouts = 60;
        RandomStream random = RandomKey.FromSeed(1).Stream();
        var edges =
            new EdgeList(
                [.. Enumerable.Range(0, People).Select(person => $"{person}")],
                Enumerable.Range(0, 40 * People).Select(_ => (random.Below(People), random.Below(People))).ToArray());
        var simulation = new Simulation(new Scenario
        {
            Model = Model.Network,
            Days = Days,
            Network = new NetworkSettings { Edges = edges },
            Seeds = new SeedSettings { InfectiousShare = 0.1 },
        });
        RolloutResult[] runs = [.. Enumerable.Range(0, Rollouts)
            .Select(rollout => simulation.Run(rollout, new RolloutOptions { CountsOnly = true }))];

        ContactGraph graph = ((ContactNetworkWorld)simulation.Setting.World).Graph;
        Meeting[] meetings =
            [.. graph.Edges.ToArray()
            .Select(edge => new Meeting(edge.A, edge.B, 0, (float)(12 * 37.7 / 720 / graph.MeanDegree), 0))];
        (MasterEquations equations, EnsembleTable states) =
            Equations(People, new EnsembleSettings { Members = 4 }, (_, _) => 0.1f);
        for (int day = 0; day < Days; day++)
        {
            equations.Meet(new DailyEvidence(day, meetings, []));
            equations.Forecast(states, states);
            double Model(int state) => Enumerable.Range(0, People).Average(person => states[person, state][0][0]);
            double World(Func<DailyCounts, int> count) => runs.Average(run => count(run.Daily[day])) / People;
            Assert.Equal(World(counts => counts.Susceptible), Model(Seihrd.S), 0.025);
            Assert.Equal(World(counts => counts.Exposed), Model(Seihrd.E), 0.01);
            Assert.Equal(World(counts => counts.Infectious), Model(Seihrd.I), 0.01);
            Assert.Equal(World(counts => counts.Hospitalized), Model(Seihrd.H), 0.002);
            Assert.Equal(World(counts => counts.Dead), Model(Seihrd.D), 0.002);
            Assert.Equal(1, Enumerable.Range(0, Seihrd.Count).Sum(Model), 1e-5);
        }
    }

    [Fact]
    public void The_ensemble_closure_scales_pressure_by_the_correlation_of_neighbors()
    {
        double Pressure(Closure closure)
        {
            // Both people are ill in the same half of the members, so S and I are anticorrelated.
            (MasterEquations equations, EnsembleTable states) = Equations(
                2, new EnsembleSettings { Members = 4, Closure = closure }, (_, member) => member % 2 == 0 ? 0.8f : 0.2f);
            equations.Meet(new DailyEvidence(0, new Meeting[] { new(0, 1, 1, 0.5f, 1) }, []));
            equations.Forecast(states, states);
            return -Math.Log(states[0, Seihrd.S][0][0] / 0.2);
        }

        Assert.Equal(0.5 * 0.8 * Math.Exp(-0.5 / 3.2), Pressure(Closure.MeanField), 1e-4);
        Assert.Equal(0.16 / 0.25, Pressure(Closure.Ensemble) / Pressure(Closure.MeanField), 1e-4);
    }

    [Fact]
    public void A_test_pins_its_person_to_the_predictive_value_and_nobody_else()
    {
        EnsembleKalmanEstimator Day(params Observation[] seen)
        {
            var filter =
                new EnsembleKalmanEstimator(
                    new Roster(50), Paper with { Prevalence = 0.1 }, new EnsembleSettings { InflationNoise = 0 },
                    RandomKey.FromSeed(1), OneThread);
            filter.Advance(new DailyEvidence(0, default, seen));
            return filter;
        }

        EnsembleKalmanEstimator untested = Day(),
            tested = Day(
                new Observation(7, 24, ObservationKind.Test, true, 0.8f, 0.99f),
                new Observation(8, 5, ObservationKind.Hospital, true));
        double prevalence = Enumerable.Range(0, 50).Average(person => untested.StatesOf(person).Infectious),
            predictive = 0.8 * prevalence / ((0.8 * prevalence) + (0.01 * (1 - prevalence)));
        (float s, float e, float i, float r) = tested.StatesOf(7);

        Assert.Equal(predictive, i, 0.01);
        Assert.Equal(1, s + e + i + r, 1e-4);
        Assert.Equal(new StateChances(0, 0, 0, 1), tested.StatesOf(8));
        Assert.Equal(untested.StatesOf(9), tested.StatesOf(9));
    }

    [Fact]
    public void The_priors_are_those_of_the_paper()
    {
        var filter = new EnsembleKalmanEstimator(
            new Roster(400), Paper with { Prevalence = 0.02 }, new EnsembleSettings(), RandomKey.FromSeed(1), OneThread);
        double Mean(int parameter) =>
            Enumerable.Range(0, 400).Average(person => new Members(100).Mean(filter.Parameters[person, parameter]));

        Assert.All(Enumerable.Range(0, 4), parameter =>
            Assert.Equal(new[] { 3.7, 3.2, 5, 12 }[parameter], Mean(parameter), 0.07));
        Assert.Equal(0.02, Enumerable.Range(0, 400).Average(person => filter.StatesOf(person).Infectious), 0.002);
    }

    [Fact]
    public void Threads_do_not_change_a_score()
    {
        float[] Scores(int threads) => RandomEvidence.Scores(
            new EnsembleKalmanEstimator(
                new Roster(700), Paper, new EnsembleSettings { Members = 12 }, RandomKey.FromSeed(1),
                new ParallelOptions { MaxDegreeOfParallelism = threads }), 700, 3, seed: 1);

        Assert.Equal(Scores(1), Scores(3));
    }

    private static (MasterEquations, EnsembleTable) Equations(
        int people, EnsembleSettings settings, Func<int, int, float> infectious)
    {
        var equations = new MasterEquations(new Roster(people), Paper, settings, OneThread);
        var states = new EnsembleTable(people, Seihrd.Count, 1);
        for (int person = 0; person < people; person++)
        {
            states[person, Seihrd.I][0] =
                Vector256.Create<float>([.. Enumerable.Range(0, 8).Select(member => infectious(person, member))]);
            states[person, Seihrd.S][0] = Vector256<float>.One - states[person, Seihrd.I][0];
            for (int parameter = 0; parameter < Parameter.Count; parameter++)
            {
                equations.Parameters[person, parameter][0] = Vector256.Create(Parameter.Mean[parameter]);
            }
        }

        return (equations, states);
    }
}
