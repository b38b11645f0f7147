using Lazaret.Diseases;
using Lazaret.Randomness;

namespace Lazaret.Risk.Sampling;

/// <summary>
/// What is assumed when the user names no disease: an acute respiratory infection with loose durations, whose cases are
/// unwell for as long as they are infectious.
/// </summary>
internal sealed class UnknownDisease : ICourseModel
{
    private const double LatentDays = 3;
    private const double LatentSdDays = 1.7;
    private const double InfectiousDays = 7;
    private const double InfectiousSdDays = 3.5;

    /// <summary>Made on first use. Threads that race make the same one.</summary>
    public static NaturalHistory NaturalHistory => field ??= Tabulate();

    public Course Draw(ref RandomStream random, int ageGroup, double exposure, double severity)
    {
        double infectious = exposure + Hours(ref random, LatentDays, LatentSdDays);
        double end = infectious + Hours(ref random, InfectiousDays, InfectiousSdDays);
        return new Course(exposure, infectious, infectious, severity > 0 ? end : Course.Never, end, Dies: false);
    }

    private static NaturalHistory Tabulate()
    {
        NaturalHistory tables = CourseSample.Tabulate(new UnknownDisease(), 1, new Disease(), daysToTest: InfectiousDays / 2);
        return tables with { Classes = InfectiousnessClasses.Usual };
    }

    private static double Hours(ref RandomStream random, double meanDays, double sdDays)
    {
        double shape = meanDays * meanDays / (sdDays * sdDays);
        return 24 * meanDays * random.Gamma(shape) / shape;
    }
}
