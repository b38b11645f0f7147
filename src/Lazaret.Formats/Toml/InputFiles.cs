using Lazaret.Regions;

namespace Lazaret.Formats.Toml;

/// <summary>
/// The files that one document names. Each is read once, so that all arms share its object, and is held until the document
/// and those derived from it are dropped. No two loads of a document share anything. Thread-safe.
/// </summary>
internal sealed class InputFiles(Action<Notice>? warn = null)
{
    public const string SyntheticRegion = "synthetic";

    private readonly Lock gate = new();
    private readonly Dictionary<Reading, object> loaded = [];
    private readonly Dictionary<object, TomlNode> sources = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<TomlNode, string> pathNodes = [];
    private readonly List<string> paths = [];

    /// <summary>Every file read so far, in order.</summary>
    public IReadOnlyList<string> Paths => paths;

    /// <summary>Tells the user of something odd in the document or its files.</summary>
    public void Warn(Notice warning) => warn?.Invoke(warning);

    /// <summary>The path that a value was found to name, or null if it is not a path.</summary>
    public string? PathOf(TomlNode node) => pathNodes.GetValueOrDefault(node);

    /// <summary>The value that named the file behind some loaded data.</summary>
    public TomlNode? SourceOf(object data) => sources.GetValueOrDefault(data);

    /// <summary>The existing file that a value names, which now counts as an input.</summary>
    public string Use(TomlNode node, string key)
    {
        lock (gate)
        {
            string path = Find(node, key);
            Add(File.Exists(path) ? path : throw node.Error(key, $"'{path}' is a folder. Name a file.", Codes.FileNotFound));
            return path;
        }
    }

    /// <summary>The data that a path, or a table with <c>file</c> and options, names.</summary>
    public object? Read(Type type, TomlNode node, string key, TomlBinder binder)
    {
        if (type == typeof(Region) && node is TomlValue { Value: SyntheticRegion })
        {
            return null;
        }

        TomlTable table = node as TomlTable ?? new TomlTable(node.Origin).With(SettingTypes.FileKey, node);
        TomlTable options = table.Without(SettingTypes.FileKey);
        lock (gate)
        {
            string path = Find(table[SettingTypes.FileKey] ?? throw table.Error(
                key, "The key 'file' is missing. Add it.", Codes.MissingSetting), key);
            var identity = new Reading(type, Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)), TomlText.Inline(options));
            if (!loaded.TryGetValue(identity, out object? data))
            {
                var file = new ScenarioFile(path, table, key, binder, Warn);
                data = ScenarioFileReaders.Of(type).Read(file);
                if (!file.HasReadOptions && options.Entries.Keys.FirstOrDefault() is { } unknown)
                {
                    throw file.Error(unknown, $"Unknown key '{unknown}'. Give the path alone.", Codes.UnknownName);
                }

                IEnumerable<string> used = File.Exists(path) ? [path, .. file.Parts]
                    : file.Parts.Count > 0 ? file.Parts
                    : Directory.GetFiles(path).Order(StringComparer.Ordinal);
                used.ToList().ForEach(Add);
                loaded[identity] = data;
                sources[data] = node;
            }

            return data;
        }
    }

    private void Add(string path)
    {
        if (!paths.Contains(path))
        {
            paths.Add(path);
        }
    }

    private string Find(TomlNode node, string key)
    {
        if (node is not TomlValue { Value: string { Length: > 0 and < 4096 } written } || written.Contains('\0'))
        {
            throw TomlScalars.Expected(node, key, "a path in quotes");
        }

        // Opening is guarded too, but here the refusal has its key, and comes before anything shows that a file exists.
        bool Exists(string name)
        {
            FileBoundary.Require(name, node.Origin.Place(key));
            return Path.Exists(name);
        }

        // A scenario written on Windows should run on the cluster too.
        string? path = new[] { written, written.Replace('\\', '/') }
            .Select(name => name.StartsWith("~/", StringComparison.Ordinal)
                ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), name[2..])
                : Path.Combine(node.Origin.Folder, name))
            .FirstOrDefault(Exists);
        if (path is null)
        {
            if (written.Any(char.IsControl))
            {
                throw node.Error(
                    key,
                    "Between double quotes, a backslash begins an escape. "
                    + "Write / in its place, or put the path in single quotes.",
                    Codes.FileNotFound);
            }

            string hint = key == "region" && Spelling.Nearest(written, [SyntheticRegion]) is not null
                ? $" Did you mean \"{SyntheticRegion}\"?"
                : "";
            string folder = Path.GetFullPath(node.Origin.Folder.Length == 0 ? "." : node.Origin.Folder);
            string relative = Path.IsPathRooted(written) ? "" : $", which is relative to {folder}";
            throw node.Error(key, $"'{written}' does not exist.{hint} Check the path{relative}.", Codes.FileNotFound);
        }

        return pathNodes[node] = path;
    }

    private sealed record Reading(Type Type, string FullPath, string Options);
}
