using Lazaret.Epidemics;
using Lazaret.Regions;

namespace Lazaret.Mobility;

/// <summary>
/// Recorded visits in a world's own numbering, indexed by person and by site. Times count from the recording's origin.
/// Immutable.
/// </summary>
internal sealed class Recording
{
    private readonly RecordedVisit[] byArrival;
    private readonly (int[] First, int[] Items) byPerson, bySite;

    // The longest visit at each site, which bounds how far back a search for overlaps must look.
    private readonly double[] longestAt;

    /// <summary>Takes over <paramref name="visits"/>.</summary>
    public Recording(RecordedVisit[] visits, int people, int sites)
    {
        byArrival = visits.Any(visit => visit.LeaveHours - visit.ArriveHours > Clock.HoursPerDay)
            ? [.. visits.SelectMany(InDays)]
            : visits;
        Array.Sort(Array.ConvertAll(byArrival, visit => visit.ArriveHours), byArrival);
        int[] bucketOf = Array.ConvertAll(byArrival, visit => visit.Person);
        byPerson = Buckets.Sort(bucketOf, people);
        longestAt = new double[sites];
        double end = 0;
        for (int i = 0; i < byArrival.Length; i++)
        {
            RecordedVisit visit = byArrival[i];
            bucketOf[i] = visit.Site;
            longestAt[visit.Site] = Math.Max(longestAt[visit.Site], visit.LeaveHours - visit.ArriveHours);
            end = Math.Max(end, visit.LeaveHours);
        }

        bySite = Buckets.Sort(bucketOf, sites);
        FirstDay = byArrival.Length > 0 ? Clock.DayOf(byArrival[0].ArriveHours) : 0;
        Days = Math.Max(1, (int)Math.Ceiling(end / Clock.HoursPerDay) - FirstDay);
    }

    public int Count => byArrival.Length;

    /// <summary>The first day, counted from the origin, on which anyone arrives.</summary>
    public int FirstDay { get; }

    /// <summary>The whole days from then until the last departure.</summary>
    public int Days { get; }

    public RecordedVisit this[int number] => byArrival[number];

    public double LongestAt(int site) => longestAt[site];

    /// <summary>The numbers of a person's visits that begin from a moment on, in order.</summary>
    public ReadOnlySpan<int> OfPerson(int person, double from) => Since(byPerson, person, from);

    /// <summary>The numbers of a site's visits that begin from a moment on, in order.</summary>
    public ReadOnlySpan<int> AtSite(int site, double from) => Since(bySite, site, from);

    private static IEnumerable<RecordedVisit> InDays(RecordedVisit visit)
    {
        for (double arrive = visit.ArriveHours; arrive < visit.LeaveHours; arrive += Clock.HoursPerDay)
        {
            double leave = Math.Min(visit.LeaveHours, arrive + Clock.HoursPerDay);
            yield return visit with { ArriveHours = arrive, LeaveHours = leave };
        }
    }

    private ReadOnlySpan<int> Since((int[] First, int[] Items) index, int bucket, double from)
    {
        int low = index.First[bucket];
        int end = index.First[bucket + 1];
        for (int high = end; low < high;)
        {
            int middle = low + ((high - low) / 2);
            if (byArrival[index.Items[middle]].ArriveHours < from)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return index.Items.AsSpan(low..end);
    }
}
