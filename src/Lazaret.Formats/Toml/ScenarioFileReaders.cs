using Lazaret.Formats.Cases;
using Lazaret.Formats.Networks;
using Lazaret.Formats.Recordings;
using Lazaret.Formats.Regions;
using Lazaret.Mobility;
using Lazaret.NetworkWorld;
using Lazaret.Regions;

namespace Lazaret.Formats.Toml;

/// <summary>The reader of each type of data that a scenario names by path.</summary>
internal static class ScenarioFileReaders
{
    // Searching the assembly for them would load the libraries of every file format at start-up.
    public static IScenarioFileReader<object> Of(Type type) => type.Name switch
    {
        nameof(Region) => new RegionFolder(),
        nameof(VisitLog) => new VisitFile(),
        nameof(ContactLog) => new ContactFile(),
        nameof(MobilityReport) => new MobilityReportFile(),
        nameof(EdgeList) => new EdgeListFile(),
        nameof(CaseSeries) => new CaseFile(),
        _ => throw new NotSupportedException($"{type} has no reader."),
    };
}
