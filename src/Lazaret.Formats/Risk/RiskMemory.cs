using Lazaret.Risk.Records;

namespace Lazaret.Formats.Risk;

/// <summary>
/// Refuses evidence that cannot be scored in the memory at hand, as soon as that is certain: from the files' lengths,
/// again as their people become known, and last when the pairs of each day are.
/// </summary>
/// <param name="plan">What is to be done.</param>
/// <param name="availableBytes">The memory of this machine, or of its container or job.</param>
/// <param name="warn">Hears, once, that the memory may not do.</param>
internal sealed class RiskMemory(AssessmentPlan plan, long availableBytes, Action<Notice> warn)
{
    private const int Samples = 16, SampleBytes = 1 << 14;

    private long expectedRows;
    private bool hasWarned;

    public static RiskMemory Here(AssessmentPlan plan, Action<Notice> warn) =>
        new(plan, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, warn);

    /// <summary>Counts on every row of these files, before any is read.</summary>
    public void Expect(IEnumerable<Source> contactFiles)
    {
        foreach (Source source in contactFiles)
        {
            expectedRows += RowsIn(source);
            RequireSoFar(0, 0, source.Name);
        }
    }

    /// <summary>Checks evidence whose repeated records are not joined yet, so that its pairs are not known.</summary>
    public void RequireSoFar(int people, long spells, string place)
    {
        var least = new EvidenceSize(people, Math.Max(spells, expectedRows));
        double needed = plan.EstimateBytes(least), most = plan.EstimateBytes(least with { PairsInWindow = least.Spells });
        if (needed > availableBytes)
        {
            throw Shortage(place, $"about {least.Spells:N0} contacts needs at least {Size(needed)}");
        }

        if (most > availableBytes && !hasWarned)
        {
            hasWarned = true;
            warn(new Notice(
                Codes.NotEnoughMemory,
                place,
                $"If most of these contacts are of different pairs in the last {plan.WindowDays} days, "
                + $"scoring them will need over {Size(most)} of memory, and there is {Size(availableBytes)}."));
        }
    }

    public void Require(RecordedEvidence evidence, string place)
    {
        EvidenceSize size = plan.SizeOf(evidence);
        if (plan.EstimateBytes(size) is var needed && needed > availableBytes)
        {
            throw Shortage(place, $"{size.People:N0} people from {size.Spells:N0} contacts needs about {Size(needed)}");
        }
    }

    // From the lengths of lines throughout a large text file. A packed file or a workbook has zero bytes, and counts as 0.
    private static long RowsIn(Source source)
    {
        const int LeastBytes = Samples * SampleBytes;
        if (source.Records is { } records)
        {
            return records.Count;
        }

        // A path that is missing or a pipe is left for the reader to refuse.
        if (source.Path is { } path && new FileInfo(path) is not { Exists: true, Length: > LeastBytes })
        {
            return 0;
        }

        using Stream file = source.OpenBytes();
        long length = file.Length;
        if (length <= LeastBytes)
        {
            return 0;
        }

        byte[] sample = new byte[LeastBytes];
        for (int i = 0; i < Samples; i++)
        {
            file.Position = (length - SampleBytes) / (Samples - 1) * i;
            file.ReadExactly(sample, i * SampleBytes, SampleBytes);
        }

        return sample.AsSpan().Contains((byte)0) ? 0 : (long)((double)length * sample.AsSpan().Count((byte)'\n') / sample.Length);
    }

    private static string Size(double bytes) => bytes < 1e9 ? $"{bytes / 1e6:0} MB" : $"{bytes / 1e9:0.0} GB";

    private InputException Shortage(string place, string need) => new(
        Codes.NotEnoughMemory,
        place,
        $"Scoring {need} of memory, and there is {Size(availableBytes)}. "
        + $"Go a few days at a time with {Mention.Option("save-state")}, shorten the window with {Mention.Option("set")}, "
        + "or use a machine with more memory.");
}
