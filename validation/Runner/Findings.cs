namespace Lazaret.Validation;

/// <summary>What a study has for its page, by the names of the blocks.</summary>
internal sealed class Findings
{
    public Dictionary<string, string> Blocks { get; } = [];

    public Dictionary<string, Figure> Figures { get; } = [];

    public List<Claim> Claims { get; } = [];
}

internal enum Verdict
{
    Agrees,
    Partly,
    Differs,

    /// <summary>The interval is too wide to tell.</summary>
    Undecided,
}

/// <summary>A published result beside Lazaret's.</summary>
internal sealed record Claim(string Statement, string Published, string Ours, Verdict Verdict, string Rule);

/// <summary>The usual rules for a verdict.</summary>
internal static class Verdicts
{
    /// <summary>Agrees if all parts of a claim hold, differs if none does, and otherwise agrees partly.</summary>
    public static Verdict Of(params bool[] parts) =>
        parts.All(holds => holds) ? Verdict.Agrees : parts.Any(holds => holds) ? Verdict.Partly : Verdict.Differs;

    /// <summary>Agrees if the whole interval lies in the range, differs if none of it does, and is otherwise undecided.</summary>
    public static Verdict Within(Interval ours, double low, double high) =>
        low <= ours.Low && ours.High <= high ? Verdict.Agrees
        : ours.High < low || high < ours.Low ? Verdict.Differs
        : Verdict.Undecided;
}
