using Lazaret.Randomness;
using Lazaret.Risk;
using Lazaret.Risk.Ilm;

namespace Lazaret.Tests.Risk.Ilm;

public class IlmEstimatorTests
{
    private const int Subject = 0, Quiet = 1, Ill = 2;

    // With these, a person of unknown age and sex scores exactly the chance of infection from contacts.
    private static readonly IlmSettings Plain = new()
    {
        ReferencePrevalence = 0.5,
        Symptoms = new SymptomModel { Intercept = 0, PerYearOfAge = 0, Male = 0 },
    };

    private static readonly Roster People = new(3)
    {
        Ages = [30, 50, float.NaN],
        Traits = new Dictionary<string, IReadOnlyList<double>> { ["frail"] = [1, 2, double.NaN], ["district"] = [7, 8, 8] },
    };

    [Fact]
    public void The_first_worked_example_matches_to_nine_digits()
    {
        IlmEstimator estimator = Run(
            Paper(0.2, 2, 0.2, 2),
            Person(x: 0, 40, Sex.Female),
            [[Close(Quiet), Close(Ill)], [Close(Quiet)]],
            [],
            out float[] risk);

        Assert.Equal(0.3079031811, estimator.RiskOf(Subject), 1e-10);
        Assert.Equal([0.3079031811f, 1, 1], risk);
    }

    [Theory]
    [InlineData(IlmForm.Paper, 3.0043435165)]
    [InlineData(IlmForm.Odds, 0.9956731981)]
    public void The_second_worked_example_matches_to_nine_digits(IlmForm form, double expected)
    {
        IlmEstimator estimator = Run(
            Paper(0.5, 1.5, 0.5, 0.8) with { Form = form },
            Person(x: 1, 70, Sex.Male),
            [[Close(Quiet)], [Close(Ill)]],
            [Report(SymptomSet.SmellLoss | SymptomSet.Cough)],
            out float[] risk);

        Assert.Equal(expected, estimator.RiskOf(Subject), 1e-10);
        Assert.Equal(Math.Min(1, expected), risk[Subject], 1e-7);
    }

    // The first example's second day, after escaping the first. Two of its three people are cases, so P(I) is 2/3.
    [Theory]
    [InlineData(0.2, 2.0 / 3)]
    [InlineData(0.9, 0.9)]
    public void The_latest_day_form_keeps_the_last_term_and_follows_the_known_prevalence(double floor, double prevalence)
    {
        IlmEstimator estimator = Run(
            Paper(0.2, 2, 0.2, 2) with { Form = IlmForm.LatestDay, ReferencePrevalence = floor },
            Person(x: 0, 40, Sex.Female),
            [[Close(Quiet), Close(Ill)], [Close(Quiet)]],
            [],
            out _);

        Assert.Equal((1 - 0.3812166082) * 0.0392105608 * 0.1518711637 / prevalence, estimator.RiskOf(Subject), 1e-9);
    }

    [Fact]
    public void The_latest_day_form_is_zero_on_a_day_without_contact_unless_there_are_sparks()
    {
        IlmSettings latest = Plain with { Form = IlmForm.LatestDay, Kernel = InfectionKernel.CloseContact };
        double Risk(IlmSettings settings) => Run(settings, People, [[Close(Quiet)], []], [], out _).RiskOf(Subject);

        Assert.Equal(0, Risk(latest));
        Assert.Equal(Math.Exp(-1.1) * (1 - Math.Exp(-0.1)) * 0.5 / (2.0 / 3), Risk(latest with { SparksPerDay = 0.1 }), 1e-9);
    }

    [Theory]
    [InlineData(InfectionKernel.Hazard, 0.5f, 1f, 0.125)]
    [InlineData(InfectionKernel.Duration, 0.5f, 9f, 0.5)]
    [InlineData(InfectionKernel.CloseContact, 0.25f, 2f, 1)]
    [InlineData(InfectionKernel.CloseContact, 0.25f, float.NaN, 1)]
    [InlineData(InfectionKernel.CloseContact, 0.24f, 1f, 0)]
    [InlineData(InfectionKernel.CloseContact, 0.5f, 2.1f, 0)]
    public void The_kernel_weighs_a_contact(InfectionKernel kernel, float hours, float meters, double hazard) =>
        Assert.Equal(
            hazard, Hazard(Plain with { Kernel = kernel }, [[new Meeting(Subject, Quiet, hours, 0.125f, hours, meters)]]), 9);

    [Fact]
    public void The_limits_of_a_close_contact_can_be_changed() => Assert.Equal(
        1,
        Hazard(
            Plain with { Kernel = InfectionKernel.CloseContact, CloseMinutes = 5, CloseMeters = 3 },
            [[new Meeting(Subject, Quiet, 0.1f, 0, 0.1f, 2.5f)]]),
        9);

    [Fact]
    public void Covariates_areas_and_sparks_add_as_in_equation_2()
    {
        IlmSettings settings = Plain with
        {
            Susceptibility = new ByGroup(("base", 0.1), ("frail", 0.2), ("age", 0.01)),
            Transmissibility = new ByGroup(("base", 0.3), ("frail", 0.1), ("symptomatic", 0.4)),
            Area = "district",
            AreaSusceptibility = new ByGroup(("7", 0.05)),
            AreaTransmissibility = new ByGroup(("7", 9), ("other", -0.1)),
            SparksPerDay = new ByGroup(("7", 0.01), ("8", 5)),
        };

        Assert.Equal((0.65 * (0.4 + 0.6)) + 0.02, Hazard(settings, [[Close(Quiet)], [Close(Ill)]]), 9);
    }

    [Fact]
    public void Areas_can_have_names()
    {
        Roster roster = People with
        {
            Labels = new Dictionary<string, IReadOnlyList<string>> { ["area"] = ["north", "south", ""] },
        };

        IlmEstimator estimator = Run(
            Plain with { SparksPerDay = new ByGroup(("north", 0.3), ("south", 5)) }, roster, [[]], [], out _);

        Assert.Equal(1 - Math.Exp(-0.3), estimator.RiskOf(Subject), 9);
    }

    [Theory]
    [InlineData(14, 20, 15)]
    [InlineData(3, 20, 4)]
    [InlineData(19, 6, 7)]
    public void Only_days_in_the_window_and_the_infectious_period_count(int window, int after, double days) => Assert.Equal(
        days * 0.1,
        Hazard(
            Plain with { Susceptibility = 0.1, WindowDays = window, InfectiousDaysAfter = after },
            [.. Enumerable.Repeat<Meeting[]>([Close(Quiet)], 20)]),
        9);

    [Fact]
    public void A_late_result_counts_earlier_contacts_and_a_case_scores_one_until_it_ends()
    {
        var estimator = new IlmEstimator(
            People, Plain with { Susceptibility = 0.1, InfectiousDaysBefore = 2, InfectiousDaysAfter = 3 });
        float[] risk = new float[3];
        float[] After(int day, Meeting[] meetings, params Observation[] observations)
        {
            estimator.Advance(new DailyEvidence(day, meetings, observations));
            estimator.Score(risk);
            return risk;
        }

        Assert.All(Enumerable.Range(0, 6), day => Assert.Equal([0, 0, 0], After(day, [Close(Quiet)])));
        Assert.Equal(
            [(float)(1 - Math.Exp(-0.4)), 1, 0], After(6, [], new Observation(Quiet, (4 * 24) + 9, ObservationKind.Test, true)));
        Assert.Equal(1, After(7, [])[Quiet]);
        Assert.Equal([0, 0, 0], After(8, [], new Observation(Subject, 8 * 24, ObservationKind.Death, true)));
    }

    [Fact]
    public void Each_symptom_adds_its_weight_to_the_log_odds()
    {
        double LogOdds(params Observation[] reports) =>
            MathNet.Numerics.SpecialFunctions.Logit(Run(Plain, People, [[Close(Quiet)]], reports, out _).RiskOf(Subject));
        SymptomSet[] each =
            [SymptomSet.SmellLoss, SymptomSet.Cough, SymptomSet.Fatigue, SymptomSet.SkippedMeals, SymptomSet.None];

        // A report of illness that names nothing counts as the mean report of a symptomatic case.
        Assert.Equal(
            [1.75, 0.31, 0.49, 0.39, 1.608], each.Select(symptom => Math.Round(LogOdds(Report(symptom)) - LogOdds(), 9)));
    }

    [Theory]
    [InlineData(true, new[] { 0.67, 0.45, 0.23, 0.47 })]
    [InlineData(false, new[] { 0.12, 0.22, 0.082, 0.21 })]
    public void Simulated_reports_have_the_given_prevalences(bool symptomatic, double[] prevalences)
    {
        var model = new SymptomModel();
        SymptomSet[] reports = [.. Enumerable.Range(0, 40_000)
            .Select(i => model.Draw(RandomKey.FromSeed(1), i / 200, i % 200, symptomatic))];

        Assert.All(
            Enumerable.Range(0, 4),
            bit => Assert.Equal(prevalences[bit], reports.Average(report => ((int)report >> bit) & 1), 0.01));
    }

    [Fact]
    public void An_unknown_covariate_is_named_with_the_nearest()
    {
        InputException error = Assert.Throws<InputException>(
            () => new IlmEstimator(People, Plain with { Susceptibility = new ByGroup(("base", 1), ("frial", 1)) }));

        Assert.Contains("susceptibility.frial: Unknown covariate 'frial'. Did you mean 'frail'?", error.Message);
    }

    private static IlmSettings Paper(double a0, double a1, double b0, double b1) => new()
    {
        Susceptibility = new ByGroup(("base", a0), ("x", a1)),
        Transmissibility = new ByGroup(("base", b0), ("symptomatic", b1)),
        Kernel = InfectionKernel.CloseContact,
        Form = IlmForm.Paper,
    };

    private static Roster Person(double x, float age, Sex sex) =>
        new(3)
        {
            Ages = [age, 0, 0],
            Sexes = [sex, sex, sex],
            Traits = new Dictionary<string, IReadOnlyList<double>> { ["x"] = [x, 0, 0] },
        };

    private static Meeting Close(int other) => new(other, Subject, 1, 1, 1);

    private static Observation Report(SymptomSet symptoms) => new(Subject, 1, ObservationKind.Symptoms, true, Symptoms: symptoms);

    private static double Hazard(IlmSettings settings, Meeting[][] days) =>
        -Math.Log(1 - Run(settings, People, days, [], out _).RiskOf(Subject));

    // Both others test positive on day 0, and one of them has symptoms.
    private static IlmEstimator Run(
        IlmSettings settings, Roster roster, Meeting[][] days, Observation[] reports, out float[] risk)
    {
        Observation[] first =
        [
            new(Quiet, 1, ObservationKind.Test, true),
            new(Ill, 1, ObservationKind.Test, true),
            new(Ill, 1, ObservationKind.Symptoms, true),
            .. reports,
        ];
        var estimator = new IlmEstimator(roster, settings);
        for (int day = 0; day < days.Length; day++)
        {
            estimator.Advance(new DailyEvidence(day, days[day], day == 0 ? first : []));
        }

        estimator.Score(risk = new float[roster.Count]);
        return estimator;
    }
}
