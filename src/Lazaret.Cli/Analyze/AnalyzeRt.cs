using System.CommandLine;
using Lazaret.Analysis;
using Lazaret.Cli.Inspect;
using Lazaret.Formats.Analyses;
using Lazaret.Formats.Cases;
using Lazaret.Reports.Analyses;

namespace Lazaret.Cli.Analyze;

internal sealed class AnalyzeRt() : AnalyzeCommand("rt")
{
    private const int MostDays = 20_000;

    private readonly Argument<string> file = new("FILE") { Description = "A table of case counts." };
    private readonly CaseFileOptions caseFile = new();

    // COVID-19 in early 2020, from Nishiura, Linton and Akhmetzhanov (2020).
    private readonly Option<double> mean = SharedOptions.Number(
        "--serial-interval-days", "The mean serial interval in days; that of COVID-19 by default.", 4.7, 1.01, 100);
    private readonly Option<double> sd = SharedOptions.Number(
        "--serial-interval-sd-days", "Its standard deviation in days.", 2.9, 0.05, 100);
    private readonly Option<double> window = SharedOptions.Number(
        "--window-days", "The days that each estimate covers.", CoriEstimator.UsualWindowDays, 1, 100, whole: true);
    private readonly Option<double> drift = SharedOptions.Number(
        "--drift", "The standard deviation of R's daily change, for Bettencourt and Ribeiro.",
        BettencourtRibeiroEstimator.UsualDrift, 0, 1);

    public override string Description => "Estimate the reproduction number over time from reported cases, by two methods.";

    public override string Example => "lazaret analyze rt owid-covid-data.csv --where location=Germany --out rt";

    protected override void AddInputs(Command command)
    {
        command.Add(file);
        caseFile.All.Concat([mean, sd, window, drift]).ToList().ForEach(command.Add);
    }

    protected override AnalysisResult Analyze(ParseResult arguments, Terminal terminal)
    {
        string path = arguments.GetRequiredValue(file);
        CaseOptions options = caseFile.From(arguments);
        CaseSeries series = CaseFile.Read(path, options, terminal.Warn);
        (DateOnly start, double[] cases) = DailyIncidence.Of(series, path);
        var interval = new SerialInterval(arguments.GetValue(mean), arguments.GetValue(sd));
        int windowDays = (int)arguments.GetValue(window);
        if (cases.Length <= windowDays || cases.Length > MostDays)
        {
            throw new InputException(path, cases.Length > MostDays
                ? $"The series spans {cases.Length:N0} days. Keep to {MostDays:N0}, or mend a mistyped date."
                : $"The series has new cases for {cases.Length} days, and a window of {windowDays} needs more. "
                + "Give a longer series or a shorter --window-days.");
        }

        (string Name, IntervalEstimate[] Days)[] methods =
        [
            (RtReport.Cori, CoriEstimator.Estimate(cases, interval, windowDays)),
            (RtReport.BettencourtRibeiro,
                BettencourtRibeiroEstimator.Estimate(cases, interval.MeanDays, windowDays, arguments.GetValue(drift))),
        ];
        terminal.Error.WriteLine($"Read {cases.Sum():N0} new cases over {cases.Length:N0} days from {series.Source}; "
            + $"the serial interval is {interval.MeanDays} ± {interval.SdDays} days.");
        if (series.StepDays > 1 || series.Gaps > 0)
        {
            terminal.Warn($"{path}: Not every day has a count, so the days between reports were filled in evenly.");
        }

        int firstDay = series.IsDated ? 0 : start.DayNumber - options.Start.DayNumber;
        terminal.Error.WriteLine(RtReport.Finding(methods[0].Days, series.IsDated ? start : null, firstDay));
        return new AnalysisResult([path], new AnalysisTable(
            "rt.csv",
            ["method", "day", "date", "cases", "estimate", "low", "high"],
            methods.SelectMany(method => method.Days.Select((r, day) =>
                (object?[])[method.Name, firstDay + day, series.IsDated ? start.AddDays(day) : null,
                    cases[day], r.Value, r.Low, r.High]))))
        {
            Record = new()
            {
                ["start"] = series.IsDated ? $"{start:O}" : null,
                ["where"] = string.Join(", ", options.Where.Select(filter => $"{filter.Key} = {filter.Value}")),
                ["serial_interval_days"] = interval.MeanDays,
                ["serial_interval_sd_days"] = interval.SdDays,
                ["window_days"] = windowDays,
                ["drift"] = arguments.GetValue(drift),
            },
        };
    }
}
