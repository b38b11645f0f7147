using System.Globalization;
using System.Text.Json.Nodes;
using Lazaret.Formats.Results;
using Lazaret.Risk;
using Lazaret.Risk.Records;
using Lazaret.Settings;

namespace Lazaret.Formats.Risk;

/// <summary>Writes <c>risk.csv</c>, <c>reasons.csv</c> and what their report needs.</summary>
internal static class RiskResults
{
    public const string Kind = "risk";

    private static readonly string[] StateColumns = ["susceptible", "exposed", "removed"];

    /// <summary>The tables that a method writes.</summary>
    public static string[] FilesOf(RiskMethod method) => ["risk.csv", "reasons.csv", .. OutbreakResults.FilesOf(method)];

    public static void Write(IResultStore results, Assessment assessment, IReadOnlyList<Reason> reasons)
    {
        RecordedEvidence evidence = assessment.Evidence;
        var states = assessment.Estimator as IKnowsStates;
        using (TableWriter table = results.Table(
            "risk.csv", ["person", "risk", "rank", .. states is null ? [] : StateColumns]))
        {
            foreach ((int position, int person) in assessment.Ranking.Index())
            {
                table.Write(evidence.Names[person]);
                table.Write(Short(assessment.Risk[person]));
                table.Write(position + 1);
                if (states?.StatesOf(person) is { } chances)
                {
                    table.Write(Short(chances.Susceptible));
                    table.Write(Short(chances.Exposed));
                    table.Write(Short(chances.Removed));
                }

                table.EndRow();
            }

            table.Complete();
        }

        results.WriteTable(
            "reasons.csv",
            ["person", "risk", "rank", "kind", "contact", "hours", "reason"],
            reasons.GroupBy(reason => reason.Person).SelectMany((own, position) => own.Select(reason => (object?[])
            [
                evidence.Names[reason.Person], Short(assessment.Risk[reason.Person]), position + 1, reason.Kind,
                reason.Contact is { } other ? evidence.Names[other] : null, Math.Round(reason.Hours, 4), reason.Text,
            ])));
        OutbreakResults.Write(results, assessment);
        results.Record["method"] = SettingKeys.NameOf(assessment.Plan.Method);
        results.Record["as_of"] = evidence.Clock.EndOf(evidence.LastDay);
        results.Record["window_days"] = assessment.Plan.Method == RiskMethod.Sampling
            ? evidence.LastDay + 1 - assessment.ContactsFrom
            : assessment.Plan.WindowDays;
        results.Record["threshold"] = assessment.Plan.Settings.Threshold;
        results.Record["evidence"] = new JsonObject
        {
            ["people"] = evidence.Names.Count,
            ["days"] = evidence.LastDay + 1 - evidence.FirstDay,
            ["contacts"] = Enumerable.Range(evidence.FirstDay, evidence.LastDay + 1 - evidence.FirstDay)
                .Sum(day => (long)evidence.CountOn(day)),
            ["observations"] = evidence.Observations.Count,
            ["cases"] = evidence.KnownCases,
        };
    }

    // The digits of single precision, without those that widening would invent.
    private static string Short(float value) => value.ToString(CultureInfo.InvariantCulture);
}
