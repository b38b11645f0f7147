using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>Words the errors and warnings of one case file.</summary>
/// <param name="path">The file.</param>
/// <param name="warn">Takes the warnings.</param>
internal sealed class CaseNotices(string path, Action<Notice>? warn)
{
    private const int MostListed = 400, MostChars = 120;

    /// <summary>The date of day 0, in a file that numbers its days.</summary>
    public DateOnly? DayZero { get; set; }

    /// <summary>Names for the user to choose from, whole so that they can be copied, and with the sentence's stop.</summary>
    public static string List(IEnumerable<string> names)
    {
        string[] all = [.. names];
        IEnumerable<string> shown = all.Take(MostListed)
            .Select(name => !CanBeTyped(name) ? TableReader.Show(name) : name.Contains(',') ? $"\"{name}\"" : name);
        return string.Join(", ", shown) + (all.Length > MostListed ? $" and {all.Length - MostListed:N0} more." : ".");
    }

    /// <summary>An option with the first of the file's own words that is fit to be suggested.</summary>
    public static string Suggest(string option, params IEnumerable<string> values) =>
        Mention.Option(option, values.FirstOrDefault(CanBeTyped));

    /// <summary>Such as "2020-03-01 and 3 later dates".</summary>
    public string Dates(IReadOnlyList<DateOnly> dates) => Day(dates[0]) + dates.Count switch
    {
        1 => "",
        2 => " and one later date",
        _ => $" and {dates.Count - 1:N0} later dates",
    };

    public string Day(DateOnly date) => DayZero is { } zero ? $"day {date.DayNumber - zero.DayNumber}" : DateText.Write(date);

    public void Warn(string code, string text) => warn?.Invoke(new Notice(code, path, text));

    public InputException Error(string code, string text, long? line = null) =>
        new(code, line is null ? path : $"{path}:{line}", text);

    /// <summary>An error that one of these values of an option would settle.</summary>
    public InputException Question(string code, string text, string option, IEnumerable<string> values) =>
        new(new Notice(code, path, text) { Choices = [.. values.Where(CanBeTyped).Select(value => new Fix(option, value))] });

    private static bool CanBeTyped(string name) => name.Length <= MostChars && !name.Any(char.IsControl);
}
