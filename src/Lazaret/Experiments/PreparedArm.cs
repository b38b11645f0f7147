namespace Lazaret.Experiments;

/// <summary>An arm that is checked and set up, and runs any of its rollouts on any thread.</summary>
internal sealed class PreparedArm
{
    private readonly Arm arm;
    private readonly SetUpCache cache;

    public PreparedArm(Arm arm, SetUpCache cache)
    {
        this.arm = arm;
        this.cache = cache;
        cache.ReserveForArm();
        Simulation = new Simulation(arm.Scenario, cache);
    }

    public Simulation Simulation { get; }

    public RolloutResult Run(int rollout, CancellationToken cancellation)
    {
        Simulation simulation = arm.Draw is null ? Simulation : new Simulation(arm.Draw(rollout), cache);
        return simulation.Run(rollout, new RolloutOptions { Cancellation = cancellation }) with { Arm = arm.Name };
    }
}
