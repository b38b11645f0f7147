using Lazaret.Experiments;
using Lazaret.Formats.Regions;
using Lazaret.Formats.Scenarios;
using Lazaret.Regions;

namespace Lazaret.Formats;

/// <summary>Reads the files of the <c>lazaret</c> command for use with the library.</summary>
public static class ModelFiles
{
    /// <summary>Reads a region folder, such as <c>lazaret region build</c> writes.</summary>
    /// <param name="folder">The folder that holds <c>region.toml</c>.</param>
    /// <param name="warn">Is told of anything doubtful that was read all the same.</param>
    /// <exception cref="InputException">A file is missing or wrong.</exception>
    public static Region ReadRegion(string folder, Action<string>? warn = null) => RegionFolder.Read(folder, AsText(warn));

    /// <summary>Reads a scenario file and the files that it names, with an arm for each of its arms and sweep points.</summary>
    /// <param name="path">The file, or the name of a built-in example.</param>
    /// <param name="warn">Is told of anything doubtful that was read all the same.</param>
    /// <exception cref="InputException">A file is missing or wrong.</exception>
    public static Experiment ReadExperiment(string path, Action<string>? warn = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new Experiment(new BoundScenario(ScenarioDocument.Load(path, AsText(warn))).Arms.Select(arm => arm.Arm));
    }

    private static Action<Notice>? AsText(Action<string>? warn) => warn is null ? null : warning => warn(warning.ToString());
}
