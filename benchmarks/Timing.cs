using System.Diagnostics;

namespace Lazaret.Benchmarks;

/// <summary>Clocks for workloads that take from a millisecond to minutes.</summary>
internal static class Timing
{
    /// <summary>The wall time of one call, in seconds.</summary>
    public static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>The median wall time of several calls, after one that lets the JIT compiler finish.</summary>
    public static double MedianSeconds(int repeats, Action work) => Median(repeats, work, Seconds);

    /// <summary>The processor time of one call, which other work on the machine disturbs less than the wall time.</summary>
    public static double ProcessorSeconds(Action work)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    /// <summary>The median processor time of several calls, after one that lets the JIT compiler finish.</summary>
    public static double MedianProcessorSeconds(int repeats, Action work) => Median(repeats, work, ProcessorSeconds);

    /// <summary>The most memory that this process has held, in megabytes.</summary>
    public static double PeakMegabytes()
    {
        using var process = Process.GetCurrentProcess();
        return process.PeakWorkingSet64 / 1e6;
    }

    /// <summary>A file of the shared material beside the checkout, for a benchmark run from the checkout's root.</summary>
    public static string Shared(string path) => Path.GetFullPath(Path.Combine("..", "shared", path));

    private static double Median(int repeats, Action work, Func<Action, double> clock)
    {
        work();
        double[] times = [.. Enumerable.Range(0, repeats).Select(_ => clock(work)).Order()];
        return times[repeats / 2];
    }
}
