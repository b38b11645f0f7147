using Lazaret.Experiments;
using Lazaret.Workflows;

namespace Lazaret.Cli;

/// <summary>
/// Most of a short command's time goes to compiling and loading code on its first use. So while one core parses the command
/// line and reads the user's scenario, another takes a hamlet through the code that comes next.
/// </summary>
internal static class WarmUp
{
    public static void StartFor(string[] arguments)
    {
        if (arguments is [("run" or "check") and var command, ..] && Environment.ProcessorCount > 1)
        {
            // Nothing waits for it, and nothing that it makes is used.
            Func<object> work = command == "check" ? CheckHamlet : RunHamlet;
            Task.Factory.StartNew(work, TaskCreationOptions.LongRunning);
        }
    }

    public static JobResult CheckHamlet() =>
        CheckJob.Run(new RunRequest { Scenario = Input.FromText("hamlet", "population = 100\nseeds.exposed = 5\n") });

    public static RolloutResult RunHamlet()
    {
        var scenario = new Scenario
        {
            Population = 100,
            Days = 35,
            Rollouts = 1,
            Seeds = new() { Exposed = 5 },
            Testing = new(),
            Tracing = new(),
        };
        return new Experiment(scenario) { Threads = 1 }.Run().Single();
    }
}
