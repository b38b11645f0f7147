namespace Lazaret.Formats.Tables;

/// <summary>What a caller knows about a table beyond what the file shows.</summary>
internal sealed record TableOptions
{
    /// <summary>The <see cref="DateOrderFix"/> of files that scenarios name and <c>inspect</c> shows.</summary>
    public static string DateOrderKeyOrFlag =>
        $"set date_order ({Mention.Option("date-order")} in 'inspect') to day-first or month-first";

    /// <summary>The <see cref="DateOrderFix"/> of files that only a job's request names.</summary>
    public static string DateOrderOption => $"give {Mention.Option("date-order")}";

    /// <summary>Whether the first row names the columns. By default it does unless it holds a number or a time.</summary>
    public bool? HasHeader { get; init; }

    /// <summary>The order in dates such as 01/02/2020. By default the whole column decides.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>How the user sets <see cref="DateOrder"/>, if they can, such as <see cref="DateOrderOption"/>.</summary>
    public string? DateOrderFix { get; init; }

    /// <summary>The seconds in one step, if times that are plain numbers count steps.</summary>
    public int? StepSeconds { get; init; }

    /// <summary>A sentence on the columns that such a file has, for when one is missing.</summary>
    public string? Columns { get; init; }

    /// <summary>Takes warnings.</summary>
    public Action<Notice>? Warn { get; init; }
}

/// <summary>A column of one table.</summary>
/// <param name="Index">Its position, from 0.</param>
/// <param name="Name">Its name as the file spells it.</param>
internal readonly record struct Column(int Index, string Name);

/// <summary>A time read from a table.</summary>
/// <param name="Seconds">
/// If dated, seconds since the start of 1970 (in UTC where an offset is given); else the plain number.
/// </param>
/// <param name="IsDated">Whether it was a date, a timestamp or Unix time (a number of at least 10⁹).</param>
internal readonly record struct TableTime(double Seconds, bool IsDated)
{
    /// <summary>The date, or null for a plain number.</summary>
    public DateOnly? Date => IsDated ? DateText.DateAt(Seconds) : null;

    /// <summary>Hours since the midnight of <paramref name="origin"/>, or since second 0 without one.</summary>
    public double HoursSince(DateOnly? origin) => (Seconds - (origin is { } date ? DateText.Seconds(date) : 0)) / 3600;
}
