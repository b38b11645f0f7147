namespace Lazaret.Server.Hosting;

/// <summary>Ends a request with problem details.</summary>
/// <param name="status">The HTTP status.</param>
/// <param name="code">The kind of problem, for programs, such as <c>forbidden</c>.</param>
/// <param name="detail">What is wrong and how to mend it, in sentences.</param>
internal sealed class ProblemException(int status, string code, string detail) : Exception(detail)
{
    public int Status => status;

    public string Code => code;

    /// <summary>Further members of the answer, such as the row.</summary>
    public Dictionary<string, object?> Members { get; } = [];

    /// <summary>Bad input, with its place and its options in the given words.</summary>
    public static ProblemException Of(Notice notice, Func<Fix, string> wording, int status = 400)
    {
        Notice worded = notice.WordedBy(wording);
        return new ProblemException(status, worded.Code, $"{worded}") { Members = { ["place"] = worded.Place } };
    }
}
