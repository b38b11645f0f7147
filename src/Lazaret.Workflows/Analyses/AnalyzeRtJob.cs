using Lazaret.Analysis;
using Lazaret.Formats;
using Lazaret.Formats.Analyses;
using Lazaret.Formats.Cases;
using Lazaret.Reports.Analyses;
using Lazaret.Settings;
using Lazaret.Workflows.Analyses;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows;

/// <summary>Reported cases, and what to assume about the disease.</summary>
/// <param name="Cases">A table of case counts.</param>
public sealed record AnalyzeRtRequest(Input Cases) : JobRequest
{
    /// <summary>Which numbers to read.</summary>
    public CaseReading Reading { get; init; } = new();

    /// <summary>The mean serial interval; by default COVID-19's in early 2020 (Nishiura, Linton and Akhmetzhanov).</summary>
    public double SerialIntervalDays { get; init; } = 4.7;

    /// <summary>Its standard deviation.</summary>
    public double SerialIntervalSdDays { get; init; } = 2.9;

    /// <summary>The days that each estimate covers.</summary>
    public int WindowDays { get; init; } = CoriEstimator.UsualWindowDays;

    /// <summary>The standard deviation of R's daily change, for the method of Bettencourt and Ribeiro.</summary>
    public double Drift { get; init; } = BettencourtRibeiroEstimator.UsualDrift;
}

/// <summary><c>lazaret analyze rt</c>.</summary>
public static class AnalyzeRtJob
{
    private const int MostDays = 20_000;

    /// <summary>Estimates the reproduction number over time by two methods, in the table <c>rt</c>.</summary>
    /// <exception cref="InputException">The request or an input cannot be used.</exception>
    public static JobResult Run(AnalyzeRtRequest request, IProgressSink? sink = null, CancellationToken cancellation = default) =>
        Job.Do(request, sink, Do, cancellation);

    private static JobResult Do(AnalyzeRtRequest request, Job job)
    {
        Ranges.Number(request.SerialIntervalDays, "serial-interval-days", 1.01, 100);
        Ranges.Number(request.SerialIntervalSdDays, "serial-interval-sd-days", 0.05, 100);
        Ranges.Whole(request.WindowDays, "window-days", 1, 100);
        Ranges.Number(request.Drift, "drift", 0, 1);
        return AnalysisOutput.Of(request, "rt", [request.Cases.Source], job, output => [Analyze(request, output, job)]);
    }

    private static AnalysisTable Analyze(AnalyzeRtRequest request, Output output, Job job)
    {
        string name = request.Cases.Source.Name;
        CaseOptions options = Reading.Cases(request.Reading);
        CaseSeries series = CaseFile.Read(request.Cases.Source, options, job.Warn);
        (DateOnly start, double[] cases) = DailyIncidence.Of(series, name, job.Warn);
        RequireLength(cases.Length, request.WindowDays, name);

        var interval = new SerialInterval(request.SerialIntervalDays, request.SerialIntervalSdDays);
        IntervalEstimate[] cori = CoriEstimator.Estimate(cases, interval, request.WindowDays);
        IntervalEstimate[] bayes =
            BettencourtRibeiroEstimator.Estimate(cases, interval.MeanDays, request.WindowDays, request.Drift);
        double[] counted = [.. cases.Where(double.IsFinite)];
        job.Note($"Read {counted.Sum():N0} new cases over {counted.Length:N0} days from {series.Source}; "
            + $"the serial interval is {interval.MeanDays} ± {interval.SdDays} days.");
        WarnOfPeriods(series, cases.Length - counted.Length, request.WindowDays, name, job);

        DateOnly? firstDate = series.IsDated ? start : null;
        int firstDay = series.IsDated ? 0 : start.DayNumber - options.Start.DayNumber;
        job.Note(RtReport.Finding(cori, firstDate, firstDay));
        output.Record["start"] = firstDate is null ? null : $"{start:O}";
        output.Record["where"] = string.Join(", ", options.Where.Select(filter => $"{filter.Key} = {filter.Value}"));
        output.Record["serial_interval_days"] = interval.MeanDays;
        output.Record["serial_interval_sd_days"] = interval.SdDays;
        output.Record["window_days"] = request.WindowDays;
        output.Record["drift"] = request.Drift;

        IEnumerable<object?[]> Rows(string method, IntervalEstimate[] days) => days.Select(object?[] (r, day) =>
            [method, firstDay + day, firstDate?.AddDays(day), cases[day], r.Value, r.Low, r.High]);
        return new AnalysisTable(
            "rt.csv",
            ["method", "day", "date", "cases", "estimate", "low", "high"],
            [.. Rows(RtReport.Cori, cori), .. Rows(RtReport.BettencourtRibeiro, bayes)]);
    }

    private static void WarnOfPeriods(CaseSeries series, int missingDays, int windowDays, string name, Job job)
    {
        if (missingDays > 0)
        {
            job.Warn(new Notice(
                Codes.MissingCounts,
                name,
                $"The estimates leave out {Plural.Count(missingDays, "day")} without a count. "
                + "How many people those days' cases infect is reckoned from the days around them."));
        }

        int longest = series.Reports.Max(report => report.Days);
        if (longest > 1)
        {
            string flat = longest <= windowDays ? "" : $" Within a count of more than {windowDays} days, that pulls R towards 1 "
                + $"whatever the epidemic did, and its interval is too narrow. Give a longer {Mention.Option("window-days")}.";
            job.Warn(new Notice(
                Codes.MissingCounts, name, $"A count covers up to {longest} days, and was spread evenly over them.{flat}"));
        }
    }

    private static void RequireLength(int days, int windowDays, string name)
    {
        SettingsCheck.Require(
            days <= MostDays,
            name,
            $"The series spans {days:N0} days. Keep to {MostDays:N0}, or mend a mistyped date.",
            Codes.TooLarge);
        SettingsCheck.Require(
            days > windowDays,
            name,
            $"The series has new cases for {days} days, and a window of {windowDays} needs more. "
                + $"Give a longer series or a shorter {Mention.Option("window-days")}.",
            Codes.NoData);
    }
}
