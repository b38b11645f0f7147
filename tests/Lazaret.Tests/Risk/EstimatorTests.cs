using System.Reflection;
using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.NetworkWorld;
using Lazaret.Policies;
using Lazaret.Randomness;
using Lazaret.Risk;
using Lazaret.Risk.Ensemble;
using Lazaret.Tests.NetworkWorld;

namespace Lazaret.Tests.Risk;

public class EstimatorTests
{
    private static readonly RiskSettings Quick = new()
    {
        WindowDays = 5,
        Sampling = new SamplingSettings { Sweeps = 30 },
        Ensemble = new EnsembleSettings { Members = 8 },
    };

    private static readonly Assumptions Paper = Assumptions.Of(new SeihrdCourses(new SeihrdSettings()));

    public static TheoryData<RiskMethod> Methods => [.. Enum.GetValues<RiskMethod>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Impossible_evidence_still_gives_probabilities(RiskMethod method)
    {
        // Sampling tabulates its disease for each, which takes longer than the scoring.
        for (int seed = 0; seed < 40; seed += method == RiskMethod.Sampling ? 3 : 1)
        {
            Assumptions disease = seed % 10 == 0
                ? Assumptions.Of(new Disease(), new SeihrdCourses(new SeihrdSettings()).AgeGroups)
                : Paper;
            RiskSettings settings = Quick with
            {
                Ensemble = new EnsembleSettings
                {
                    Members = 8,
                    Closure = (Closure)(seed % 2),
                    TestRegularization = seed % 3,
                    Renormalize = seed % 5 > 0,
                },
            };
            IRiskEstimator estimator = new Estimators(new Roster(1 + seed), settings, disease, RandomKey.FromSeed(seed))
                .Create(method);
            Assert.All(
                RandomEvidence.Scores(estimator, 1 + seed, 12, seed), risk =>
                Assert.True(risk is >= 0 and <= 1, $"seed {seed}: {risk}"));
        }
    }

    [Fact]
    public void No_estimator_can_reach_the_true_states()
    {
        Scenario scenario = SmallNetwork.Tested with
        {
            Days = 4,
            Covariates = [new Covariate { Name = "frail", Prevalence = 0.2 }],
            Users = new UserSettings { Share = 0.5 },
            Risk = Quick with { Methods = Enum.GetValues<RiskMethod>() },
        };
        new Simulation(scenario).Inspect(0, epidemic =>
        {
            epidemic.Run();
            RiskWatch watch = epidemic.Find<RiskWatch>()!;
            static bool IsWorld(Type type) =>
                type.Namespace is "Lazaret.Epidemics" or "Lazaret.SiteWorld" || type == typeof(Hosts)
                || type.IsAssignableTo(typeof(IReporter));

            Assert.Equal(Enum.GetValues<RiskMethod>().Length, watch.Estimators.Count());
            Assert.DoesNotContain(Reachable([.. watch.Estimators, epidemic.Find<EvidenceFeed>()!.Close(3)]), IsWorld);
            Assert.Contains(typeof(HealthTable), Reachable([watch]));
            return true;
        });
    }

    [Fact]
    public void The_baselines_give_their_exact_scores()
    {
        // Person 0 tests positive on day 3. Person 3 met them too long ago, and person 2 too briefly to be traced.
        Meeting[][] days =
            [[new(0, 3, 5, 1, 5)], [new(0, 1, 1, 0.2f, 1)], [new(1, 4, 9, 2, 9), new(0, 2, 0.2f, 0.1f, 0.2f)],
            [new(0, 1, 0.1f, 0.3f, 0.1f)], []];
        float[] Scores(RiskMethod method, int count, RiskSettings? settings = null)
        {
            IRiskEstimator estimator = new Estimators(new Roster(5), (settings ?? new()) with { TraceDays = 3 }, Paper, default)
                .Create(method);
            for (int day = 0; day < count; day++)
            {
                estimator.Advance(
                    new DailyEvidence(
                        day, days[day],
                        day == 3 ? [new(0, 90, ObservationKind.Test, true), new(4, 90, ObservationKind.Test, false)] : []));
            }

            float[] risk = new float[5];
            estimator.Score(risk);
            return risk;
        }

        Assert.Equal([1, 0, 0, 0, 0], Scores(RiskMethod.TestOnly, 4));
        Assert.Equal([0, 0, 0, 0, 0], Scores(RiskMethod.TestOnly, 5));
        Assert.Equal([1, 0, 0, 0, 0], Scores(RiskMethod.TestOnly, 5, new RiskSettings { FlagDays = 2 }));
        Assert.Equal([1, 0.5f, 0, 0, 0], Scores(RiskMethod.Tracing, 4));
        Assert.Equal([1, 0.5f, 0.5f, 0, 0], Scores(RiskMethod.Tracing, 4, new RiskSettings { TraceMinutes = 10 }));
        Assert.Equal(
            [1, 1 - Math.Exp(-0.5), 1 - Math.Exp(-0.1), 0, 0], Scores(RiskMethod.Exposure, 4).Select(risk => (double)risk),
            (a, b) => Math.Abs(a - b) < 1e-6);
    }

    // The type of every object that fields, arrays and captured variables lead to.
    private static HashSet<Type> Reachable(object[] roots)
    {
        HashSet<object> seen = new(ReferenceEqualityComparer.Instance);
        HashSet<Type> types = [];
        for (Stack<object> open = new(roots); open.TryPop(out object? item);)
        {
            Type type = item.GetType();
            if (type.IsPrimitive || item is MemberInfo or Pointer or TaskScheduler || !seen.Add(item))
            {
                continue;
            }

            types.Add(type);
            List<object?> next = item is Array array && type.GetElementType() is { IsPrimitive: false } element
                ? [.. array.Cast<object?>().Take(element.IsValueType ? 4 : int.MaxValue)]
                : [];
            for (Type? level = type; level is not null; level = level.BaseType)
            {
                next.AddRange(
                    level.GetFields(
                        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
                        .Select(field => field.GetValue(item)));
            }

            next.OfType<object>().ToList().ForEach(open.Push);
        }

        return types;
    }
}
