using System.Globalization;

namespace Lazaret.Formats.Results.Runs;

/// <summary>
/// One of several parts of a run. Rollouts are dealt out like cards, so that each part gets its share of every arm.
/// </summary>
/// <param name="Number">Which part, from 1.</param>
/// <param name="Count">How many parts there are.</param>
internal readonly record struct Shard(int Number, int Count)
{
    public const int Most = 100_000;

    public static Shard Whole { get; } = new(1, 1);

    /// <summary>Reads <c>I/N</c>.</summary>
    public static Shard Parse(string text) => text.Split('/') is [var first, var second]
        && int.TryParse(first, NumberStyles.None, null, out int number)
        && int.TryParse(second, NumberStyles.None, null, out int count) && number >= 1 && number <= count && count <= Most
        ? new Shard(number, count)
        : throw new InputException(
            Codes.BadValue,
            $"{Mention.Option("shard")} {text}",
            $"Write I/N, such as 2/8, with I from 1 to N and N at most {Most:N0}.");

    /// <summary>The position among <paramref name="count"/> shards, from 0, of the one that runs a task.</summary>
    public static int Owner(int task, int count) => task % count;

    /// <summary>How many of a run's tasks are this shard's.</summary>
    public int ShareOf(int tasks) => (tasks + Count - Number) / Count;

    public bool Owns(int task) => Owner(task, Count) == Number - 1;

    public int SlotOf(int task) => task / Count;

    public override string ToString() => $"{Number}/{Count}";
}
