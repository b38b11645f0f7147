namespace Lazaret.Server.Service.Access;

/// <summary>What a token may do. The names are stored.</summary>
internal enum Role
{
    /// <summary>Everything. Its one token is given at the start, and is not in the store.</summary>
    Operator,

    /// <summary>A gateway of badges or a laboratory: sends any record, and reads nothing.</summary>
    Source,

    /// <summary>Sends their own contacts and symptoms, and reads their own risk.</summary>
    Person,

    /// <summary>Reads the metrics, so that a monitoring system need not hold the operator's token.</summary>
    Monitor,
}

/// <summary>The holder of a token.</summary>
/// <param name="Id">Names the token in order to revoke it. It is no secret.</param>
/// <param name="Role">What it may do.</param>
/// <param name="Person">Whose it is, for <see cref="Role.Person"/>.</param>
/// <param name="Label">What the operator calls it, for the other roles.</param>
/// <param name="Issued">When it was made.</param>
internal sealed record Caller(string Id, Role Role, string? Person = null, string? Label = null, string? Issued = null);
