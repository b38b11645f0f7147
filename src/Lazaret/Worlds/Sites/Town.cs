using System.Runtime.CompilerServices;
using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Mobility;
using Lazaret.Policies;
using Lazaret.Randomness;
using Lazaret.Regions;
using Lazaret.Risk;
using Lazaret.Settings;

namespace Lazaret.SiteWorld;

/// <summary>
/// The site world of Lorch et al., prepared for one scenario: people, sites, their visits and the rates of
/// transmission.
/// </summary>
internal sealed class Town : IWorld
{
    private readonly Func<Epidemic, VisitSource> visitsOf;
    private readonly byte[] typeOfSite;
    private readonly double[] rateByType, betweenByType;
    private readonly double[]? rateBySite;

    public Town(Scenario scenario, SetUpCache cache)
    {
        var runKey = RandomKey.FromSeed(scenario.Seed);
        MobilitySettings mobility = scenario.Mobility;
        bool early = scenario.Preset == Preset.Lorch2020;
        Region? given = RegionOf(scenario, cache);
        int count = scenario.Population ?? given?.Population ?? 0;
        Population? residents = given is null
            ? null
            : cache.Get((given, count, scenario.Seed), () => PopulationSynthesis.PeopleOf(given, count, runKey));
        RecordedPlace Record() => mobility.Visits is { } log
            ? RecordedPlace.Of(log, given, residents, runKey)
            : RecordedPlace.Of(mobility.Contacts!, given, residents, runKey);
        RecordedPlace? recorded = mobility.IsRecorded
            ? cache.Get((mobility.Visits, mobility.Contacts, given, residents, scenario.Seed), Record)
            : null;
        Region = recorded?.Region ?? given!;
        People = recorded?.People ?? residents!;
        typeOfSite = cache.Get(Region, () => TypesOf(Region.Sites));
        Layout = new TownLayout(Region, People, typeOfSite);
        if (recorded is null)
        {
            double exponent = mobility.GravityExponent ?? (early ? 1 : 2);
            Habits habits = cache.Get(
                (People, exponent), () => new Habits(Region, typeOfSite, People, exponent, runKey, cache.Parallelism));
            Habits = habits;
            if (!cache.OnlyChecks)
            {
                habits.Choose();
            }

            var timetable = new Timetable(Region, habits, mobility, scenario.Start);
            visitsOf = epidemic => new GeneratedVisits(
                new HabitDraws(habits, timetable, typeOfSite, epidemic.Key.With("visits")), epidemic.Workspace);
            betweenByType = Array.ConvertAll(timetable.Routines, routine => routine.BetweenGroups);
        }
        else
        {
            int firstDay = recorded.FirstDayIn(scenario);
            visitsOf = _ => new RecordedVisits(recorded.Recording, firstDay, mobility.Repeat);
            TypicalDays = Period.TypicalOfRecording(firstDay, recorded.Recording.Days, mobility.Repeat);
            betweenByType = new double[Region.SiteTypes.Count];
        }

        double userShare = scenario.Users?.Share ?? 1;
        Users = cache.Get((People, userShare), () => UserBase.AtRandom(People.Count, userShare, runKey));
        Disease = scenario.Disease ?? Disease.Covid19;
        Courses = new CourseModel(Disease, People.AgeGroups);
        Kernel = mobility.Contacts is null
            ? ExposureKernel.For(scenario.Preset, scenario.Transmission)
            : ExposureKernel.FaceToFace(scenario.Transmission);
        HouseholdRate = scenario.Transmission.HouseholdRatePerHour ?? (early ? 0.2812 : 0.0038);
        (rateByType, rateBySite) = SiteRates(scenario.Transmission.SiteRatePerHour ?? (early ? 0.4688 : 0.0337));
        Rules = [.. scenario.Measures.Select((measure, i) =>
            SettingsCheck.Under($"measures[{i + 1}]", () => new VisitRule((VisitMeasure)measure, i, this, scenario)))];
    }

    public Region Region { get; }

    public string Name => Region.Name;

    public Population People { get; }

    public TownLayout Layout { get; }

    /// <summary>Everyone's usual sites; null if visits are recorded.</summary>
    public Habits? Habits { get; }

    public UserBase Users { get; }

    public Disease Disease { get; }

    public ICourseModel Courses { get; }

    public bool PatientsTransmit => false;

    public double PatientInfectiousness => 0;

    public double TraceMinutes => RiskSettings.UsualTraceMinutes;

    public bool TestsDetectExposed => true;

    public Period TypicalDays { get; } = Period.FirstWeek;

    public ExposureKernel Kernel { get; }

    /// <summary>ξ, per hour.</summary>
    public double HouseholdRate { get; }

    /// <summary>The scenario's measures, in its order.</summary>
    public VisitRule[] Rules { get; }

    /// <summary>β at a site, per hour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SiteRate(int site) => rateBySite?[site] ?? rateByType[typeOfSite[site]];

    /// <summary>The transmission rate between a site's subgroups as a share of that within one; zero if it has none.</summary>
    public double BetweenGroups(int site) => betweenByType[typeOfSite[site]];

    public int TypeOf(int site) => typeOfSite[site];

    public ContactLayer CreateLayer(Epidemic epidemic) => new SiteLayer(epidemic, this, visitsOf(epidemic));

    public void Describe(IDictionary<string, double> findings, double rateScale)
    {
        if (rateByType is [double rate, ..] && Array.TrueForAll(rateByType, other => other == rate))
        {
            findings["site_rate_per_hour"] = rate * rateScale;
        }

        findings["household_rate_per_hour"] = HouseholdRate * rateScale;
        findings["decay_per_hour"] = Kernel.DecayPerHour;
        findings["linger_hours"] = Kernel.LingerHours;
    }

    /// <summary>Which site types a list of names covers; all of them if it is empty.</summary>
    public bool[] TypesAmong(IReadOnlyList<string> names, string key)
    {
        bool[] covered = [.. Region.SiteTypes.Select(_ => names.Count == 0)];
        foreach (string name in names)
        {
            covered[Names.Find(Region.SiteTypeNames, name, "site type", key)] = true;
        }

        return covered;
    }

    private static byte[] TypesOf(IReadOnlyList<Site> sites)
    {
        byte[] types = new byte[sites.Count];
        for (int site = 0; site < types.Length; site++)
        {
            types[site] = (byte)sites[site].Type;
        }

        return types;
    }

    // Null for a recording that brings its own people.
    private static Region? RegionOf(Scenario scenario, SetUpCache cache)
    {
        int population = scenario.Population ?? SyntheticTown.DefaultPopulation;
        return scenario.Region is { } region ? cache.Get(region, () => RegionCheck.Checked(region, scenario))
            : scenario.Mobility.IsRecorded && scenario.Population is null ? null
            : cache.Get(population, () => SyntheticTown.Create(population));
    }

    private (double[] ByType, double[]? BySite) SiteRates(ByGroup rates)
    {
        const string Key = "transmission.site_rate_per_hour";
        string[] types = Region.SiteTypeNames;
        if (rates.Table.Keys.All(name => name == ByGroup.Other || types.Contains(name)))
        {
            return (rates.For(types, "site type", Key), null);
        }

        string[] known = [ByGroup.Other, .. types, .. Region.Sites.Select(site => site.Name)];
        foreach (string name in rates.Table.Keys.Except(known))
        {
            throw new InputException($"{Key}.{name}", Names.Unknown("site type or site", name, known[1..]));
        }

        double RateOfType(Site site) => rates.Of(types[site.Type]) ?? throw new InputException(
            Key, $"The site '{site.Name}' has no rate. Add it, its type '{types[site.Type]}', or '{ByGroup.Other}'.");
        double RateOf(Site site) => rates.Table.TryGetValue(site.Name, out double own) ? own : RateOfType(site);
        return ([], [.. Region.Sites.Select(RateOf)]);
    }
}
