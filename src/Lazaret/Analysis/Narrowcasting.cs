using Lazaret.Epidemics;
using Lazaret.Mobility;
using Lazaret.SiteWorld;

namespace Lazaret.Analysis;

/// <summary>What positives left at one site in a period.</summary>
internal readonly record struct SiteExposure(int Visits, double Hours, double Dose);

/// <summary>
/// The chance of exposure at a site from <paramref name="From"/> to <paramref name="To"/>, in hours, from the visits
/// of positives alone (Lorch et al. 2020, equation 15). A site's hazard is its rate times the sum of their doses.
/// </summary>
internal readonly record struct Narrowcasting(ExposureKernel Kernel, double From, double To)
{
    /// <summary>The days on each side of a positive result in which visits count, unless others are given.</summary>
    public const int UsualPositiveDays = AnalysisSettings.UsualPositiveDays;

    /// <summary>The chance of exposure for someone who is at the site for the whole period.</summary>
    public static double Probability(double hazard) => 1 - Math.Exp(-hazard);

    /// <summary>The contamination that one visit leaves within the period.</summary>
    public double Dose(double arrive, double leave) => Kernel.Dose(arrive, leave, From, To);

    /// <summary>The mean hazard of an hour at the site. It still ranks the sites whose probability is all but 1.</summary>
    public double PerHour(double hazard) => hazard / (To - From);

    /// <summary>Each site's exposure from recorded visits, and how many positives added to any.</summary>
    /// <param name="log">The visits of everyone, or of the positives alone.</param>
    /// <param name="positives">Each person's days of positive results. Without a day, all their visits count.</param>
    /// <param name="positiveDays">The days on each side of a result on which a visit must begin.</param>
    public (SiteExposure[] Sites, int Visitors) Of(VisitLog log, ILookup<int, int?> positives, int positiveDays)
    {
        var sites = new SiteExposure[log.Sites.Count];
        HashSet<int> visitors = [];
        foreach (RecordedVisit visit in log.Visits.Span)
        {
            if (positives.Contains(visit.Person) && Dose(visit.ArriveHours, visit.LeaveHours) is > 0 and double dose
                && IsNear(positives[visit.Person], Math.Floor(visit.ArriveHours / Clock.HoursPerDay), positiveDays))
            {
                SiteExposure before = sites[visit.Site];
                double hours = Math.Max(0, Math.Min(visit.LeaveHours, To) - Math.Max(visit.ArriveHours, From));
                sites[visit.Site] = new SiteExposure(before.Visits + 1, before.Hours + hours, before.Dose + dose);
                visitors.Add(visit.Person);
            }
        }

        return (sites, visitors.Count);
    }

    private static bool IsNear(IEnumerable<int?> results, double day, int positiveDays) =>
        results.Any(result => result is not { } known || Math.Abs(day - known) <= positiveDays);
}
