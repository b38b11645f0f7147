using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Mobility;

namespace Lazaret.SiteWorld;

/// <summary>
/// Reports the visits that took place in the first rollout, in seconds since the start, ready to be read as a
/// recording.
/// </summary>
internal sealed class VisitExport(Epidemic epidemic) : Policy
{
    public override void Report(RolloutReport report)
    {
        var town = (Town)epidemic.World;
        var layer = (SiteLayer)epidemic.Contacts;
        List<string> people = [], sites = [];
        List<double> arrivals = [], departures = [];
        List<Visit> visits = [];
        for (int person = 0; epidemic.Rollout == 0 && person < town.People.Count; person++)
        {
            visits.Clear();
            for (int day = 0; day < epidemic.Daily.Count; day++)
            {
                layer.VisitsMade(person, day, visits);
            }

            string name = town.People.NameOf(person);
            foreach (Visit visit in
                visits.OrderBy(visit => visit.Arrive).Where(visit => Seconds(visit.Leave) > Seconds(visit.Arrive)))
            {
                people.Add(name);
                sites.Add(town.Region.Sites[visit.Site].Name);
                arrivals.Add(Seconds(visit.Arrive));
                departures.Add(Seconds(visit.Leave));
            }
        }

        report.Tables.Add(new ResultTable("visits", new("person", people.ToArray()), new("site", sites.ToArray()),
            new("arrive", arrivals.ToArray()), new("leave", departures.ToArray())));
    }

    private static double Seconds(double hours) => Math.Round(hours * 3600);
}
