namespace Lazaret;

/// <summary>An option of a job's request that a message tells the user to give, change or remove.</summary>
/// <param name="Option">The option as the command line spells it, without its dashes, such as <c>date-order</c>.</param>
/// <param name="Value">A suggested value, unquoted, or null if the message suggests none.</param>
public sealed record Fix(string Option, string? Value = null)
{
    /// <summary>The option as a property of a request in C#: <c>Overwrite</c>, or <c>Where = "location=Germany"</c>.</summary>
    public override string ToString()
    {
        string[] words = Option.Split('-', StringSplitOptions.RemoveEmptyEntries);
        string property = string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        return Value is null ? property : $"{property} = \"{Value}\"";
    }
}
