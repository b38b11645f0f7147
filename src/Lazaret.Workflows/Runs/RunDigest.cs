using System.Text.Json.Nodes;
using Lazaret.Analysis;
using Lazaret.Experiments;
using Lazaret.Formats;
using Lazaret.Formats.Results.Runs;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows.Runs;

/// <summary>The main outcomes of each arm, in words and a table.</summary>
internal static class RunDigest
{
    private const int MostArms = 30;

    private static readonly string[] Header =
        ["Arm", "Infected", "95% of rollouts", "Dead", "Hospital peak", "Change in infected (95% CI)"];

    /// <summary>Also warns if several builds took part, the analyses' days miss the epidemic, or seeds found nobody.</summary>
    public static string Of(RunPlan plan, ExperimentSummary summary, Job job)
    {
        if (Provenance.Of(plan.Record).Warning() is { } mixture)
        {
            job.Warn(mixture);
        }

        if (PeriodAdvice.After(summary, plan.Arms[0].Name) is { } advice)
        {
            job.Warn(advice);
        }

        if (SeedAdvice.After(summary) is { } shortage)
        {
            job.Warn(shortage);
        }

        int columns = plan.Arms.Count > 1 ? Header.Length : Header.Length - 1;
        Digest digest = new Digest().Line(Heading(plan)).Line();
        digest.Table(Header[..columns], plan.Arms.Take(MostArms).Select(arm => Row(arm.Name, summary)[..columns]));
        if (plan.Arms.Count > MostArms)
        {
            digest.Line($"… and {Plural.Count(plan.Arms.Count - MostArms, "more arm")} in summary.csv.");
        }

        return digest.Line().ToString();
    }

    private static string Heading(RunPlan plan)
    {
        JsonNode world = plan.Record["world"]!;
        string invented = world["synthetic"]!.GetValue<bool>() ? " (not a real place)" : "";
        string over = plan.Arms.Select(arm => arm.Rollouts).Distinct().ToArray() switch
        {
            [1] => "One rollout",
            [int all] => $"Means of {all:N0} rollouts",
            _ => "Means over rollouts",
        };
        return $"{world["name"]}{invented}, {Plural.People((int)world["population"]!)}. {over}:";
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
            infected.Difference is { } change ? Change(change) : "",
        ];
    }

    private static string Change(PairedDifference change) =>
        Signed(change.Mean) + (change.Pairs > 1 ? $" ({Signed(change.Low)} to {Signed(change.High)})" : "");

    private static string Rounded(double mean) => Math.Abs(mean) < 100 ? $"{mean:0.0}" : $"{mean:N0}";

    private static string Signed(double change) => Math.Abs(change) < 100 ? $"{change:+0.0;-0.0;0}" : $"{change:+#,0;-#,0}";
}
