using System.CommandLine;

namespace Lazaret.Cli.Regions;

/// <summary>The options that <c>region build</c> and <c>region fetch</c> share.</summary>
internal sealed class RegionOptions
{
    public Option<string?> Box { get; } = Options.Text("--bbox", "S,W,N,E", "The town's box, in degrees: south,west,north,east.");

    public Option<string?> Profile { get; } = Options.Text(
        "--profile", "ch|de|FILE", "Ages, households, habits and tag rules: Swiss (the default), German or your own.");
}
