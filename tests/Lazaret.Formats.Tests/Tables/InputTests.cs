namespace Lazaret.Formats.Tests.Tables;

/// <summary>What tests of readers share: a scratch folder, the warnings given, and a check of refusals.</summary>
public abstract class InputTests : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    protected List<Notice> Warnings { get; } = [];

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>A notice with its options worded as flags, which no other word of a message resembles.</summary>
    internal static string WithFlags(Notice notice) => notice.WordedBy(fix => $"--{fix.Option} {fix.Value}".TrimEnd()).ToString();

    protected static void Refused(Func<object?> read, params string[] phrases)
    {
        string message = WithFlags(Assert.Throws<InputException>(read).Notice);
        Assert.All(phrases, phrase => Assert.Contains(phrase, message));
    }

    protected string Save(string text, string name = "t.csv") => Folder.Write(name, text);

    protected string Save(byte[] bytes, string name = "t.bin")
    {
        File.WriteAllBytes(Folder[name], bytes);
        return Folder[name];
    }

    protected void Warned(params string[] phrases) =>
        Assert.Contains(Warnings.Select(WithFlags), warning => phrases.All(warning.Contains));
}
