namespace Lazaret.Inference.Calibration;

/// <summary>
/// The simulation work that a calibration has finished, from which it can resume. This one keeps it in memory.
/// </summary>
internal class CalibrationHistory
{
    private readonly List<Evaluation> evaluations = [];
    private readonly List<PosteriorRound> rounds = [];

    public IReadOnlyList<Evaluation> Evaluations => evaluations;

    public IReadOnlyList<PosteriorRound> Rounds => rounds;

    public virtual void Add(Evaluation evaluation) => evaluations.Add(evaluation);

    public virtual void Add(PosteriorRound round) => rounds.Add(round);
}
