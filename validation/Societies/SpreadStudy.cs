using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Inference;
using Lazaret.Workflows;

namespace Lazaret.Validation.Societies;

/// <summary>Where and how fast infection spreads in a Swiss society.</summary>
internal sealed class SpreadStudy() : Study("spread", "society", "Infections by setting on three maps, and by generation.")
{
    private const int LastGeneration = 6;

    private static readonly (string Name, string Metric)[] Settings =
    [
        ("Home", "infected_household"), ("School", "infected_at_education"), ("Work", "infected_at_work"),
        ("Care", "infected_at_care"), ("Social", "infected_at_social"), ("Transport", "infected_at_transport"),
        ("Groceries", "infected_at_groceries"),
    ];

    private static readonly (string Name, string File)[] Maps =
        [("Liechtenstein", "liechtenstein-2013-08-03"), ("Las Palmas", "las-palmas-2023-02-21")];

    public override void Run(StudyContext context)
    {
        BySetting(context);
        int people = context.Size(1_000_000, 2000);
        int rollouts = context.Size(200, 2);
        string[] Cells(string name, string disease)
        {
            string scenario = $"country = 'CH'\npopulation = {people}\ndisease = '{disease}'\ndays = 100\nseeds.exposed = 10";
            Growth growth = context.Cached(disease, new { scenario, rollouts }, () => Grow(context, scenario, rollouts));
            return [name, $"{growth.R0:0.00}", $"{growth.Offspring:0.00}", $"{growth.GenerationDays:0.0}", $"{growth.AtHome:0%}"];
        }

        context.Text("growth-size", $"{rollouts} rollouts among {people:N0} people");
        context.Table(
            "growth",
            ["Disease", "R0", "Cases of each in generations two to five", "Generation time, days", "Household attack rate"],
            [Cells("SARS-CoV-2", "sars-cov-2"), Cells("Influenza", "influenza")]);
    }

    private static void BySetting(StudyContext context)
    {
        int people = context.Size(39_000, 2000);
        int rollouts = context.Size(10, 2);
        Results RunOn(string place) =>
            context.Run(Input.FromText("town.toml", $"{place}\ndays = 200\nseeds.exposed = 40"), rollouts);
        string Build(string map)
        {
            string extract = StudyContext.Shared($"data/osm/{map}.osm.pbf");
            var request = new RegionBuildRequest(extract) { Population = people, Country = "CH", Name = map, NoReport = true };
            return context.Job(map, new { file = StudyContext.Hash(extract), people }, (folder, _) =>
                RegionBuildJob.Run(request with { Out = folder, Overwrite = true })).PathOf("");
        }

        (string Name, Results Run)[] runs =
        [
            ("Generated", RunOn($"country = 'CH'\npopulation = {people}")),
            .. Maps.Take(context.Size(Maps.Length, 1)).Select(map => (map.Name, RunOn($"region = '{Build(map.File)}'"))),
        ];
        context.Text("size", $"{people:N0} people and {rollouts} rollouts");
        context.Table("settings", ["Setting", .. runs.Select(map => map.Name)], Settings.Select(setting => runs
            .Select(map => $"{Interval.Ratio(map.Run.Metric(setting.Metric), map.Run.Metric("infected")) * 100:0.0}")
            .Prepend(setting.Name)));
    }

    private static Growth Grow(StudyContext context, string scenario, int rollouts)
    {
        var simulation = new Simulation(StudyContext.Load(Input.FromText("town.toml", scenario)).BindChecked());
        List<int>[] all = context.Parallelism.Map(rollouts, rollout => simulation.Inspect(rollout, Generations));
        double[] Sizes(int first, int last) => [.. all.Select(cases => (double)cases.Count(one => first <= one && one <= last))];
        return new Growth(
            simulation.Findings["r0"],
            Interval.Ratio(Sizes(3, LastGeneration), Sizes(2, LastGeneration - 1)),
            simulation.Findings["generation_time_days"],
            simulation.Findings["household_attack_rate"]);
    }

    // Each case's generation, from the seeds' 0. The last infects nobody, so the others finish among the susceptible.
    private static List<int> Generations(Epidemic epidemic)
    {
        List<int> generations = [];
        epidemic.Run((_, _) =>
        {
            foreach (Case found in epidemic.Cases[generations.Count..])
            {
                generations.Add(found.Infector < 0 ? 0 : generations[found.Infector] + 1);
                epidemic.Cases[generations.Count - 1].Strength *= generations[^1] < LastGeneration ? 1 : 0;
            }

            return false;
        });
        return generations;
    }

    private sealed record Growth(double R0, Interval Offspring, double GenerationDays, double AtHome);
}
