using Lazaret.Diseases;
using Lazaret.NetworkWorld;
using Lazaret.Randomness;
using Lazaret.Regions;

namespace Lazaret.Risk;

/// <summary>A phase of disease as a run of equal exponential stages. More stages make its length more regular.</summary>
/// <param name="MeanDays">Its mean length.</param>
/// <param name="Infectiousness">The factor on transmission in each stage. Empty if the disease has no such phase.</param>
internal sealed record Phase(double MeanDays, params double[] Infectiousness)
{
    public static Phase None { get; } = new(0);

    public int Stages => Infectiousness.Length;
}

/// <summary>
/// What the estimators take as known about a disease and the start of the epidemic. It says nothing of any person.
/// </summary>
internal sealed record Assumptions
{
    private const int MostStages = 4;
    private const int CoursesPerAge = 4000;
    private const double ShortestDays = 0.05;

    /// <summary>Draws whole courses, for an estimator that needs no stages.</summary>
    public required ICourseModel Courses { get; init; }

    /// <summary>What those courses do not say: infectiousness and susceptibility.</summary>
    public required Disease Disease { get; init; }

    public required Phase Latent { get; init; }

    public Phase Presymptomatic { get; init; } = Phase.None;

    /// <summary>From symptoms until recovery, admission or death.</summary>
    public required Phase Symptomatic { get; init; }

    public Phase Asymptomatic { get; init; } = Phase.None;

    public double AsymptomaticShare { get; init; }

    public double HospitalDays { get; init; } = 5;

    /// <summary>How symptomatic cases end in each age group, youngest first.</summary>
    public required IReadOnlyList<(AgeGroup Group, Outcomes Outcomes)> ByAge { get; init; }

    public double PatientInfectiousness { get; init; }

    public bool TestsDetectExposed { get; init; }

    /// <summary>The mean days until a recovered person is susceptible again.</summary>
    public double ImmunityDays { get; init; } = double.PositiveInfinity;

    /// <summary>The share of people who are infected at the start.</summary>
    public double Prevalence { get; init; } = 0.0016;

    /// <summary>The share of them who are not yet infectious.</summary>
    public double LatentAtStart { get; init; }

    /// <summary>The share of people with symptoms who come forward, so that hearing nothing from someone is evidence.</summary>
    public double ReportedShare { get; init; }

    /// <summary>The days within which such a report arrives.</summary>
    public int ReportDays { get; init; }

    /// <summary>The share of the others who are immune at the start.</summary>
    public double ImmuneShare { get; init; }

    /// <summary>The daily chance of infection from no recorded contact. It keeps every observation possible.</summary>
    public double BackgroundPerDay { get; init; } = 1e-5;

    /// <summary>The factor on every contact's hazard.</summary>
    public double RateFactor { get; init; } = 1;

    /// <summary>The states of one person: susceptible, every stage, and removed.</summary>
    public int States => 2 + Latent.Stages + Asymptomatic.Stages + Presymptomatic.Stages + Symptomatic.Stages;

    /// <summary>The mean days infectious outside hospital.</summary>
    public double InfectiousDays => Weighted(phase => phase.MeanDays);

    /// <summary>The mean factor on transmission over those days.</summary>
    public double MeanInfectiousness =>
        Weighted(phase => phase.MeanDays * phase.Infectiousness.DefaultIfEmpty().Average()) / InfectiousDays;

    /// <summary>The exponential periods of Schneider et al.</summary>
    public static Assumptions Of(SeihrdCourses paper) => new()
    {
        Courses = paper,
        Disease = paper.Disease,
        Latent = new Phase(paper.Settings.LatentDays, 0),
        Symptomatic = new Phase(paper.Settings.InfectiousDays, 1),
        HospitalDays = paper.Settings.HospitalDays,
        ByAge = [.. paper.AgeGroups.Zip(paper.ByAge)],
    };

    /// <summary>
    /// Stages that match the mean, and as far as four can the spread, of each phase in a fixed sample of courses.
    /// </summary>
    public static Assumptions Of(Disease disease, IReadOnlyList<AgeGroup> ages)
    {
        var model = new CourseModel(disease, ages);
        RandomStream random = RandomKey.FromSeed(0).Stream();
        Course[] CoursesAt(int age) => [.. Enumerable.Range(0, CoursesPerAge).Select(_ => model.Draw(ref random, age, 0, 1))];
        Course[][] sample = [.. Enumerable.Range(0, ages.Count).Select(CoursesAt)];
        double heaviest = ages.Max(group => group.Weight);
        int CountAt(int age) => (int)(CoursesPerAge * (heaviest > 0 ? ages[age].Weight / heaviest : 1));
        Course[] all = [.. sample.SelectMany((courses, age) => courses.Take(CountAt(age)))];
        Course[] ill = [.. all.Where(course => course.Symptoms != Course.Never)];
        Course[] well = [.. all.Where(course => course.Symptoms == Course.Never)];

        Phase Fit(IEnumerable<double> hours, double infectiousness, double beginsOnDay = 0)
        {
            double[] days = [.. hours.Select(length => length / 24)];
            double mean = days.DefaultIfEmpty().Average();
            if (mean < ShortestDays)
            {
                return Phase.None;
            }

            double variance = days.Average(length => Math.Pow(length - mean, 2));
            int stages = (int)Math.Clamp(Math.Round(mean * mean / variance), 1, MostStages);
            IReadOnlyList<double> byDay = disease.InfectiousnessByDay is { Count: > 0 } curve ? curve : [1];
            double CurveAt(double stage) => byDay[Math.Min((int)(beginsOnDay + (mean * stage / stages)), byDay.Count - 1)];
            double MeanOver(int stage) => Enumerable.Range(0, 10).Average(tenth => CurveAt(stage + ((tenth + 0.5) / 10)));
            return new Phase(mean, [.. Enumerable.Range(0, stages).Select(stage => infectiousness * MeanOver(stage))]);
        }

        static Phase Needed(Phase phase) => phase.Stages > 0 ? phase : new Phase(ShortestDays, 0);
        Phase before = Fit(ill.Select(course => course.Symptoms - course.Infectious), disease.PresymptomaticInfectiousness);
        IEnumerable<double> illHours = ill.Select(course => course.LeavesCommunity - course.Symptoms);
        IEnumerable<double> wellHours = well.Select(course => course.End - course.Infectious);
        IEnumerable<double> hospitalDays = ill.Where(IsAdmitted).Select(course => (course.End - course.Admission) / 24);
        return new Assumptions
        {
            Courses = model,
            Disease = disease,
            Latent = Needed(Fit(all.Select(course => course.Infectious), 0)),
            Presymptomatic = before,
            Symptomatic = Needed(Fit(illHours, disease.SymptomaticInfectiousness, before.MeanDays)),
            Asymptomatic = well.Length == 0 ? Phase.None : Needed(Fit(wellHours, disease.AsymptomaticInfectiousness)),
            AsymptomaticShare = (double)well.Length / all.Length,
            HospitalDays = Math.Max(ShortestDays, hospitalDays.DefaultIfEmpty(5).Average()),
            ByAge = [.. ages.Zip(sample.Select(OutcomesIn))],
        };
    }

    /// <summary>How each person's symptomatic case would end. Someone of unknown age gets the population's mean.</summary>
    public IEnumerable<Outcomes> OutcomesOf(Roster people)
    {
        double total = Math.Max(double.Epsilon, ByAge.Sum(band => band.Group.Weight));
        double Mean(Func<Outcomes, double> chance) => ByAge.Sum(band => band.Group.Weight * chance(band.Outcomes)) / total;
        double admitted = Mean(end => end.Admitted);
        double diesInHospital = admitted > 0 ? Mean(end => end.Admitted * end.DiesInHospital) / admitted : 0;
        var average = new Outcomes(admitted, Mean(end => end.DiesOutside), diesInHospital);
        for (int person = 0; person < people.Count; person++)
        {
            Outcomes own = average;
            for (int band = 0; band < ByAge.Count && ByAge[band].Group.FromAge <= people.AgeOf(person); band++)
            {
                own = ByAge[band].Outcomes;
            }

            yield return own;
        }
    }

    private static bool IsAdmitted(Course course) => course.Admission != Course.Never;

    private static Outcomes OutcomesIn(Course[] courses)
    {
        double ill = Math.Max(1, courses.Count(course => course.Symptoms != Course.Never)), admitted = courses.Count(IsAdmitted);
        return new Outcomes(
            admitted / ill,
            courses.Count(course => course.Dies && !IsAdmitted(course)) / ill,
            courses.Count(course => course.Dies && IsAdmitted(course)) / Math.Max(1, admitted));
    }

    private double Weighted(Func<Phase, double> measure) => (AsymptomaticShare * measure(Asymptomatic))
        + ((1 - AsymptomaticShare) * (measure(Presymptomatic) + measure(Symptomatic)));
}
