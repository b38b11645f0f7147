using Lazaret.Reports.Pages;
using Lazaret.Reports.Runs;

namespace Lazaret.Reports.Risk;

/// <summary>The parameters that the ensemble filter ends with, beside the simulation's own.</summary>
internal sealed class LearntSection : IRunSection
{
    private static readonly Dictionary<string, string> Labels = new()
    {
        ["latent_days"] = "Latent days",
        ["infectious_days"] = "Infectious days",
        ["hospital_days"] = "Days in hospital",
        ["rate_factor"] = "Transmission rate, over the true one",
    };

    public int Order => 36;

    public void AddTo(ReportPage page, ResultFiles files)
    {
        if (!files.Has("learnt"))
        {
            return;
        }

        RunResults run = RunResults.Of(files);
        ResultRows learnt = files.Read("learnt");
        (string Label, ResultRows Rows)[] beliefs =
        [
            .. from arm in run.Charted
               from day in learnt.Where("arm", arm.Name).GroupBy("day").TakeLast(1)
               from parameter in day.Rows.GroupBy("parameter")
               let when = run.Arms.Count > 1 ? $"{arm.Label}, day {day.Key}" : $"Day {day.Key}"
               select ($"{Labels.GetValueOrDefault(parameter.Key, parameter.Key)}\n{when}", parameter.Rows),
        ];
        if (beliefs.Length == 0)
        {
            return;
        }

        double furthest = beliefs.Max(belief => Math.Abs((Mean(belief.Rows, "mean") / Mean(belief.Rows, "truth")) - 1));
        page.Section(
                "What did the filter learn?",
                $"Its mean parameters differ from the truth by at most {Words.Percent(furthest)}. They start at the truth, "
                + "unless assumed_rate_factor moves the rate, so being near it does not show learning.")
            .Table(
                ["Parameter", "Truth", "Estimate", "90% of people", "Spread of members"],
                beliefs.Select(belief => new[]
                {
                    belief.Label,
                    Words.Number(Mean(belief.Rows, "truth")),
                    Words.Number(Mean(belief.Rows, "mean")),
                    Words.Range(Mean(belief.Rows, "low"), Mean(belief.Rows, "high")),
                    Words.Number(Mean(belief.Rows, "spread")),
                }),
                "Means over rollouts. Each person has parameters of their own in each member. Every day that was scored is in "
                    + "learnt.csv.");
    }

    private static double Mean(ResultRows rows, string column) => rows.Numbers(column).Average();
}
