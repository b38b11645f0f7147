using Lazaret.Epidemics;

namespace Lazaret.Mobility;

/// <summary>A recording played in a scenario's time, once or in a loop.</summary>
/// <param name="recording">The visits.</param>
/// <param name="firstDay">The scenario's day on which the recording's first day falls.</param>
/// <param name="repeats">Whether it also plays before and after that.</param>
internal sealed class RecordedVisits(Recording recording, int firstDay, bool repeats) : VisitSource
{
    public override void ProposedBy(int person, int day, List<Visit> visits)
    {
        double lastArrival = Math.BitDecrement(Clock.StartOf(day + 1));
        Collect(person, byPerson: true, Clock.StartOf(day), lastArrival, endsAfter: double.NegativeInfinity, visits);
    }

    public override void Covering(int person, double time, List<Visit> visits) =>
        Collect(person, byPerson: true, time - Clock.HoursPerDay, time, endsAfter: time, visits);

    public override void At(int site, double from, double to, List<Visit> visits) =>
        Collect(site, byPerson: false, from - recording.LongestAt(site), Math.BitDecrement(to), endsAfter: from, visits);

    public override int Regulars(int site) =>
        recording.AtSite(site, 0).ToArray().DistinctBy(number => recording[number].Person).Count();

    private void Collect(int whose, bool byPerson, double beginsFrom, double beginsBy, double endsAfter, List<Visit> visits)
    {
        // Nobody is out before the scenario starts.
        beginsFrom = Math.Max(0, beginsFrom);
        int PlayAt(double time) => repeats ? (int)Math.Floor(((time / Clock.HoursPerDay) - firstDay) / recording.Days) : 0;
        for (int play = PlayAt(beginsFrom); play <= PlayAt(beginsBy); play++)
        {
            double shift = Clock.StartOf(firstDay + (play * recording.Days) - recording.FirstDay);
            double since = beginsFrom - shift;
            ReadOnlySpan<int> numbers = byPerson ? recording.OfPerson(whose, since) : recording.AtSite(whose, since);
            foreach (int number in numbers)
            {
                RecordedVisit visit = recording[number];
                if (visit.ArriveHours + shift > beginsBy)
                {
                    break;
                }

                if (visit.LeaveHours + shift > endsAfter)
                {
                    long id = number + ((long)play * recording.Count);
                    visits.Add(new Visit(id, visit.Person, visit.Site, visit.ArriveHours + shift, visit.LeaveHours + shift));
                }
            }
        }
    }
}
