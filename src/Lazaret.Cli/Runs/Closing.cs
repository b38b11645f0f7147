using System.Text.Json.Nodes;
using Lazaret.Analysis;
using Lazaret.Experiments;
using Lazaret.Formats;
using Lazaret.Formats.Results.Runs;
using Lazaret.Reports;

namespace Lazaret.Cli.Runs;

/// <summary>What a run prints when it ends.</summary>
internal static class Closing
{
    private const int MostArms = 30;

    /// <summary>The main outcomes of each arm.</summary>
    public static void Table(RunPlan plan, ExperimentSummary summary, Terminal terminal)
    {
        JsonNode world = plan.Record["world"]!;
        int[] rollouts = [.. plan.Arms.Select(arm => arm.Rollouts).Distinct()];
        string over = rollouts is [var all] ? (all == 1 ? "One rollout" : $"Means of {all:N0} rollouts") : "Means over rollouts";
        string invented = world["synthetic"]!.GetValue<bool>() ? " (not a real place)" : "";
        terminal.Output.WriteLine($"{world["name"]}{invented}, {Plural.People((int)world["population"]!)}. {over}:");
        terminal.Output.WriteLine();
        int columns = plan.Arms.Count > 1 ? 6 : 5;
        terminal.Table(
            ((string[])["Arm", "Infected", "95% of rollouts", "Dead", "Hospital peak", "Change in infected (95% CI)"])[..columns],
            plan.Arms.Take(MostArms).Select(arm => Row(arm.Name, summary)[..columns]));
        if (plan.Arms.Count > MostArms)
        {
            terminal.Output.WriteLine($"… and {Plural.Count(plan.Arms.Count - MostArms, "more arm")} in summary.csv.");
        }

        terminal.Output.WriteLine();
        if (PeriodAdvice.After(summary, plan.Arms[0].Name) is { } advice)
        {
            terminal.Warn(advice);
        }
    }

    /// <summary>Says where the results are, and writes the report if it is wanted.</summary>
    public static void Paths(string folder, bool withReport, Terminal terminal)
    {
        terminal.Output.WriteLine($"Results: {Path.GetFullPath(folder)}");
        if (withReport)
        {
            terminal.Output.WriteLine($"Report:  {Path.GetFullPath(Report.Write(folder))}");
        }
    }

    private static string[] Row(string arm, ExperimentSummary summary)
    {
        MetricSummary infected = summary[arm, "infected"];
        return
        [
            arm,
            Rounded(infected.Mean),
            infected.Rollouts > 1 ? $"{infected.Low:N0} to {infected.High:N0}" : "",
            Rounded(summary[arm, "dead"].Mean),
            Rounded(summary[arm, "peak_hospitalized"].Mean),
            infected.Difference is not { } change ? ""
                : Signed(change.Mean) + (change.Pairs > 1 ? $" ({Signed(change.Low)} to {Signed(change.High)})" : ""),
        ];
    }

    private static string Rounded(double mean) => Math.Abs(mean) < 100 ? $"{mean:0.0}" : $"{mean:N0}";

    private static string Signed(double change) =>
        Math.Abs(change) < 100 ? $"{change:+0.0;-0.0;0}" : $"{change:+#,0;-#,0}";
}
