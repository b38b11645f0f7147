using Lazaret.Formats;
using Lazaret.Formats.Cases;
using Lazaret.Formats.Forecasts;
using Lazaret.Formats.Recordings;
using Lazaret.Formats.Results;
using Lazaret.Formats.Risk;
using Lazaret.Formats.Tables;
using Lazaret.Mobility;
using Lazaret.Risk;
using Lazaret.Risk.Ilm;
using Lazaret.Risk.Records;
using Lazaret.Settings;
using Lazaret.Workflows.Forecasts;
using Lazaret.Workflows.Jobs;
using Lazaret.Workflows.Risk;

namespace Lazaret.Workflows.Previews;

/// <summary>Reads the files of a forecast or a scoring with that job's own readers, and counts them by day.</summary>
internal static class EvidenceByDay
{
    public static JobResult Counts(ForecastRequest request, Job job)
    {
        Source source = request.Cases.Source;
        ForecastSettings settings = request.Settings;
        ICaseHistory history = CaseHistories.One(source, Reading.Cases(settings.Reading), settings.Outcome, job.Warn);
        CaseSeries series = new KnownCounts(history, settings.Outcome, source.Name, request.AsOf, job.Warn).AsRead;
        bool isPrevalence = series.Counts == CaseCounts.Prevalence;
        using var table = TableReader.Open(CaseArchive.WithoutDocuments(source));
        using var output = new Output();
        output.WriteTable("counts", ["date", "days", "count"], series.Reports.Select(object?[] (report) =>
            [report.Last, report.Days, isPrevalence ? report.Cumulative : report.New ?? double.NaN]));
        output.WriteTable("columns", ["column"], table.Columns.Select(object?[] (column) => [column.Name]));
        output.WriteTable("reading", ["counts", "source"], [[SettingKeys.NameOf(series.Counts), series.Source]]);
        return output.Result(job, new Digest());
    }

    public static JobResult Evidence(RiskRequest request, Job job)
    {
        ContactOptions options = Reading.Contacts(request.DateOrder, request.RecordSeconds, request.StepSeconds);
        var keys = new RiskKeys(request, job.Warn);
        AssessmentPlan plan =
            keys.Document.Placed(() => new AssessmentPlan(request.Method ?? RiskMethod.Sampling, keys.Scenario));
        RiskMemory.Here(plan, job.Warn).Expect(request.Contacts.Select(input => input.Source));
        using var output = new Output();
        output.WriteTable(
            "contacts",
            ["day", "date", "people", "hours"],
            request.Contacts.SelectMany(input => ContactRows(ContactFile.Read(input.Source, options, job.Warn, job.Note))));
        output.WriteTable(
            "observations",
            ["day", "date", "kind", "count"],
            request.Observations.SelectMany(input => ObservationRows(input.Source, options, job)));
        return output.Result(job, new Digest());
    }

    // A contact counts on the day on which it begins.
    private static IEnumerable<object?[]> ContactRows(ContactLog log)
    {
        SortedDictionary<int, (HashSet<int> People, double Hours)> days = [];
        foreach (RecordedContact contact in log.Contacts.Span)
        {
            int day = (int)Math.Floor(contact.StartHours / TimeSpan.HoursPerDay);
            (HashSet<int> people, double hours) = days.TryGetValue(day, out var sofar) ? sofar : ([], 0);
            people.Add(contact.A);
            people.Add(contact.B);
            days[day] = (people, hours + contact.EndHours - contact.StartHours);
        }

        return days.Select(object?[] (day) => [day.Key, log.Origin?.AddDays(day.Key), day.Value.People.Count, day.Value.Hours]);
    }

    private static IEnumerable<object?[]> ObservationRows(Source source, ContactOptions options, Job job) =>
        ObservationFile.Read(source, new IlmSettings().Symptoms, options.DateOrder, job.Warn, options.StepSeconds)
            .CountBy(row => (Day: (int)Math.Floor(row.Time.Seconds / TimeSpan.SecondsPerDay), row.Time.IsDated, row.Seen.Kind))
            .OrderBy(count => count.Key.Day)
            .Select(object?[] (count) =>
            [
                count.Key.Day,
                count.Key.IsDated ? DateText.DateAt(count.Key.Day * (double)TimeSpan.SecondsPerDay) : null,
                SettingKeys.NameOf(count.Key.Kind),
                count.Value,
            ]);
}
