using Lazaret.Formats.Osm;
using Lazaret.Formats.Regions;
using OsmSharp.Streams;

namespace Lazaret.Benchmarks;

internal sealed class RegionBuildBenchmark : IBenchmark
{
    public string Name => "region-build";

    public string Description => "Builds Las Palmas, beside OsmSharp only reading it, and loads Bern's 133,790 people.";

    public void Run(string[] arguments)
    {
        string path = Timing.Shared("data/osm/las-palmas-2023-02-21.osm.pbf"), bern = Timing.Shared("data/regions/bern");
        Console.WriteLine($"Bern, first load: {Timing.Seconds(() => RegionFolder.Read(bern)):0.00} s");

        var builder = new RegionBuilder("Las Palmas", path, RegionRecipe.Load("ch")) { Population = 380_000 };
        double firstBuild = Timing.Seconds(() => builder.Build(_ => { }));
        Console.WriteLine($"Las Palmas, first build: {firstBuild:0.00} s, {Timing.PeakMegabytes():0} MB");

        long ours = 0, theirs = 0;
        double read = Timing.MedianSeconds(5, () => OsmFile.Read(path, _ => ours++));
        double baseline = Timing.MedianSeconds(5, () =>
        {
            using FileStream file = File.OpenRead(path);
            theirs += new PBFOsmStreamSource(file).Count();
        });
        Console.WriteLine(
            $"Reading {ours / 6:N0} objects: {read:0.000} s; "
            + $"OsmSharp ({theirs / 6:N0}): {baseline:0.000} s, {baseline / read:0.0} times as long");
        Console.WriteLine($"Bern, later loads: {Timing.MedianSeconds(3, () => RegionFolder.Read(bern)):0.00} s");
    }
}
