using Lazaret.Formats.Regions;
using Lazaret.Formats.Tables;
using Lazaret.Regions;

namespace Lazaret.Formats.Analyses;

/// <summary>A site of a user's own. Its location is NaN if unknown.</summary>
internal readonly record struct ListedSite(string Name, string Type, Location Location)
{
    public static ListedSite Unlisted(string name) => new(name, "", new Location(double.NaN, double.NaN));
}

/// <summary>Reads where sites are: <c>site, latitude, longitude</c> and an optional <c>type</c> of any name.</summary>
internal static class SiteList
{
    public static OrderedDictionary<string, ListedSite> Read(Source source, Action<Notice> warn)
    {
        using TableReader table = TableReader.Open(source, new TableOptions { Warn = warn });
        Column name = table.Require("site", "site_id", "place", "venue", "id", "name");
        Column? type = table.Find("type", "site_type", "category", "kind");
        var where = LocationColumns.Of(table);
        OrderedDictionary<string, ListedSite> sites = [];
        while (table.Read())
        {
            string siteName = table.Name(name).ToString();
            string siteType = type is { } given ? table.Text(given) : "";
            ListedSite site = ListedSite.Unlisted(siteName) with { Type = siteType };
            if (!table.IsBlank(where.Latitude) || !table.IsBlank(where.Longitude))
            {
                site = site with { Location = where.Read(table) };
            }

            if (!sites.TryAdd(siteName, site))
            {
                throw table.Error(name, "An earlier row has that name. Give each site one row.", Codes.Duplicate);
            }
        }

        return sites.Count > 0 ? sites : throw table.NoRows("site");
    }
}
