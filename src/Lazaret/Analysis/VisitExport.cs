using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Mobility;

namespace Lazaret.Analysis;

/// <summary>
/// Reports the visits that took place in the first rollout, in seconds since the start, ready to be read as a
/// recording.
/// </summary>
internal sealed class VisitExport(RolloutView rollout, IVisitHistory history) : Observer
{
    public override void Report(RolloutReport report)
    {
        List<string> people = [], sites = [];
        List<double> arrivals = [], departures = [];
        List<Visit> visits = [];
        for (int person = 0; rollout.Number == 0 && person < rollout.People.Count; person++)
        {
            visits.Clear();
            for (int day = 0; day < rollout.Daily.Count; day++)
            {
                history.VisitsMade(person, day, visits);
            }

            string name = rollout.People.NameOf(person);
            visits.RemoveAll(visit => Seconds(visit.Leave) <= Seconds(visit.Arrive));
            foreach (Visit visit in visits.OrderBy(visit => visit.Arrive))
            {
                people.Add(name);
                sites.Add(history.Region.Sites[visit.Site].Name);
                arrivals.Add(Seconds(visit.Arrive));
                departures.Add(Seconds(visit.Leave));
            }
        }

        report.Tables.Add(new ResultTable(
            "visits",
            new("person", people.ToArray()),
            new("site", sites.ToArray()),
            new("arrive", arrivals.ToArray()),
            new("leave", departures.ToArray())));
    }

    private static double Seconds(double hours) => Math.Round(hours * 3600);
}
