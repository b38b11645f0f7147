namespace Lazaret.Settings;

/// <summary>
/// A table that a scenario file may give by name (<c>disease = "measles"</c>), by the path of a TOML file, or as
/// changes to a named one (<c>preset = "measles"</c> among its keys).
/// </summary>
internal interface IHasPresets
{
    /// <summary>The ready-made tables of this type, by name.</summary>
    IReadOnlyDictionary<string, object> Presets { get; }
}
