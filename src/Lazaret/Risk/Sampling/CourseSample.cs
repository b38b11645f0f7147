using Lazaret.Diseases;
using Lazaret.Randomness;

namespace Lazaret.Risk.Sampling;

/// <summary>
/// Turns a disease into a <see cref="NaturalHistory"/> by counting noons in a fixed sample of its courses, so that any
/// distribution of durations will do.
/// </summary>
internal sealed class CourseSample
{
    private const int Size = 40_000;

    // Each level costs an exponential a person and day, so values within this ratio of each other share one.
    private const double SameLevel = 1.15;

    private readonly Disease disease;
    private readonly List<double> levels = [];
    private readonly List<Drawn> recovering = [];
    private readonly List<Drawn> recorded = [];

    /// <param name="model">Draws the courses.</param>
    /// <param name="ageGroups">The number of its age groups.</param>
    /// <param name="disease">Gives the infectiousness of each phase and day.</param>
    /// <param name="daysToTest">The mean days from symptoms to the test of someone who comes forward.</param>
    private CourseSample(ICourseModel model, int ageGroups, Disease disease, double daysToTest)
    {
        this.disease = disease;
        RandomStream random = RandomKey.FromSeed(0).With("courses").Stream();
        for (int i = 0; i < Size; i++)
        {
            recovering.Add(Draw(ref random, severity: 0));

            // Severe courses are rare, so they are drawn at raised odds. How often they happen is a matter of age.
            if (Draw(ref random, severity: 3) is var severe && (severe.Course.Dies || severe.Course.Admission != Course.Never))
            {
                recorded.Add(severe);
            }

            Drawn Draw(ref RandomStream random, double severity)
            {
                Course course = model.Draw(ref random, i % ageGroups, 0, severity);
                double testHours = course.Symptoms + (24 * daysToTest * random.Gamma(2) / 2);
                return new Drawn(course, testHours, random.Uniform());
            }
        }
    }

    /// <inheritdoc cref="CourseSample(ICourseModel, int, Disease, double)"/>
    public static NaturalHistory Tabulate(ICourseModel model, int ageGroups, Disease disease, double daysToTest) =>
        new CourseSample(model, ageGroups, disease, daysToTest).Tabulate();

    // Infection happens at a noon, so noons are whole days after it.
    private static int NoonsBefore(double hours) => (int)Math.Ceiling(Math.Min(hours / 24, 1e6));

    private NaturalHistory Tabulate()
    {
        List<CourseTable> courses = [];
        foreach (bool hasSymptoms in (bool[])[true, false])
        {
            Drawn[] kind = [.. recovering.Where(drawn => drawn.Course.Symptoms != Course.Never == hasSymptoms)];
            if (kind.Length > 0)
            {
                courses.Add(TableOf(kind, hasSymptoms, isUnderWay: false));
                courses.Add(TableOf(kind, hasSymptoms, isUnderWay: true));
            }
        }

        return new NaturalHistory
        {
            Latent = DayDistribution.Of(recovering.Select(drawn => (drawn.Onset, 1.0))),
            LatentUnderWay = DayDistribution.Of(recovering.Select(drawn =>
                (Math.Max(0, NoonsBefore((drawn.Phase * drawn.Course.Infectious) - 12)), drawn.Course.Infectious + 1e-9))),
            Courses = [.. courses],
            Levels = [.. levels],
            Classes = disease.InfectiousnessDispersion is { } shape
                ? InfectiousnessClasses.OfGamma(shape)
                : InfectiousnessClasses.Equal,
            MeanLatentDays = recovering.Average(drawn => drawn.Course.Infectious) / 24,
            MeanInfectiousDays = Math.Max(0.05, recovering.Average(drawn => drawn.InfectiousHours) / 24),
            MeanTransmissionDays = Math.Max(0.05, recovering.Average(drawn => drawn.InfectiousHours / 24
                * InfectiousnessAt(drawn.Course, drawn.Course.Infectious + (drawn.Phase * drawn.InfectiousHours)))),
        };
    }

    private CourseTable TableOf(Drawn[] kind, bool hasSymptoms, bool isUnderWay)
    {
        // The window opens at a midnight, at any point of a course, and more often during a long one.
        double FirstNoon(Drawn drawn) =>
            isUnderWay ? drawn.Course.Infectious + (drawn.Phase * drawn.InfectiousHours) + 12 : 24.0 * drawn.Onset;
        double Weight(Drawn drawn) => isUnderWay ? drawn.InfectiousHours + 1e-9 : 1;
        int Length(Drawn drawn) => Math.Max(0, NoonsBefore(drawn.Course.LeavesCommunity - FirstNoon(drawn)));
        int DaysToTest(Drawn drawn)
        {
            int days = (int)Math.Floor(Math.Min((drawn.TestHours - FirstNoon(drawn) + 12) / 24, 1e6));
            return isUnderWay ? days : Math.Max(0, days);
        }

        double[] cases = new double[DayDistribution.Horizon + 1];
        double[] infectiousness = new double[cases.Length];
        double[] symptoms = new double[cases.Length];
        foreach (Drawn drawn in kind)
        {
            double weight = Weight(drawn);
            double noon = FirstNoon(drawn);
            for (int day = 0, days = Math.Min(Length(drawn), cases.Length); day < days; day++, noon += 24)
            {
                cases[day] += weight;
                infectiousness[day] += weight * InfectiousnessAt(drawn.Course, noon);
                symptoms[day] += noon >= drawn.Course.Symptoms ? weight : 0;
            }
        }

        // Days that no course of the sample reached are like the last that one did.
        int last = Math.Max(0, Array.FindLastIndex(cases, weight => weight > 0));
        double Mean(double[] sums, int day) => sums[Math.Min(day, last)] / Math.Max(double.Epsilon, cases[Math.Min(day, last)]);
        DayDistribution toRecovery = DayDistribution.Of(kind.Select(drawn => (Length(drawn), Weight(drawn))));
        DayDistribution toRecord = DayDistribution.Of(recorded.Select(drawn => (Length(drawn), Weight(drawn))));
        return new CourseTable
        {
            HasSymptoms = hasSymptoms,
            IsUnderWay = isUnderWay,
            ToRecovery = toRecovery,
            ToRecord = Widened(toRecord, Math.Max(toRecord.Longest, toRecovery.Longest)),
            ToTest = DayDistribution.Of(kind.Select(drawn => (hasSymptoms ? DaysToTest(drawn) : -1, Weight(drawn)))),
            LevelByDay = [.. Enumerable.Range(0, cases.Length).Select(day => LevelOf(Mean(infectiousness, day)))],
            SymptomsByDay = [.. Enumerable.Range(0, cases.Length).Select(day => Mean(symptoms, day))],
            MeanDays = kind.Average(drawn => drawn.InfectiousHours + 1e-9) / 24,
        };
    }

    // A record is certain, so it must be possible on any day of a course, whatever the sample holds.
    private static DayDistribution Widened(DayDistribution lengths, int longest)
    {
        double spread = lengths.AtMost(longest) > 0 ? 0.001 : 1;
        double Chance(int days) => ((1 - spread) * lengths.Exactly(days)) + (spread / (longest + 1));
        return new DayDistribution([.. Enumerable.Range(0, longest + 1).Select(Chance)]);
    }

    private double InfectiousnessAt(in Course course, double hours)
    {
        double phase = course.Symptoms == Course.Never ? disease.AsymptomaticInfectiousness
            : hours < course.Symptoms ? disease.PresymptomaticInfectiousness
            : disease.SymptomaticInfectiousness;
        IReadOnlyList<double> byDay = disease.InfectiousnessByDay;
        return byDay.Count == 0 ? phase : phase * byDay[Math.Min((int)((hours - course.Infectious) / 24), byDay.Count - 1)];
    }

    private int LevelOf(double infectiousness)
    {
        int level = levels.FindIndex(known => infectiousness <= known * SameLevel && known <= infectiousness * SameLevel);
        if (level < 0)
        {
            levels.Add(infectiousness);
        }

        return level < 0 ? levels.Count - 1 : level;
    }

    /// <param name="Course">A course that began at hour 0.</param>
    /// <param name="TestHours">When its case would come forward.</param>
    /// <param name="Phase">A uniform draw, for how far along it is when a window opens.</param>
    private readonly record struct Drawn(Course Course, double TestHours, double Phase)
    {
        public int Onset => Math.Max(1, NoonsBefore(Course.Infectious));

        public double InfectiousHours => Course.LeavesCommunity - Course.Infectious;
    }
}
