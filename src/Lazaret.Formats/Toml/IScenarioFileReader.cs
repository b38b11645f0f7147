using Lazaret.Settings;

namespace Lazaret.Formats.Toml;

/// <summary>
/// Reads data marked <see cref="FromFileAttribute"/>, which a scenario gives as a path or as
/// <c>{ file = "…", option = … }</c>. <see cref="ScenarioFileReaders"/> lists the implementations.
/// </summary>
internal interface IScenarioFileReader<out T>
    where T : class
{
    /// <summary>
    /// The settings record that <see cref="ScenarioFile.Options"/> is called with, if any, for the key reference.
    /// </summary>
    Type? OptionsType => null;

    /// <summary>Called once for each path and options. Errors are placed at the file's own lines.</summary>
    T Read(ScenarioFile file);
}

/// <summary>
/// The type of a key that names a file which its owner reads. The file exists and is hashed for <c>run.json</c>.
/// </summary>
/// <param name="Path">The path, relative to the working directory or full.</param>
[FromFile]
internal sealed record InputPath(string Path);

/// <summary>A file or folder that a scenario names, with the options beside it.</summary>
internal sealed class ScenarioFile(string path, TomlTable options, string key, TomlBinder binder, Action<Notice> warn)
{
    private readonly List<string> parts = [];

    /// <summary>The path, which exists, relative to the working directory or full.</summary>
    public string Path => path;

    /// <summary>The files that the reader said it used.</summary>
    public IReadOnlyList<string> Parts => parts;

    public bool HasReadOptions { get; private set; }

    /// <summary>The keys beside <c>file</c>, bound and checked.</summary>
    public T Options<T>()
        where T : class
    {
        HasReadOptions = true;
        T settings = binder.Bind<T>(options, key, SettingTypes.FileKey);
        try
        {
            SettingsCheck.Check(settings, new Scenario());
            return settings;
        }
        catch (InputException error)
        {
            throw error.Moved(PlaceOf);
        }
    }

    /// <summary>An error at the scenario's line for one option, or for the file as a whole if that is empty.</summary>
    public InputException Error(string option, string problem, string code) => new(code, PlaceOf(option), problem);

    public void Warn(Notice warning) => warn(warning);

    /// <summary>
    /// Names another file that was read, for its hash. If a folder's reader names none, all its files are hashed.
    /// </summary>
    public void Uses(string file) => parts.Add(file);

    private string PlaceOf(string option) => options.Nearest(option).Origin.Place($"{key}.{option}".TrimEnd('.'));
}
