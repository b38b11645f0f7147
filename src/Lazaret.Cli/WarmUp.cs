using Lazaret.Experiments;

namespace Lazaret.Cli;

/// <summary>
/// Most of a short command's time goes to compiling and loading code on its first use. So while one core reads the
/// user's scenario, another takes a hamlet through the model, which leaves the model's code ready.
/// </summary>
internal static class WarmUp
{
    public static void StartFor(string[] arguments)
    {
        if (arguments is [("run" or "check") and var command, ..] && Environment.ProcessorCount > 1)
        {
            // Nothing waits for it, and nothing that it makes is used.
            Task.Factory.StartNew(() => Hamlet(onlyChecks: command == "check"), TaskCreationOptions.LongRunning);
        }
    }

    /// <summary>Sets a small scenario up and, unless it is only checked, returns a rollout.</summary>
    public static RolloutResult? Hamlet(bool onlyChecks)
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
        IEnumerable<RolloutResult> rollouts = new Experiment(scenario) { Threads = 1 }.Run();
        return onlyChecks ? null : rollouts.Single();
    }
}
