using Lazaret.Formats.Results;
using Lazaret.Formats.Toml;
using Lazaret.Risk.Ilm;

namespace Lazaret.Formats.Ilm;

/// <summary>
/// <c>model.toml</c>: a fit as the keys of <c>[risk.ilm]</c>, so that a scenario can name it with <c>ilm =
/// "fit/model.toml"</c>.
/// </summary>
internal static class IlmModelFile
{
    public const string Name = "model.toml";

    /// <summary>The model's file, given that file, a fit's folder or its <c>estimates.csv</c>.</summary>
    public static string Locate(string path)
    {
        bool isTable = Path.GetExtension(path).Equals(".csv", StringComparison.OrdinalIgnoreCase);
        if (!isTable && !Directory.Exists(path))
        {
            return path;
        }

        string folder = isTable ? Path.GetDirectoryName(Path.GetFullPath(path))! : path, file = Path.Combine(folder, Name);
        RunRecord.Read(folder);
        return File.Exists(file) ? file : throw new InputException(
            Codes.NoResults,
            path,
            $"There is no {Name} here. Name the folder of a 'fit contacts' or 'fit cases' that determined the rate per contact.");
    }

    /// <summary>The keys that differ from the defaults, and always the kernel.</summary>
    public static string Text(IlmSettings settings)
    {
        var all = (TomlTable)SettingsTree.Of(settings)!;
        var defaults = (TomlTable)SettingsTree.Of(new IlmSettings())!;
        return "# A fitted individual-level model. Pass it to 'lazaret risk --method ilm --model', "
            + "or name it as 'ilm' in a scenario's [risk].\n"
            + string.Concat(all.Entries
                .Where(entry => entry.Key == "kernel" || TomlText.Inline(entry.Value) != TomlText.Inline(defaults[entry.Key]!))
                .Select(entry => $"{entry.Key} = {TomlText.Inline(entry.Value)}\n"));
    }
}
