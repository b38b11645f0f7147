namespace Lazaret.Settings;

/// <summary>Looks up the names that users type, and suggests the nearest when one is unknown.</summary>
internal static class Names
{
    /// <summary>The position of a name, or an error at <paramref name="place"/>.</summary>
    /// <param name="known">The names that exist.</param>
    /// <param name="name">The name asked for.</param>
    /// <param name="what">What such a name is, such as "site type".</param>
    /// <param name="place">The key or line that holds the name.</param>
    public static int Find(IReadOnlyList<string> known, string name, string what, string place)
    {
        for (int i = 0; i < known.Count; i++)
        {
            if (known[i] == name)
            {
                return i;
            }
        }

        throw new InputException(Codes.UnknownName, place, Unknown(what, name, known));
    }

    /// <inheritdoc cref="Spelling.Unknown"/>
    public static string Unknown(string what, string name, IReadOnlyCollection<string> known) =>
        Spelling.Unknown(what, name, known);
}
