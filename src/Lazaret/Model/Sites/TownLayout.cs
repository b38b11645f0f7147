using Lazaret.Regions;

namespace Lazaret.SiteWorld;

/// <summary>The sites and people of a town, which is all that a measure may know of it. Immutable.</summary>
internal sealed class TownLayout(Region region, Population people, byte[] typeOfSite)
{
    public Region Region { get; } = region;

    public Population People { get; } = people;

    /// <summary>A site's position in <see cref="Region.SiteTypes"/>.</summary>
    public int TypeOf(int site) => typeOfSite[site];
}
