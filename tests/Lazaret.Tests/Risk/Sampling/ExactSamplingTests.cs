using System.Runtime.Intrinsics;
using Lazaret.Randomness;
using Lazaret.Risk;
using Lazaret.Risk.Sampling;

namespace Lazaret.Tests.Risk.Sampling;

/// <summary>The sampler against enumeration, within four standard errors as its independent chains give them.</summary>
public class ExactSamplingTests
{
    private static readonly Effort Long = new(Chains: 30, Sweeps: 3000, QuietStride: 1);
    private static readonly KnownParameters Known = new()
    {
        Rate = 1,
        BackgroundPerDay = 0.004,
        ForwardShare = 0.6,
        Start = new StartChances(0.03, 0.05, 0.1),
    };

    private static readonly NaturalHistory Disease = new()
    {
        Latent = new DayDistribution([0, 0.6, 0.3, 0.1]),
        LatentUnderWay = new DayDistribution([0.3, 0.5, 0.2]),
        Courses = [Course(true, false), Course(true, true), Course(false, false), Course(false, true)],
        Levels = [1, 0.4],
        Classes = new InfectiousnessClasses(Vector256.Create(0.2, 0.2, 1.8, 1.8), Vector256.Create(0.1, 0.4, 0.3, 0.2)),
        MeanLatentDays = 1.5,
        MeanInfectiousDays = 2,
        MeanTransmissionDays = 1.5,
    };

    private static readonly Host[] Three = [new(1, 0.3f, 0.1f), new(0.5f, 0.6f, 0.02f), new(1.5f, 0.1f, 0.3f)];
    private static readonly PairDay[][] Household =
        [.. Enumerable.Range(0, 4).Select(day => (PairDay[])[new(0, 1, 1), new(1, 2, 0.3f * (day + 1)), new(0, 2, 0.5f)])];

    private static readonly PairDay[][] Pair = [.. Household.Select(day => day[..1])];

    public static TheoryData<string> Cases =>
        ["nothing", "tests", "a group beside a case", "every kind", "tests that find the latent", "quiet people"];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_household_that_meets_daily_has_its_exact_chances_and_sources(string evidence)
    {
        Observation[] seen = evidence switch
        {
            "nothing" or "quiet people" => [],
            "a group beside a case" =>
            [
                Seen(0, 3, ObservationKind.Test, true), Seen(1, 1, ObservationKind.Test, false),
                Seen(1, 2, ObservationKind.Symptoms, false), Seen(2, 2, ObservationKind.Serology, false),
            ],
            "every kind" =>
            [
                Seen(0, 1, ObservationKind.Symptoms, true), Seen(0, 3, ObservationKind.Serology, true),
                Seen(1, 2, ObservationKind.Temperature, true), Seen(1, 3, ObservationKind.Antigen, false),
                new(2, (3 * 24) + 11, ObservationKind.Hospital, true), Seen(2, 0, ObservationKind.Test, false),
            ],
            _ =>
            [
                Seen(0, 1, ObservationKind.Test, true), Seen(1, 1, ObservationKind.Test, false),
                Seen(2, 3, ObservationKind.Test, true),
            ],
        };
        NaturalHistory disease =
            Disease with { TestsDetectLatent = evidence is "tests that find the latent" or "a group beside a case" };
        KnownParameters known = evidence == "quiet people" ? Known with { Start = new StartChances(0.01, 0.02, 0) } : Known;
        Effort effort = evidence == "quiet people" ? Long with { QuietStride = 8, Sweeps = 9000 } : Long;
        var exact = new Enumeration(disease, Three, Household, seen, known);
        HistoryPosterior sampled = Sample(disease, Three, Household, seen, known, effort);

        for (int person = 0; person < 3; person++)
        {
            StateChances[] chains = [.. sampled.Chains.Select(chain => chain.ChancesOf(person))];
            Agrees(exact.States[person, 0] / exact.Evidence, chains.Select(chances => (double)chances.Susceptible));
            Agrees(exact.States[person, 1] / exact.Evidence, chains.Select(chances => (double)chances.Exposed));
            Agrees(exact.States[person, 2] / exact.Evidence, chains.Select(chances => (double)chances.Infectious));

            // Sources come from 7,500 outbreaks, so a share has a standard error below 0.01.
            double infected = sampled.Sources!.ChanceInfected(person);
            Assert.All(Enumerable.Range(0, 3), other => Assert.Equal(
                exact.Infectors[person, other] / exact.Evidence,
                infected * sampled.Sources.Of(person).Where(source => source.Person == other).Sum(source => source.Chance),
                0.03));
        }
    }

    [Theory]
    [InlineData("rate")]
    [InlineData("background")]
    [InlineData("share")]
    [InlineData("prevalence")]
    public void A_number_that_is_learnt_has_its_exact_posterior(string unknown)
    {
        Observation[] seen = [Seen(0, 1, ObservationKind.Test, true), Seen(1, 3, ObservationKind.Test, true)];
        static double LogNormal(double log, double median) => Math.Exp(-0.5 * Math.Pow((log - Math.Log(median)) / 1.5, 2));
        (double from, double to, Func<double, double> prior, Func<double, KnownParameters> given) = unknown switch
        {
            "rate" => (-8, 8, log => LogNormal(log, 1), log => Known with { Rate = Math.Exp(log) }),
            "background" => (-14, Math.Log(0.005), log => LogNormal(log, 0.0025),
                log => Known with { BackgroundPerDay = 1 - Math.Exp(-Math.Exp(log)) }),
            "prevalence" => (-13, Math.Log(0.05), log => LogNormal(log, 0.005),
                log => Known with { Start = new StartChances(0.75 * Math.Exp(log), Math.Exp(log), 0) }),
            _ => (0.0, 1.0, (Func<double, double>)(share => share * (1 - share)),
                (Func<double, KnownParameters>)(share => Known with { ForwardShare = share })),
        };
        double[] grid = [.. Enumerable.Range(0, 40).Select(step => from + ((to - from) * (step + 0.5) / 40))];
        double[] weights = [.. grid.Select(x => prior(x) * new Enumeration(Disease, Three[..2], Pair, seen, given(x)).Evidence)];
        KnownParameters known = unknown switch
        {
            "rate" => Known with { Rate = null },
            "background" => Known with { BackgroundPerDay = null },
            "prevalence" => Known with { Start = null },
            _ => Known with { ForwardShare = null },
        };

        Agrees(
            grid.Zip(weights, (x, weight) => x * weight).Sum() / weights.Sum(),
            Sample(Disease, Three[..2], Pair, seen, known, Long).Chains.Select(chain => unknown switch
            {
                "rate" => chain.Rates.Average(Math.Log),
                "background" => chain.Backgrounds.Average(chance => Math.Log(-Math.Log(1 - chance))),
                "prevalence" => chain.StartPrevalences.Average(Math.Log),
                _ => chain.ForwardShares.Average(),
            }));
    }

    [Fact]
    public void The_vector_exponential_equals_the_scalar_one()
    {
        foreach (double x in Enumerable.Range(-1200, 1480).Select(step => Math.Pow(10, step / 100.0)).Append(0))
        {
            Assert.Equal(1, Lanes.ExpOfMinus(Vector256.Create(x))[2] / Math.Exp(-Math.Min(x, 600)), 1e-9);
        }
    }

    private static CourseTable Course(bool hasSymptoms, bool isUnderWay) => new()
    {
        HasSymptoms = hasSymptoms,
        IsUnderWay = isUnderWay,
        ToRecovery = new DayDistribution(isUnderWay ? [0.2, 0.5, 0.3] : hasSymptoms ? [0.05, 0.15, 0.4, 0.4] : [0, 0.5, 0.5]),
        ToRecord = new DayDistribution([0.1, 0.5, 0.3, 0.1]),
        ToTest = new DayDistribution(!hasSymptoms ? [] : isUnderWay ? [0.3, 0.1] : [0.3, 0.5, 0.2]),
        LevelByDay = hasSymptoms ? [0, 0, 1, 1, 1] : [1, 1, 1, 1, 1],
        SymptomsByDay = hasSymptoms ? [0.3, 0.8, 1, 1, 1] : new double[5],
        MeanDays = hasSymptoms ? 2.2 : 1.5,
    };

    private static Observation Seen(int person, int day, ObservationKind kind, bool positive) =>
        new(person, (24 * day) + 12, kind, positive, 0.7f + (0.1f * person), 0.99f - (0.01f * day));

    private static HistoryPosterior Sample(
        NaturalHistory disease, Host[] hosts, PairDay[][] contacts, Observation[] seen, KnownParameters known, Effort effort)
    {
        var findings = new Findings(hosts.Length, contacts.Length, seen, disease.TestsDetectLatent);
        var problem = new SamplingProblem(new ContactDays(hosts.Length, contacts), findings, disease, hosts)
        {
            Known = known,
            TracesSources = true,
        };
        return HistoryPosterior.Sample(
            problem, effort, RandomKey.FromSeed(1), new ParallelOptions { MaxDegreeOfParallelism = 1 });
    }

    private static void Agrees(double exact, IEnumerable<double> chains)
    {
        double[] means = [.. chains];
        double mean = means.Average();
        double error = Math.Sqrt(means.Sum(own => Math.Pow(own - mean, 2)) / (means.Length - 1) / means.Length);
        Assert.InRange(error, 0, 0.02);
        Assert.Equal(exact, mean, (4 * error) + 1e-6);
    }
}
