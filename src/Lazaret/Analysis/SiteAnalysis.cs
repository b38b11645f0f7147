using System.Runtime.InteropServices;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Mobility;
using Lazaret.Randomness;

namespace Lazaret.Analysis;

/// <summary>The analyses of a rollout that need visits: secondary cases per visit, narrowcasting, and visits forgone.</summary>
internal sealed class SiteAnalysis(RolloutView rollout, IVisitHistory history, AnalysisSettings settings)
{
    private const int CasesPerSampledDay = 40;
    private const int FewestSampledDays = 8;
    private const int MostSampledDays = 500;

    private static readonly double[] ListLengths = [1, 2, 5, 10, 20, 50, 100, 200, 500];

    private readonly int positiveDays = settings.PositiveDays;
    private readonly double adoption = settings.NarrowcastingAdoption;
    private readonly List<(int Person, int Day, double Time)> positives =
        rollout.Workspace.List<(int, int, double)>("narrowcast positives");
    private readonly List<Visit> visits = rollout.Workspace.List<Visit>("analysed visits");

    // The person-days looked up so far in this rollout: at most the infectious and narrowcast days of its cases.
    private readonly List<Visit> knownVisits = rollout.Workspace.List<Visit>("known visits");
    private readonly Dictionary<long, (int First, int End)> knownDays = Emptied<long, (int, int)>(rollout, "known days");

    public void NotePositive(int person)
    {
        if (adoption == 1 || rollout.Key.With("shares visits").With(person).Uniform < adoption)
        {
            positives.Add((person, rollout.Today, rollout.Now));
        }
    }

    /// <summary>The cases from each visit that an infectious person began in a period, zeros included.</summary>
    public OffspringCounts OffspringPerVisit(Period days)
    {
        ReadOnlySpan<Case> cases = rollout.Cases;
        double start = Clock.StartOf(days.First), end = Math.Min(rollout.Now, Clock.StartOf(days.Last + 1));
        Dictionary<(int, double), int> infecting = Emptied<(int, double), int>(rollout, "infecting visits");
        int made = 0;
        foreach (ref readonly Case infection in cases)
        {
            if (infection.Place >= 0 && infection.VisitStart >= start && infection.VisitStart < end
                && infection.VisitStart >= cases[infection.Infector].Course.Infectious)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(infecting, (infection.Infector, infection.VisitStart), out _)++;
            }

            double from = Math.Max(start, infection.Course.Infectious), to = Math.Min(end, rollout.InfectiousUntil(infection));
            if (from < to && infection.Strength > 0)
            {
                // Most cases end in isolation, and their days there need no looking up.
                ref readonly Health health = ref rollout.HealthOf(infection.Person);
                to = health.ConfinedUntil >= to ? Math.Clamp(health.ConfinedFrom, from, to) : to;
                int lastDay = to > from ? Clock.DayOf(Math.BitDecrement(to)) : -1;
                foreach (ref readonly Visit visit in VisitsOn(infection.Person, Clock.DayOf(from), lastDay))
                {
                    made += visit.Arrive >= from && visit.Arrive < to ? 1 : 0;
                }
            }
        }

        var counts = new OffspringCounts();
        counts.Add(0, made - infecting.Count);
        foreach (int infected in infecting.Values)
        {
            counts.Add(infected);
        }

        return counts;
    }

    public void Report(Period period, RolloutReport report)
    {
        report.Metrics["visits_forgone_share"] = Math.Round(ShareOfVisitsForgone(), 4);
        var narrowcasting = new Narrowcasting(history.Kernel, Clock.StartOf(period.First), Clock.StartOf(period.Last + 1));
        Dictionary<int, SiteTally> tallies = Tally(period, narrowcasting);
        string[] names = new string[tallies.Count];
        double[] infections = new double[names.Length];
        double[] inPeriod = new double[names.Length];
        double[] probability = new double[names.Length];
        double[] perHour = new double[names.Length];
        int row = 0;
        foreach ((int site, SiteTally tally) in tallies)
        {
            double hazard = tally.Dose * history.SiteRate(site) * rollout.RateScale / adoption;
            names[row] = history.Region.Sites[site].Name;
            infections[row] = tally.Infections;
            inPeriod[row] = tally.InPeriod;
            probability[row] = Narrowcasting.Probability(hazard);
            perHour[row] = narrowcasting.PerHour(hazard);
            row++;
        }

        report.Tables.Add(new ResultTable(
            "sites",
            new("site", names),
            new("infections", infections),
            new("exposure_probability", probability),
            new("exposures_per_hour", perHour),
            new("infections_in_period", inPeriod))
        {
            KeyColumns = 1,
        });
        report.Tables.Add(new ResultTable(
            "narrowcasting",
            new("top_sites", ListLengths),
            new("infections_found", InfectionsAtTop(perHour, inPeriod)),
            new("infections_best", InfectionsAtTop(inPeriod, inPeriod)),
            new("infections_all", [.. Enumerable.Repeat(inPeriod.Sum(), ListLengths.Length)]))
        {
            KeyColumns = 1,
        });
    }

    // The infections at the sites that score highest, for each length of list. A site that scores zero is never listed.
    private static double[] InfectionsAtTop(double[] scores, double[] infections)
    {
        double[] keys = new double[scores.Length], ranked = new double[scores.Length], found = new double[ListLengths.Length];
        int scored = 0;
        for (int i = 0; i < scores.Length; i++)
        {
            if (scores[i] > 0)
            {
                keys[scored] = -scores[i];
                ranked[scored] = infections[i];
                scored++;
            }
        }

        Array.Sort(keys, ranked, 0, scored);
        double sum = 0;
        for (int list = 0, rank = 0; list < found.Length; list++)
        {
            for (; rank < Math.Min(scored, ListLengths[list]); rank++)
            {
                sum += ranked[rank];
            }

            found[list] = sum;
        }

        return found;
    }

    // What measures, confinement and illness cost, from a sample of person-days that is the same in every arm as far
    // as it goes.
    private double ShareOfVisitsForgone()
    {
        RandomStream random = rollout.Key.With("sampled days").Stream();
        int sampledDays = Math.Clamp(rollout.Cases.Length / CasesPerSampledDay, FewestSampledDays, MostSampledDays);
        double planned = 0, made = 0;
        for (int i = 0; i < sampledDays; i++)
        {
            int person = random.Below(rollout.People.Count);
            int day = random.Below(rollout.Daily.Count);
            (int Planned, int Made) counts = history.CountVisits(person, day);
            planned += counts.Planned;
            made += counts.Made;
        }

        return 1 - (made / planned);
    }

    private Dictionary<int, SiteTally> Tally(Period period, Narrowcasting narrowcasting)
    {
        Dictionary<int, SiteTally> tallies = Emptied<int, SiteTally>(rollout, "site tallies");
        foreach (ref readonly Case infection in rollout.Cases)
        {
            if (infection.Place >= 0)
            {
                ref SiteTally tally = ref CollectionsMarshal.GetValueRefOrAddDefault(tallies, infection.Place, out _);
                tally.Infections++;
                tally.InPeriod += period.Contains(Clock.DayOf(infection.Course.Exposure)) ? 1 : 0;
            }
        }

        foreach ((int person, int day, double time) in positives)
        {
            if (day + positiveDays < period.First - 1 || day - positiveDays > period.Last)
            {
                continue;
            }

            // A visit of the day before may reach into the period. Someone isolated makes no more visits until they are well.
            int first = Math.Max(Math.Max(0, period.First - 1), day - positiveDays);
            int last = rollout.IsConfined(person, time) ? day : day + positiveDays;
            last = Math.Min(last, Math.Min(period.Last, rollout.Daily.Count - 1));
            foreach (ref readonly Visit visit in VisitsOn(person, first, last))
            {
                if (narrowcasting.Dose(visit.Arrive, visit.Leave) is > 0 and double dose)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(tallies, visit.Site, out _).Dose += dose;
                }
            }
        }

        return tallies;
    }

    // Looking up a day is most of the analyses' cost, and the two analyses ask for many of the same days.
    private ReadOnlySpan<Visit> VisitsOn(int person, int firstDay, int lastDay)
    {
        visits.Clear();
        for (int day = firstDay; day <= lastDay; day++)
        {
            long personDay = ((long)person * Scenario.MostDays) + day;
            ref (int First, int End) range = ref CollectionsMarshal.GetValueRefOrAddDefault(knownDays, personDay, out bool known);
            if (!known)
            {
                range.First = knownVisits.Count;
                history.VisitsMade(person, day, knownVisits);
                range.End = knownVisits.Count;
            }

            for (int i = range.First; i < range.End; i++)
            {
                visits.Add(knownVisits[i]);
            }
        }

        return CollectionsMarshal.AsSpan(visits);
    }

    private static Dictionary<TKey, TValue> Emptied<TKey, TValue>(RolloutView rollout, string purpose)
        where TKey : notnull
    {
        Dictionary<TKey, TValue> kept = rollout.Workspace.Keep(purpose, () => new Dictionary<TKey, TValue>());
        kept.Clear();
        return kept;
    }

    private struct SiteTally
    {
        public int Infections;
        public int InPeriod;
        public double Dose;
    }
}
