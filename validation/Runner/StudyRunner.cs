using System.Diagnostics;

namespace Lazaret.Validation;

/// <summary>Runs studies one after another, and puts each one's findings into the pages as soon as it ends.</summary>
internal sealed class StudyRunner
{
    public const string CacheVariable = "LAZARET_VALIDATION_CACHE";

    private readonly string cacheFolder;
    private readonly bool isSmall;
    private readonly int threads;

    public StudyRunner(string? cache, bool isSmall, int? threads)
    {
        cache ??= Environment.GetEnvironmentVariable(CacheVariable) is { Length: > 0 } named ? named : null;
        string root = cache is null ? Path.Combine("results", "validation") : Path.GetFullPath(cache);
        cacheFolder = isSmall ? Path.Combine(root, "small") : root;
        this.isSmall = isSmall;
        this.threads = threads ?? Environment.ProcessorCount;
    }

    /// <summary>Returns the exit code. A study that fails does not stop the others.</summary>
    public int Run(Study[] studies, bool fresh)
    {
        if (FindCheckout() is not { } checkout)
        {
            Console.Error.WriteLine("Run this inside a checkout of Lazaret.");
            return 2;
        }

        // Studies write paths as the manual's commands do, so that keys are the same in every checkout.
        Environment.CurrentDirectory = checkout;
        Manual manual = isSmall ? Manual.CopyIn(cacheFolder) : new Manual(".");
        if (fresh)
        {
            Array.ForEach(studies, study => new Cache(cacheFolder, study.Name).Discard());
        }

        string[] failed = [.. studies.Where(study => !TryRun(study, manual)).Select(study => study.Name)];
        manual.AssembleClaims();
        Console.WriteLine(failed.Length == 0 ? $"The pages are in {manual.Folder}." : $"Failed: {string.Join(' ', failed)}");
        return failed.Length == 0 ? 0 : 1;
    }

    private static string? FindCheckout()
    {
        string? folder = Environment.CurrentDirectory;
        while (folder is not null && !File.Exists(Path.Combine(folder, "Lazaret.slnx")))
        {
            folder = Path.GetDirectoryName(folder);
        }

        return folder;
    }

    private bool TryRun(Study study, Manual manual)
    {
        Console.WriteLine($"{study.Name}: {study.Description}");
        TimeSpan before = Environment.CpuUsage.TotalTime;
        var clock = Stopwatch.StartNew();
        var context = new StudyContext(new Cache(cacheFolder, study.Name), isSmall, threads);
        try
        {
            study.Run(context);
            manual.Write(study, context.Findings);
        }
        catch (Exception error)
        {
            Console.Error.WriteLine($"{study.Name} failed: {(error is InputException ? error.Message : error)}");
            return false;
        }

        TimeSpan used = Environment.CpuUsage.TotalTime - before;
        Console.WriteLine($"  {context.Cache.Tally}; {clock.Elapsed.TotalSeconds:0.0} s, {used.TotalSeconds:0.0} s of processor");
        return true;
    }
}
