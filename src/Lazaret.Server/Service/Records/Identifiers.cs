using Lazaret.Workflows;

namespace Lazaret.Server.Service.Records;

/// <summary>What the service asks of a person's identifier, beyond what the readers do.</summary>
internal static class Identifiers
{
    /// <summary>Why an identifier cannot be used, or null if it can.</summary>
    public static string? FaultOf(string name) => name switch
    {
        { Length: > Limits.IdentifierLength } => $"An identifier is longer than {Limits.IdentifierLength} characters. Cut it.",
        "." or ".." => "An identifier of only dots cannot stand in an address. Choose another.",
        _ when name.AsSpan().ContainsAnyInRange('\0', '\x1F') => "An identifier holds a control character. Remove it.",
        _ => null,
    };

    /// <summary>An identifier as it would be read from a record, in which 12.0 is 12; or null if no record can have it.</summary>
    public static string? Read(string text)
    {
        try
        {
            Table read = RiskRecords.People(Input.FromCells("person", ["person"], [[text]]), mostRows: 1)["records"];
            return read.Texts("person") is [var name] && FaultOf(name) is null ? name : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
