namespace Lazaret.Risk.Baselines;

/// <summary>
/// Scores 1 for recent positives, and for others the probability of exposure by them (Lorch et al. 2021, eq. 11).
/// </summary>
internal sealed class ExposureEstimator(int people, int traceDays, double rateFactor) : TestOnlyEstimator(people, traceDays)
{
    private readonly RecentContacts contacts = new(traceDays);

    public override void Advance(DailyEvidence evidence)
    {
        base.Advance(evidence);
        contacts.Add(evidence.Meetings.Span, meeting => meeting.Hazard);
    }

    public override void Score(Span<float> risk)
    {
        float[] hazard = contacts.SumOver(IsCase, risk.Length);
        for (int person = 0; person < risk.Length; person++)
        {
            risk[person] = IsCase(person) ? 1 : (float)(1 - Math.Exp(-rateFactor * hazard[person]));
        }
    }
}
