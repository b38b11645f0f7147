using System.CommandLine;
using Lazaret.Analysis;
using Lazaret.Epidemics;
using Lazaret.Formats.Analyses;
using Lazaret.Formats.Recordings;
using Lazaret.Formats.Tables;
using Lazaret.Mobility;
using Lazaret.Reports;
using Lazaret.SiteWorld;

namespace Lazaret.Cli.Analyze;

internal sealed class AnalyzeSites() : AnalyzeCommand("sites")
{
    private readonly Option<string> visits = new("--visits")
    {
        Description = "A table of person, site, arrive, leave.",
        HelpName = "FILE",
        Required = true,
    };

    private readonly Option<string> positives = new("--positives")
    {
        Description = "A table of person and, if known, the time of their positive test.",
        HelpName = "FILE",
        Required = true,
    };

    private readonly Option<string?> sites = new("--sites")
    {
        Description = "A table of site, latitude, longitude and type, for the map.",
        HelpName = "FILE",
    };

    private readonly Option<string?> from = new("--from")
    {
        Description = "The first day, as a date or a number; the first visit's by default.",
        HelpName = "DAY",
    };

    private readonly Option<string?> to = new("--to")
    {
        Description = "The last day; the last visit's by default.",
        HelpName = "DAY",
    };

    private readonly Option<double> days = SharedOptions.Number(
        "--positive-days", "Visits count on this many days before and after a positive test.",
        Narrowcasting.UsualPositiveDays, 0, 365, whole: true);
    private readonly Option<double> rate = SharedOptions.Number(
        "--site-rate-per-hour", "The rate of transmission per hour; Lorch et al.'s for Bern by default.", 0.0337, 1e-6, 100);
    private readonly Option<DateOrder?> dateOrder = SharedOptions.DateOrder();

    public override string Description =>
        "Rank sites by the probability of exposure, from the visits of people who tested positive.";

    public override string Example =>
        "lazaret analyze sites --visits visits.csv --positives positives.csv --sites sites.csv --out hotspots";

    protected override void AddInputs(Command command) =>
        Array.ForEach<Option>([visits, positives, sites, from, to, days, rate, dateOrder], command.Add);

    protected override AnalysisResult Analyze(ParseResult arguments, Terminal terminal)
    {
        string?[] inputs =
            [arguments.GetRequiredValue(visits), arguments.GetRequiredValue(positives), arguments.GetValue(sites)];
        DateOrder? order = arguments.GetValue(dateOrder);
        VisitLog log = VisitFile.Read(inputs[0]!, new RecordingOptions { DateOrder = order }, terminal.Warn);
        ILookup<int, int?> results = PositivesFile.Read(
            inputs[1]!, log, new TableOptions { DateOrder = order, DateOrderFix = "give --date-order", Warn = terminal.Warn });
        OrderedDictionary<string, ListedSite> listed = inputs[2] is { } list ? SiteList.Read(list, terminal.Warn) : [];
        if (listed.Count > 0 && log.Sites.Where(site => !listed.ContainsKey(site)).ToArray() is [var missing, ..] unlisted)
        {
            terminal.Warn(
                $"{inputs[2]}: Visited sites that are missing here stay off the map: {unlisted.Length:N0}, "
                    + $"such as {TableReader.Show(missing)}.");
        }

        Period period = PeriodOf(arguments, log);
        var narrowcasting = new Narrowcasting(ExposureKernel.For(Preset.Lorch2021, new TransmissionSettings()),
            Clock.StartOf(period.First), Clock.StartOf(period.Last + 1));
        (SiteExposure[] exposures, int visitors) = narrowcasting.Of(log, results, (int)arguments.GetValue(days));
        double perHour = arguments.GetValue(rate);
        (SiteResult Site, SiteExposure Exposure)[] ranked = [.. log.Sites
            .Select((name, i) => (Site: listed.GetValueOrDefault(name, ListedSite.Unlisted(name)), Exposure: exposures[i]))
            .Concat(listed.Values.ExceptBy(log.Sites, site => site.Name)
                .Select(site => (Site: site, Exposure: default(SiteExposure))))
            .OrderByDescending(row => row.Exposure.Dose).ThenBy(row => row.Site.Name, StringComparer.Ordinal)
            .Select(row =>
                (new SiteResult(row.Site.Name, row.Site.Type, row.Site.Location, Narrowcasting.Probability(
                    perHour * row.Exposure.Dose), narrowcasting.PerHour(perHour * row.Exposure.Dose)), row.Exposure))];
        string words = Words.Period(log.Origin, period.First, period.Last);
        terminal.Error.WriteLine(
            $"From {words}, {Words.Count(visitors, "positive")} "
                + $"made {Words.Count(exposures.Sum(site => site.Visits), "visit")} "
                + $"to {Words.Count(exposures.Count(site => site.Visits > 0), "site")}.");
        return new AnalysisResult([.. inputs.OfType<string>()], new AnalysisTable(
            "sites.csv",
            ["site", "rank", "exposure_probability", "exposures_per_hour", "positive_visits",
                "positive_hours", "type", "latitude", "longitude"],
            ranked.Select((row, i) => (object?[])[
                row.Site.Name, row.Exposure.Visits > 0 ? i + 1 : null, row.Site.Probability,
                row.Site.PerHour, row.Exposure.Visits, Math.Round(row.Exposure.Hours, 6),
                row.Site.Type, row.Site.Location.Latitude, row.Site.Location.Longitude])))
        {
            Record = new()
            {
                ["period"] = words,
                ["site_rate_per_hour"] = perHour,
                ["positive_days"] = arguments.GetValue(days),
                ["positives"] = results.Count,
                ["positives_with_visits"] = visitors
            },
            WriteMore = folder => HotspotsFile.Write(
                folder.PathOf(HotspotsFile.Name), [(null, HotspotsFile.Ranked(ranked.Select(row => row.Site)))], null),
        };
    }

    private static int? DayOf(ParseResult arguments, Option<string?> option, VisitLog log) => arguments.GetValue(option) switch
    {
        null => null,
        var text when int.TryParse(text, out int day) && day is >= 0 and < 1_000_000 => day,
        var text when log.Origin is { } origin && DateOnly.TryParseExact(text, "O", out DateOnly date) =>
            date.DayNumber - origin.DayNumber,
        var text => throw new InputException(
            $"{option.Name} {text}", log.Origin is null ? "The visits have no dates. Give the number of a day, from 0."
                : "Give a date such as 2020-03-31, or the number of a day, from 0."),
    };

    private Period PeriodOf(ParseResult arguments, VisitLog log)
    {
        (double first, double last) = (double.MaxValue, double.MinValue);
        foreach (RecordedVisit visit in log.Visits.Span)
        {
            (first, last) = (Math.Min(first, visit.ArriveHours), Math.Max(last, visit.LeaveHours));
        }

        var whole = new Period((int)Math.Floor(first / Clock.HoursPerDay), (int)Math.Floor(last / Clock.HoursPerDay));
        (int? given, int? until) = (DayOf(arguments, from, log), DayOf(arguments, to, log));
        return given > until ? throw new InputException("--to",
            "The period ends before it begins. Swap --from and --to; both days are included.")
            : given > whole.Last || until < whole.First ? throw new InputException(
                given > whole.Last ? "--from" : "--to",
                $"The visits run from {Words.Period(log.Origin, whole.First, whole.Last)}. Give a period that overlaps them.")
            : new Period(given ?? whole.First, until ?? whole.Last);
    }
}
