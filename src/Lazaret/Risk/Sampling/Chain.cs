using Lazaret.Randomness;

namespace Lazaret.Risk.Sampling;

/// <summary>
/// One Markov chain: each sweep draws every person's history in turn, then close groups', and then the parameters.
/// </summary>
internal sealed class Chain
{
    // With nobody infected yet, the parameters would run off before the histories had caught up with the evidence.
    private const int SweepsBeforeLearning = 5;

    // A group costs more than its members do one by one.
    private const int SweepsPerGroupUpdate = 2;

    // A person is quiet if their neighbours' hazard sums to no more than this, among other things.
    private const double QuietHazard = 0.05;

    private readonly SamplingProblem problem;
    private readonly Effort effort;
    private readonly Parameters parameters;
    private readonly Outbreak outbreak;
    private readonly HistorySampler people;
    private readonly CloseGroup[] closeGroups;
    private readonly GroupSampler groups;
    private readonly TransmissionSampler transmission;
    private readonly TestingSampler testing;
    private RandomStream random;

    public Chain(SamplingProblem problem, CloseGroup[] closeGroups, Effort effort, int number, RandomKey key)
    {
        this.problem = problem;
        this.closeGroups = closeGroups;
        this.effort = effort;
        random = key.With(number).Stream();
        parameters = new Parameters(problem.Days);
        outbreak = new Outbreak(problem);
        people = new HistorySampler(problem, outbreak, parameters);
        groups = new GroupSampler(problem, outbreak, parameters);
        testing = new TestingSampler(problem, outbreak, parameters);

        // Chains start from different rates, so that their agreeing means something.
        double spread = effort.Chains > 1 ? ((double)number / (effort.Chains - 1)) - 0.5 : 0;
        transmission = new TransmissionSampler(problem, outbreak, parameters, rateFactor: Math.Pow(2, spread));
    }

    /// <param name="sources">Hears who infected whom, if that is wanted.</param>
    /// <param name="swept">Is called after each sweep, and may throw to stop the chain.</param>
    public ChainTally Run(SourceTally? sources, Action swept)
    {
        var tally = new ChainTally(problem, effort);
        for (int sweep = 0; sweep < effort.Sweeps; sweep++)
        {
            bool isKept = sweep >= effort.BurnIn;
            Sweep(sweep, isKept ? tally : null);
            FollowOutsiders();
            if (sweep >= SweepsBeforeLearning)
            {
                transmission.Update(ref random);
                testing.Update(ref random);
            }

            if (isKept && tally.AddSweep(outbreak, parameters))
            {
                sources?.Add(outbreak, parameters);
            }

            swept();
        }

        return tally;
    }

    private void Sweep(int sweep, ChainTally? tally)
    {
        int stride = sweep < SweepsBeforeLearning || effort.Kept < effort.QuietStride ? 1 : effort.QuietStride;
        for (int person = 0; person < problem.People; person++)
        {
            bool isQuiet = stride > 1 && IsQuiet(person);
            if (!isQuiet || (sweep + person) % stride == 0)
            {
                StateChances chances = people.Update(person, ref random);
                tally?.AddPerson(person, chances, weight: isQuiet ? stride : 1);
            }
        }

        for (int group = sweep % SweepsPerGroupUpdate; group < closeGroups.Length; group += SweepsPerGroupUpdate)
        {
            groups.Update(closeGroups[group], ref random);
        }
    }

    // It must not depend on the person's own history, or skipping them would bias the chain.
    private bool IsQuiet(int person)
    {
        if (problem.Findings.IsSuspect(person) || outbreak.NeighboursInfected(person).ContainsAnyExcept(0))
        {
            return false;
        }

        double pressure = 0;
        for (int day = 0; day < problem.Days; day++)
        {
            pressure += outbreak.PressureOn(person, day, parameters);
        }

        double atStart = problem.Starts is { } starts ? starts[person].Latent + starts[person].Infectious : 0;
        return (parameters.Rate * pressure) + atStart <= QuietHazard;
    }

    private void FollowOutsiders()
    {
        if (problem.OutsideDose.Length == 0)
        {
            return;
        }

        Array.Clear(parameters.MeanInfectiousness);
        foreach (History history in outbreak.Histories)
        {
            for (int day = history.Onset; day < Math.Min(history.End, problem.Days); day++)
            {
                parameters.MeanInfectiousness[day] += problem.Disease.InfectiousnessOn(history, day) / problem.People;
            }
        }
    }
}
