using Lazaret.Diseases;
using Lazaret.Formats.Toml;

namespace Lazaret.Formats.Scenarios;

/// <summary>Finds what is valid in a scenario file but does not have the effect that it seems to.</summary>
internal static class ScenarioWarnings
{
    public static List<Notice> Of(BoundScenario run)
    {
        List<Notice> warnings = [];
        foreach (string key in run.Document.Overridden.Where(key => run.Arms.All(arm => Replaces(arm.Written, run, key))))
        {
            warnings.Add(new Notice(
                Codes.SettingWithoutEffect,
                null,
                $"{Mention.Option("set")} {key} has no effect, because every arm or the sweep has its own value. "
                + $"Set it there, as in arms.1.{key}."));
        }

        if (run.Arms.All(arm => arm.Arm is { Draw: null, Scenario.Variants.Count: 0 } && !CanSpread(arm.Arm.Scenario.Seeds)))
        {
            string cause = run.Arms.All(arm => arm.Arm.Scenario.Seeds is { Confirmed: 0, Asymptomatic: 0 })
                ? "there are no seeds"
                : "confirmed and asymptomatic seeds infect nobody";
            warnings.Add(new Notice(
                Codes.NoEpidemic, null, $"Nothing spreads, because {cause}. Add, for example, exposed = 20 under [seeds]."));
        }

        if (run.Arms.Any(arm => arm.Arm.Scenario.Disease is { LosesAdmissions: true }))
        {
            warnings.Add(new Notice(
                Codes.SettingWithoutEffect,
                null,
                "Most admissions would come after recovery, so they do not happen. "
                + "Shorten disease.onset_to_admission, or give disease.hospital_stay."));
        }

        // A wrong year, or a forgotten start, would otherwise read as a policy that does not work.
        foreach (IGrouping<string, Period> uses in run.Arms.SelectMany(arm => PeriodsOf(arm.Arm.Scenario))
            .GroupBy(period => period.Identity))
        {
            if (uses.All(period => period.IsTooEarly || period.IsTooLate) && uses.First() is var first)
            {
                string when = first.IsTooEarly ? $"to = {first.To}" : $"from = {first.From}";
                warnings.Add(new Notice(
                    Codes.SettingWithoutEffect,
                    null,
                    $"The {first.What} with {when} has no effect, "
                    + $"because the run covers {first.Scenario.Start:O} (day 0) to day {first.Scenario.Days - 1}. "
                    + "Change that day, 'start' or 'days'."));
            }
        }

        return warnings;
    }

    private static bool CanSpread(SeedSettings seeds) => seeds with { Confirmed = 0, Asymptomatic = 0 } != new SeedSettings();

    private static bool Replaces(ScenarioArm arm, BoundScenario run, string key) => arm.Changes(run.Document, key)
        && arm.Document.Root.Deepest(TomlEdits.Split(key, run.Document.Root.Origin)).Node is TomlValue;

    private static Period[] PeriodsOf(Scenario scenario) =>
    [
        .. scenario.Measures.Select(measure => new Period("measure", measure.From, measure.To, scenario)),
        .. scenario.Vaccination.Select(campaign => new Period("vaccination", campaign.From, campaign.To, scenario)),
        .. scenario.Variants.Select(variant => new Period("variant", variant.From, null, scenario)),
    ];

    private sealed record Period(string What, Day? From, Day? To, Scenario Scenario)
    {
        public string Identity => $"{What} {From} {To}";

        public bool IsTooEarly => To?.Since(Scenario.Start) < 0;

        public bool IsTooLate => From?.Since(Scenario.Start) >= Scenario.Days;
    }
}
