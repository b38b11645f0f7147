using Lazaret.Epidemics;
using Lazaret.Mobility;
using Lazaret.Settings;
using Lazaret.SiteWorld;

namespace Lazaret.Policies;

/// <summary>A <see cref="VisitMeasure"/> resolved for one town. Immutable.</summary>
internal sealed class VisitRule
{
    private readonly Town town;
    private readonly bool[] types;
    private readonly HashSet<int> sites = [];

    public VisitRule(VisitMeasure measure, int number, Town town, Scenario scenario)
    {
        this.town = town;
        Number = number;
        types = measure is { SiteTypes.Count: 0, Sites.Count: > 0 }
            ? new bool[town.Region.SiteTypes.Count]
            : town.TypesAmong(measure.SiteTypes, "site_types");
        if (measure.Sites.Count > 0)
        {
            string[] names = [.. town.Region.Sites.Select(site => site.Name)];
            sites = [.. measure.Sites.Select(name => Names.Find(names, name, "site", "sites"))];
        }

        Effect = measure.EffectIn(town.Layout, scenario);
    }

    /// <summary>Its number in the <see cref="MeasureSchedule"/>.</summary>
    public int Number { get; }

    public VisitEffect Effect { get; }

    public bool Covers(int site) => types[town.TypeOf(site)] || (sites.Count > 0 && sites.Contains(site));

    /// <summary>Whether the measure is in force on a day, at this visit's site and for its visitor.</summary>
    public bool Binds(in Visit visit, int day, Epidemic epidemic) =>
        epidemic.Measures.IsInForce(Number, day) && Covers(visit.Site) && epidemic.Measures.Follows(Number, visit.Person);
}
