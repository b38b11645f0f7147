namespace Lazaret.Risk.Baselines;

/// <summary>Scores 1 for positives, and a half for whoever had a long enough contact with one of them lately.</summary>
internal sealed class TracingEstimator(int people, int flagDays, int traceDays, double minutes)
    : TestOnlyEstimator(people, flagDays)
{
    private const float Traced = 0.5f;

    private readonly RecentContacts contacts = new(traceDays);

    public override void Advance(DailyEvidence evidence)
    {
        base.Advance(evidence);
        contacts.Add(evidence.Meetings.Span, meeting => meeting.TracedHours * 60 > minutes ? 1 : 0);
    }

    public override void Score(Span<float> risk)
    {
        float[] met = contacts.SumOver(IsCase, risk.Length);
        for (int person = 0; person < risk.Length; person++)
        {
            risk[person] = IsCase(person) ? 1 : met[person] > 0 ? Traced : 0;
        }
    }
}
