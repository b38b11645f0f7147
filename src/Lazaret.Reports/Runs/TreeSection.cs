using Lazaret.Reports.Charts;
using Lazaret.Reports.Pages;

namespace Lazaret.Reports.Runs;

/// <summary>The first rollout up close: who infected whom, and the visits that infected most.</summary>
internal sealed class TreeSection : IRunSection
{
    private const int ListedVisits = 10;

    public int Order => 55;

    public void AddTo(ReportPage page, ResultFiles files)
    {
        RunResults run = RunResults.Of(files);
        ResultRows tree = files.Read("tree");
        if (run.Charted.All(arm => tree.Where("arm", arm.Name).Count == 0))
        {
            return;
        }

        string[] places = SiteResults.Places(files);
        const string Introduction = "These examples come from the first rollout. "
            + "Another rollout would show other people and places.";
        Chart? TreeOf(ArmResults arm) => tree.Where("arm", arm.Name) is { Count: > 0 } rows ? Tree(arm, rows, places) : null;
        Section section = page.Section("One epidemic up close", Introduction).Choice(run.ForEachCharted(TreeOf));
        if (files.Has("superspreading") && files.Read("superspreading").Where("arm", run.First.Name) is { Count: > 0 } visits)
        {
            string[] sites = visits.Texts("site");
            string[] types = visits.Texts("place");
            string[] ages = visits.Texts("age_group");
            double[] infected = visits.Numbers("infected");
            double[] days = visits.Numbers("day");
            double[] hours = visits.Numbers("hours");
            double[] symptoms = visits.Numbers("had_symptoms");
            string[] Row(int i) =>
            [
                $"{sites[i]}\n{types[i]}",
                Words.Number(infected[i]),
                Words.Number(Math.Round(hours[i], 1)),
                $"{run.First.Start.AddDays((int)days[i]):O}",
                ages[i],
                symptoms[i] == 1 ? "yes" : "no",
            ];
            section.Table(
                ["Site", "People infected", "Hours there", "Date", "Visitor's age", "Symptoms"],
                Enumerable.Range(0, Math.Min(ListedVisits, visits.Count)).Select(Row),
                $"{run.Opening("The")} visits that infected most. Each is one stay of one infectious person.");
        }
    }

    private static TreeChart Tree(ArmResults arm, ResultRows rows, string[] places)
    {
        List<double> cases = [.. rows.Numbers("case")];
        double[] infectors = rows.Numbers("infector_case");
        double[] days = rows.Numbers("day");
        double[] secondary = rows.Numbers("secondary_cases");
        string[] place = rows.Texts("place");
        string[] ages = rows.Texts("age_group");
        TreeNode[] nodes = [.. cases.Select((_, i) =>
        {
            int parent = cases.IndexOf(infectors[i], 0, i);
            string hover = $"{place[i]} · age {ages[i]} · infected {Words.Number(secondary[i])}";
            return new TreeNode(parent, days[i], place[i], hover, secondary[i]);
        })];
        return new TreeChart("Who infected whom", Axis.Dates(arm.Start) with { Title = "Date of infection" }, places, nodes)
        {
            Wide = true,
            Caption = $"The first {Words.Count(rows.Count, "case")} of the largest chains of transmission. "
                + "Colour is where a case was infected, and size how many it went on to infect.",
        };
    }
}
