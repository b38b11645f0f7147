namespace Lazaret.Server.Service.Scoring;

/// <summary>One person's score, by their number in the store.</summary>
internal readonly record struct Score(long Person, int Rank, double Risk, bool IsCase);

/// <summary>A reason for a score. The contact's identifier is cut out of it, so that erasure need not search text.</summary>
internal sealed record Reason(long Person, long? Contact, string Template)
{
    private const string Hole = "{contact}";

    /// <summary>The words without the contact, who stands after the time together, as in "2 hours with ana (…".</summary>
    public static string CutOut(string text, string contact)
    {
        const string Before = " with ";
        int at = text.IndexOf(Before + contact, StringComparison.Ordinal);
        return at < 0 ? $"Contact with {Hole}" : text.Remove(at + Before.Length, contact.Length).Insert(at + Before.Length, Hole);
    }

    public static string Fill(string template, string? contact) => template.Replace(Hole, contact);
}

/// <summary>One day of the outbreak. Only sampling estimates how many were infectious.</summary>
internal sealed record OutbreakDay(
    string Date, double Tests, double NewCases, double? Infectious, double? InfectiousLow, double? InfectiousHigh);

/// <summary>A warning of a scoring, in words that name nobody.</summary>
internal sealed record ScoringWarning(string Code, string Detail);

/// <summary>What is known of a scoring as a whole.</summary>
/// <param name="AsOf">The moment of the scores, as it was asked for.</param>
/// <param name="ScoredAt">When it was done, on the wall clock.</param>
/// <param name="People">How many were scored.</param>
/// <param name="KnownCases">How many of them had a positive test, were admitted or died.</param>
/// <param name="ExpectedInfectious">The sum of their risks.</param>
/// <param name="Warnings">Why it may not be trusted.</param>
/// <param name="Timeline">The days of its window.</param>
internal sealed record ScoringSummary(
    string AsOf, string ScoredAt, int People, int KnownCases, double ExpectedInfectious,
    IReadOnlyList<ScoringWarning> Warnings, IReadOnlyList<OutbreakDay> Timeline)
{
    /// <summary>If the records are not of the present, the time on their clock that stands for today.</summary>
    public string? ReplayTime { get; init; }

    /// <summary>Whether records have been added or deleted since.</summary>
    public bool RecordsChanged { get; init; }

    /// <summary>The highest scores of those who are no known case. Looked up when it is served, and never stored here.</summary>
    public IReadOnlyList<Storage.ServedScore>? ToTest { get; init; }

    /// <summary>Likewise, those of known cases.</summary>
    public IReadOnlyList<Storage.ServedScore>? Cases { get; init; }
}

/// <summary>A scoring of the store as it was at one revision.</summary>
internal sealed record ScoringResult(long Revision, ScoringSummary Summary, Score[] Scores, Reason[] Reasons);
