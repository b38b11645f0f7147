namespace Lazaret.Risk.Baselines;

/// <summary>Scores 1 for someone whose positive test came back in the last few days, and 0 for everyone else.</summary>
internal class TestOnlyEstimator(int people, int flagDays) : IRiskEstimator
{
    private readonly int[] flaggedUntil = new int[people];
    private int today;

    public virtual void Advance(DailyEvidence evidence)
    {
        today = evidence.Day;
        foreach (Observation seen in evidence.Observations)
        {
            if (seen.ConfirmsCase && seen.Kind != ObservationKind.Hospital)
            {
                flaggedUntil[seen.Person] = today + flagDays;
            }
        }
    }

    public virtual void Score(Span<float> risk)
    {
        for (int person = 0; person < flaggedUntil.Length; person++)
        {
            risk[person] = IsCase(person) ? 1 : 0;
        }
    }

    protected bool IsCase(int person) => flaggedUntil[person] > today;
}
