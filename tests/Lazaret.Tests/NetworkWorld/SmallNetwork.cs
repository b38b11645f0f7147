using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.NetworkWorld;
using Lazaret.Policies;
using Lazaret.Risk;

namespace Lazaret.Tests.NetworkWorld;

/// <summary>A quick epidemic on a generated network.</summary>
internal static class SmallNetwork
{
    public static Scenario Free { get; } = new()
    {
        Model = Model.Network,
        Days = 24,
        Network = new NetworkSettings { People = 600 },
        Seeds = new SeedSettings { Infectious = 12 },
    };

    public static Scenario Tested { get; } = Free with
    {
        Testing = new TestingSettings
        {
            Symptomatic = false,
            RandomSharePerDay = 0.15,
            Sensitivity = 0.88,
            Specificity = 0.99,
            DelayHours = 0,
            Isolate = false,
        },
    };

    public static RolloutResult Run(this Scenario scenario, int rollout = 0) => new Simulation(scenario).Run(rollout);

    public static double[] Column(this RolloutResult result, string table, string column) =>
        result.Tables.Single(found => found.Name == table).Columns.Single(found => found.Name == column).Numbers!;

    /// <summary>Runs a rollout and shows each finished day's pairs to <paramref name="look"/>.</summary>
    public static void Watch(this Scenario scenario, Action<Epidemic, int, List<Meeting>> look) =>
        new Simulation(scenario).Inspect(0, epidemic =>
    {
        epidemic.Add(new Watcher(epidemic, look));
        epidemic.Run();
        return true;
    });

    private sealed class Watcher(Epidemic epidemic, Action<Epidemic, int, List<Meeting>> look) : Intervention
    {
        public override void AfterMidnightTests(int day)
        {
            if (day > 0)
            {
                List<Meeting> pairs = [];
                epidemic.Contacts.MeetingsOn(day - 1, pairs);
                look(epidemic, day - 1, pairs);
            }
        }
    }
}
