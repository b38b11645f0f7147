using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Mobility;
using Lazaret.NetworkWorld;
using Lazaret.Policies;
using Lazaret.Settings;

namespace Lazaret.Formats.Scenarios;

/// <summary>
/// Finds settings that others leave with nothing to do. One that acts in any arm is left alone, since the base scenario
/// is the place for what only some arms need.
/// </summary>
internal static class IdleSettings
{
    /// <summary>A warning's text for each such setting.</summary>
    public static IEnumerable<string> Of(IEnumerable<Scenario> arms) => arms
        .SelectMany(arm => OfTesting(arm).Concat(OfDisease(arm)).Concat(OfVaccines(arm)).Concat(OfContacts(arm))
            .Concat(OfSelectors(arm)))
        .Where(use => use.IsGiven)
        .GroupBy(use => use.Warning)
        .Where(uses => uses.All(use => !use.Acts))
        .Select(uses => uses.Key);

    private static IEnumerable<Use> OfTesting(Scenario scenario)
    {
        bool testsAtRandom = IsAnyAboveZero(scenario.Testing?.RandomSharePerDay);
        yield return new Use(
            "users.share",
            IsGiven: scenario.Users?.Share < 1,
            Acts: testsAtRandom || scenario.Risk is not null,
            "only random tests and risk scores use it. For a tracing app, set tracing.adoption");
        yield return new Use(
            "risk.average_outside_contacts",
            IsGiven: scenario.Risk is { AverageOutsideContacts: true },
            Acts: scenario.Users?.Share < 1,
            "everyone is a user. Lower users.share");
        yield return new Use(
            "A period's symptomatic_share",
            IsGiven: scenario.Periods.Any(period => period.SymptomaticShare is not null),
            Acts: scenario.Testing is { Symptomatic: true },
            "nobody is tested for symptoms. Add a [testing] table with symptomatic = true");
        if (!scenario.FindsPositives)
        {
            yield break;
        }

        TestingSettings testing = scenario.Testing ?? new TestingSettings();
        yield return new Use(
            "[testing]",
            IsGiven: true,
            Acts: testing.Symptomatic || testsAtRandom || scenario.Risk is not null || scenario.Seeds.Confirmed > 0
                || scenario.Screening.Count > 0,
            "nobody joins the queue. Set symptomatic = true, or give random_share_per_day");
        yield return new Use(
            "testing.symptomatic_share", testing.SymptomaticShare < 1, testing.Symptomatic, "symptomatic is false. Remove one");
        yield return new Use(
            "testing.isolation_compliance", testing.IsolationCompliance < 1, testing.Isolate, "isolate is false. Remove one");
        yield return new Use(
            "testing.queue",
            IsGiven: testing.Queue != QueueOrder.FirstCome,
            Acts: testing.CapacityPerDay is not null,
            "everyone who waits is tested in the next batch. Give capacity_per_day");

        QuarantineSettings quarantine = scenario.Quarantine ?? QuarantineSettings.Default;
        bool quarantines = quarantine.Household || scenario.Tracing is { Quarantine: true } || scenario.Risk is not null;
        const string NoQuarantine = "nobody is quarantined. Set quarantine.household = true, or add [tracing]";
        yield return new Use("quarantine.compliance", quarantine.Compliance < 1, quarantines, NoQuarantine);
        yield return new Use("quarantine.release_on_negative", !quarantine.ReleaseOnNegative, quarantines, NoQuarantine);
        yield return new Use("quarantine.who", quarantine.Who is not null, quarantines, NoQuarantine);
        yield return new Use("quarantine.test_to_stay", quarantine.TestToStay is not null, quarantines, NoQuarantine);
        yield return new Use(
            "quarantine.days",
            IsGiven: quarantine.Days != QuarantineSettings.Default.Days,
            Acts: quarantines || testing.Specificity < 1 || scenario.Screening.Any(programme => programme.Specificity < 1)
                || scenario.Responses.Any(response => response.TestToStay?.Specificity < 1),
            NoQuarantine);
        if (scenario.Tracing is { } tracing)
        {
            yield return new Use(
                "[tracing]",
                IsGiven: true,
                Acts: tracing.Quarantine || tracing.Test || scenario.Vaccination.Any(campaign => campaign.Ring),
                "contacts are only counted. Set quarantine = true or test = true");
            yield return new Use(
                "[tracing]",
                IsGiven: tracing.To is not null && testing.From is not null,
                Acts: tracing.To?.Since(scenario.Start) >= testing.From?.Since(scenario.Start),
                "it ends before testing begins. Change tracing.to or testing.from");
        }
    }

    private static IEnumerable<Use> OfDisease(Scenario scenario)
    {
        bool Escapes(Variant variant) =>
            variant.CrossImmunity is { } cross && (cross.Uniform < 1 || cross.Table.Values.Any(share => share < 1));
        Disease disease = scenario.DiseaseAtSites;
        Disease preset = ((IHasPresets)disease).Presets.Values.Cast<Disease>().FirstOrDefault(known => known.Name == disease.Name)
            ?? disease;
        yield return new Use(
            "disease.typical_r0",
            IsGiven: disease.TypicalR0 != preset.TypicalR0,
            Acts: scenario is { HasSociety: true, R0: null, Transmission.SiteRatePerHour: null },
            "it needs a country or an institution, and gives way to 'r0' and to a site rate. Set 'r0' instead");
        yield return new Use(
            "disease.household_attack_rate",
            IsGiven: disease.HouseholdAttackRate != preset.HouseholdAttackRate,
            Acts: scenario is { CountryInUse: not null, Transmission.HouseholdRatePerHour: null },
            "it needs a country, and gives way to transmission.household_rate_per_hour");
        yield return new Use(
            "immunity.against_severe",
            IsGiven: scenario.Immunity?.AgainstSevere > 0,
            Acts: scenario.Immunity?.Duration is not null || scenario.Variants.Any(Escapes),
            "nobody is infected twice. Give immunity.duration, or a variant with cross_immunity below 1");
        yield return new Use(
            "A variant's vaccine_escape",
            IsGiven: scenario.Variants.Any(variant => variant.VaccineEscape > 0),
            Acts: scenario.Vaccination.Count + scenario.PriorVaccination.Count > 0,
            "nobody is vaccinated. Add [[vaccination]]");
        yield return new Use(
            "[hospital]",
            IsGiven: scenario.Hospital is not null,
            Acts: scenario.Hospital is not { Beds: null, IntensiveCareBeds: null },
            "beds are unlimited. Give beds or intensive_care_beds");
        yield return new Use(
            "hospital.intensive_care_beds",
            IsGiven: scenario.Hospital?.IntensiveCareBeds is not null,
            Acts: IsAnyAboveZero(scenario.Disease?.IntensiveCare),
            "nobody needs intensive care. Give disease.intensive_care");
    }

    private static IEnumerable<Use> OfVaccines(Scenario scenario)
    {
        Period DaysOf(VaccinationCampaign campaign) => Period.Of(campaign.From, campaign.To, scenario);
        foreach ((int index, VaccinationCampaign campaign) in scenario.Vaccination.Index())
        {
            string key = $"vaccination[{index + 1}]";
            yield return new Use(
                key,
                IsGiven: true,
                Acts: campaign.Doses.Any(dose => dose.AgainstInfection + dose.AgainstSevere + dose.AgainstTransmission > 0),
                "its doses protect against nothing. Give against_infection, against_severe or against_transmission");
            yield return new Use(
                $"{key}.all_or_nothing",
                IsGiven: campaign.AllOrNothing,
                Acts: campaign.Doses.Any(dose => dose.AgainstInfection > 0),
                "it applies only to protection against infection. Give against_infection");
            yield return new Use(
                $"{key}.doses[1].interval_days",
                IsGiven: campaign.Doses[0].IntervalDays != new Dose().IntervalDays,
                Acts: campaign.Round > 0,
                "no dose comes before the first. Move it to the dose that follows the interval");
            yield return new Use(
                $"{key}.schedule",
                IsGiven: campaign.Schedule.Count > 0 && campaign.To is not null,
                Acts: campaign.Schedule.Any(change => change.From.Since(scenario.Start) <= DaysOf(campaign).Last),
                "the campaign ends before it. Change 'to'");
            yield return new Use(
                key,
                IsGiven: campaign.Round > 0,
                Acts: scenario.PriorVaccination.Count > 0
                    || scenario.Vaccination.Any(other => other.Round == 0 && DaysOf(other).First < DaysOf(campaign).Last),
                "nobody has had a first course by then. Add a campaign without 'booster'");

            // A later campaign with a new or waning vaccine is as likely to be meant as a booster.
            bool Precedes(VaccinationCampaign other) => other.Round == 0 && DaysOf(other).First < DaysOf(campaign).First
                && (other.Who is null || campaign.Who is null || other.Who == campaign.Who)
                && !(other.MinAge > campaign.MaxAge || campaign.MinAge > other.MaxAge)
                && (!other.HasVaccineOf(campaign) || other.HalfLifeDays is not null);
            yield return new Use(
                $"For those whom an earlier campaign has served, {key}",
                IsGiven: campaign.Booster is null && scenario.Vaccination.Any(Precedes),
                Acts: false,
                "it calls only the unvaccinated. Give booster = 1 to call the vaccinated instead, or booster = 0 to confirm");
        }
    }

    private static IEnumerable<Use> OfSelectors(Scenario scenario)
    {
        yield return new Use(
            "seeds.imports_who",
            IsGiven: scenario.Seeds.ImportsWho is not null,
            Acts: scenario.Seeds.ImportsPer100KPerWeek + scenario.Variants.Sum(variant => variant.ImportsPer100KPerWeek) > 0,
            "nothing is imported. Give imports_per_100k_per_week");
        MobilitySettings mobility = scenario.Mobility;
        RecordedPeople? recorded = mobility.Visits?.About ?? (mobility.Contacts ?? scenario.Network?.Contacts)?.About;
        IEnumerable<string> columns =
        [
            .. scenario.Region?.Labels.Keys ?? [], .. scenario.Region?.Traits.Keys ?? [],
            .. scenario.Covariates.Select(covariate => covariate.Name),
            .. recorded?.Cells.Keys ?? [],
        ];
        yield return new Use(
            "Picking people by 'vaccinated'",
            IsGiven: Who.AllIn(scenario).Any(selector => selector.Who.Vaccinated is not null),
            Acts: scenario.PriorVaccination.Count + scenario.Vaccination.Count > 0
                || columns.Contains(Who.VaccinatedColumn, StringComparer.OrdinalIgnoreCase),
            "nobody is vaccinated. Add [[prior_vaccination]]; immunity.prior is not vaccination");
        foreach ((int index, ScreeningProgramme programme) in scenario.Screening.Index())
        {
            yield return new Use(
                $"screening[{index + 1}]{(programme.From is { } first ? $" from {first}" : "")}",
                IsGiven: true,
                Acts: Enumerable.Range(0, scenario.Days).Any(day => programme.TestsOn(day, scenario)),
                "none of its days lies within the run. Change its schedule, 'start' or 'days'");
        }

        foreach ((int index, PriorVaccination prior) in scenario.PriorVaccination.Index())
        {
            yield return new Use(
                $"The vaccine of prior_vaccination[{index + 1}]",
                IsGiven: true,
                Acts: prior.AgainstInfection + prior.AgainstSevere + prior.AgainstTransmission > 0,
                "it protects against nothing. Give against_infection, against_severe or against_transmission");
        }
    }

    private static IEnumerable<Use> OfContacts(Scenario scenario)
    {
        bool hasHouseholds = !scenario.Mobility.IsRecorded || scenario.Region is not null || scenario.Population is not null;
        const string NoHouseholds = "the people of a recording live alone. Give a region with their households";
        yield return new Use(
            "transmission.household_rate_per_hour", scenario.Transmission.HouseholdRatePerHour > 0, hasHouseholds, NoHouseholds);
        yield return new Use("quarantine.household", scenario.Quarantine is { Household: true }, hasHouseholds, NoHouseholds);
        yield return new Use(
            "quarantine.test_household", scenario.Quarantine is { TestHousehold: true }, hasHouseholds, NoHouseholds);

        var usual = new NetworkSettings();
        NetworkSettings network = scenario.Network ?? usual;
        bool hasWorkers = network.HealthWorkers is { } workers ? workers > 0 : network is { Edges: null, Contacts: null };
        const string NoWorkers = "the network has no health workers. Give network.health_workers";
        yield return new Use(
            "network.patient_infectiousness",
            IsGiven: network.PatientInfectiousness > 0 && network.PatientInfectiousness != usual.PatientInfectiousness,
            hasWorkers,
            NoWorkers);
        yield return new Use(
            "network.workers_per_patient",
            IsGiven: network.WorkersPerPatient > 0 && network.WorkersPerPatient != usual.WorkersPerPatient,
            hasWorkers,
            NoWorkers);
        yield return new Use(
            "Isolation",
            IsGiven: scenario is { Model: Model.Network } and ({ Testing.Isolate: true } or { Risk.IsolateBy: not null }),
            Acts: network.IsolatedContactsPerDay < network.PeakContactsPerDay,
            "network.isolated_contacts_per_day is not below peak_contacts_per_day. Lower it");
        foreach ((int index, Measure measure) in scenario.Measures.Index())
        {
            string key = $"measures[{index + 1}]";
            yield return new Use(
                $"{key}.exempt_health_workers", measure is LimitContacts { ExemptHealthWorkers: true }, hasWorkers, NoWorkers);
            yield return new Use(
                $"{key}.mobility_report",
                IsGiven: measure is ReduceVisits { MobilityReport: not null },
                Acts: (measure as ReduceVisits)?.By?.Of(ByGroup.Other) is null,
                "'by' gives a share for every site type. Remove it, or name only some types");
            foreach (string type in TypesWithValues(measure))
            {
                yield return new Use(
                    $"The value for '{type}' in {key}",
                    IsGiven: measure is VisitMeasure { SiteTypes.Count: > 0, Sites.Count: 0 },
                    Acts: ((VisitMeasure)measure).SiteTypes.Contains(type),
                    "site_types leaves that type out. Add it there");
            }
        }
    }

    private static IEnumerable<string> TypesWithValues(Measure measure)
    {
        ByGroup? values = measure switch
        {
            ReduceVisits visits => visits.By,
            ReduceTransmission transmission => transmission.By,
            CapOccupancy cap => cap.MaxPeople,
            _ => null,
        };
        return values?.Table.Keys.Where(name => name != ByGroup.Other) ?? [];
    }

    private static bool IsAnyAboveZero(ByGroup? values) =>
        values is not null && (values.Uniform > 0 || values.Table.Values.Any(value => value > 0));

    /// <summary>A setting in one arm. <paramref name="Reason"/> says why it would not act, and what to change.</summary>
    private sealed record Use(string What, bool IsGiven, bool Acts, string Reason)
    {
        public string Warning => $"{What} has no effect, because {Reason}.";
    }
}
