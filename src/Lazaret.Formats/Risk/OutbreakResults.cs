using System.Globalization;
using System.Text.Json.Nodes;
using Lazaret.Formats.Analyses;
using Lazaret.Formats.Results;
using Lazaret.Risk;
using Lazaret.Risk.Records;
using Lazaret.Risk.Sampling;
using Lazaret.Settings;

namespace Lazaret.Formats.Risk;

/// <summary>
/// Writes what an assessment says of the outbreak as a whole: its timeline and the contacts of its cases, and from sampled
/// histories the learnt parameters and who infected whom.
/// </summary>
internal static class OutbreakResults
{
    private const string Timeline = "timeline.csv";
    private const string Contacts = "case_contacts.csv";
    private const string Sources = "sources.csv";

    // A share of fewer sampled infections than this would be mostly noise.
    private const int LeastInfections = 5;
    private const int MostSources = 3;
    private const double LeastSourceChance = 0.01;

    public static string[] FilesOf(RiskMethod method) =>
        method == RiskMethod.Sampling ? [Timeline, Contacts, Sources, EstimatesFile.Name] : [Timeline, Contacts];

    public static void Write(IResultStore results, Assessment assessment)
    {
        HistoryPosterior? posterior = (assessment.Estimator as SamplingEstimator)?.Posterior;
        WriteTimeline(results, assessment, posterior);
        WriteContacts(results, assessment, posterior?.Sources);
        if (posterior is null)
        {
            return;
        }

        WriteSources(results, assessment, posterior.Sources!);
        WriteEstimates(results, posterior);
        Convergence convergence = Convergence.Of(posterior);
        results.Record["sampling"] = new JsonObject
        {
            ["chains"] = posterior.Effort.Chains,
            ["sweeps"] = posterior.Effort.Sweeps,
            ["r_hat"] = Rounded(convergence.RHat),
            ["disputed_people"] = convergence.Disputed,
        };
    }

    // Further digits would be the sampler's noise.
    private static double Rounded(double value) =>
        double.Parse(value.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static string DayName(Assessment assessment, int day) => assessment.Evidence.Clock.DayAt((24.0 * day) + 12);

    private static void WriteTimeline(IResultStore results, Assessment assessment, HistoryPosterior? posterior)
    {
        IReadOnlyList<Observation> observations = assessment.Evidence.Observations;
        Dictionary<int, int> tests = observations
            .Where(seen => seen.Kind is ObservationKind.Test or ObservationKind.Antigen).CountBy(seen => seen.Day).ToDictionary();
        Dictionary<int, int> cases = observations
            .Where(seen => seen.ConfirmsCase).DistinctBy(seen => seen.Person).CountBy(seen => seen.Day).ToDictionary();
        static object?[] Cells(Credible count) => [Rounded(count.Mean), count.Low, count.High];
        string[] sampled = ["infected", "infected_low", "infected_high", "infectious", "infectious_low", "infectious_high"];
        int first = assessment.ContactsFrom;
        results.WriteTable(
            Timeline,
            ["date", "tests", "new_cases", .. posterior is null ? [] : sampled],
            Enumerable.Range(first, assessment.Evidence.LastDay + 1 - first).Select(day => (object?[])
            [
                DayName(assessment, day), tests.GetValueOrDefault(day), cases.GetValueOrDefault(day),
                .. posterior is null ? [] : Cells(posterior.InfectedOn(day - first)),
                .. posterior is null ? [] : Cells(posterior.InfectiousOn(day - first)),
            ]));
    }

    private static void WriteContacts(IResultStore results, Assessment assessment, SourceTally? sources)
    {
        IReadOnlyList<string> names = assessment.Evidence.Names;
        double Infected(int person, int by) => sources!.ChanceInfected(person)
            * sources.Of(person).Where(source => source.Person == by).Sum(source => source.Chance);
        results.WriteTable(
            Contacts,
            ["case", "contact", "contact_is_case", "contact_risk", "hours", "transmission"],
            CaseContacts.Of(assessment).Select(pair => (object?[])
            [
                names[pair.Case], names[pair.Contact], pair.ContactIsCase ? 1 : 0, Rounded(assessment.Risk[pair.Contact]),
                Math.Round(pair.Hours, 4),
                sources is null ? null : Rounded(Infected(pair.Contact, pair.Case) + Infected(pair.Case, pair.Contact)),
            ]));
    }

    private static void WriteSources(IResultStore results, Assessment assessment, SourceTally sources)
    {
        IReadOnlyList<string> names = assessment.Evidence.Names;
        results.WriteTable(
            Sources,
            ["person", "infected", "kind", "source", "chance", "date"],
            from person in assessment.Ranking
            where sources.Infections(person) >= LeastInfections
            from source in sources.Of(person).Where(source => source.Chance >= LeastSourceChance).Take(MostSources)
            select (object?[])
            [
                names[person], Rounded(sources.ChanceInfected(person)), SettingKeys.NameOf(source.Kind),
                source.Person is { } other ? names[other] : null, Rounded(source.Chance),
                source.Day is { } day ? DayName(assessment, assessment.ContactsFrom + day) : null,
            ]);
    }

    // A number that was given has no interval. The prevalence is no parameter once earlier days are summed up.
    private static void WriteEstimates(IResultStore results, HistoryPosterior posterior)
    {
        KnownParameters known = posterior.Problem.Known;
        object?[] Row(string parameter, double? given, Func<ChainTally, List<double>> draws)
        {
            Credible learnt = posterior.Of(draws);
            return given is null
                ? [parameter, Rounded(learnt.Median), Rounded(learnt.Low), Rounded(learnt.High), Credible.Level]
                : [parameter, given, null, null, null];
        }

        List<object?[]> rows =
        [
            Row("transmission_per_day", known.Rate, chain => chain.Rates),
            Row("background_per_day", known.BackgroundPerDay, chain => chain.Backgrounds),
            Row("come_forward_share", known.ForwardShare, chain => chain.ForwardShares),
        ];
        if (posterior.Problem.Starts is null)
        {
            rows.Add(Row("prevalence", known.Start?.Infectious, chain => chain.StartPrevalences));
        }

        results.WriteTable(EstimatesFile.Name, EstimatesFile.Columns, rows);
    }
}
