using Lazaret.Workflows;

namespace Lazaret.Validation;

/// <summary>Prints a job's warnings, and where it stands every half minute.</summary>
internal sealed class ProgressLines(string name) : IProgressSink
{
    private const long MillisecondsBetweenLines = 30_000;

    private long last = Environment.TickCount64;

    public void Progress(string stage, double share, string status)
    {
        if (Environment.TickCount64 - last >= MillisecondsBetweenLines)
        {
            last = Environment.TickCount64;
            Console.WriteLine($"  {name}: {stage} {share:0%} {status}");
        }
    }

    public void Warn(Notice warning) => Console.WriteLine($"  {name}: warning: {warning}");
}
