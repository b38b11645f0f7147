using Lazaret.Workflows;

namespace Lazaret.Server.Service;

/// <summary>
/// What the service tells its operator: events and counts, and never an identifier, a result, a token or a path that was asked
/// for. Thread-safe.
/// </summary>
internal sealed class Log(IProgressSink sink, TimeProvider clock)
{
    private const int SecondsBetweenRepeats = 60;

    private (string Text, double Seconds) lastTrouble = ("", 0);

    public string Word(Fix fix) => sink.Word(fix);

    public void Note(string text)
    {
        lock (sink)
        {
            sink.Note($"{clock.Stamp()} {text}");
        }
    }

    /// <summary>Notes something that every request may run into, at most once a minute.</summary>
    public void Trouble(string text)
    {
        lock (sink)
        {
            if (text != lastTrouble.Text || clock.Seconds() - lastTrouble.Seconds >= SecondsBetweenRepeats)
            {
                lastTrouble = (text, clock.Seconds());
                Note(text);
            }
        }
    }
}
