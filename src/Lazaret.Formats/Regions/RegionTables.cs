using Lazaret.Formats.Tables;
using Lazaret.Regions;

namespace Lazaret.Formats.Regions;

/// <summary>The columns that give a row's place on the Earth.</summary>
internal readonly record struct LocationColumns(Column Latitude, Column Longitude)
{
    public static LocationColumns Of(TableReader table) => new(
        table.Require("latitude", "lat", "y", "home_latitude"),
        table.Require("longitude", "lon", "lng", "long", "x", "home_longitude"));

    public Location Read(TableReader table)
    {
        double latitude = table.Degrees(Latitude);
        double longitude = table.Degrees(Longitude);
        if (Math.Abs(latitude) <= 90 && Math.Abs(longitude) <= 180)
        {
            return new Location(latitude, longitude);
        }

        throw Math.Abs(longitude) <= 90 && Math.Abs(latitude) <= 180
            ? table.Error(Latitude, "A latitude lies from -90 to 90. Are latitude and longitude swapped?", Codes.BadCoordinates)
            : table.Error(
                Math.Abs(latitude) > 90 ? Latitude : Longitude,
                "Write degrees (WGS 84), not metres or a national grid.",
                Codes.BadCoordinates);
    }
}

/// <summary>Reads the tables of a region folder.</summary>
internal static class RegionTables
{
    public static List<Site> Sites(TableReader table, IReadOnlyList<string> types)
    {
        Column? name = table.Find("site", "site_id", "id", "name"), label = table.Find("label", "name");
        Column type = table.Require("type", "site_type", "category", "kind");
        var where = LocationColumns.Of(table);
        var names = new NameTable();
        List<Site> sites = [];
        while (table.Read())
        {
            int typeIndex = table.Choice(type, types, "site type");
            sites.Add(new Site(NewName(table, name, names, "site"), typeIndex, where.Read(table))
            {
                Label = label is { } given && label != name && !table.IsBlank(given) ? table.Text(given) : null,
            });
        }

        return sites.Count > 0 ? sites : throw table.NoRows("site");
    }

    public static List<DensityCell> Density(TableReader table)
    {
        var where = LocationColumns.Of(table);
        Column weight = table.Require("population", "weight", "people", "pop", "count", "density", "z", "value");
        List<DensityCell> cells = [];
        while (table.Read())
        {
            cells.Add(new DensityCell(where.Read(table), table.Number(weight, 0, 1e10)));
        }

        return cells.Any(cell => cell.Weight > 0) ? cells : throw table.NoRows("point with people");
    }

    /// <summary>The people, and each further column that holds a number in every row.</summary>
    public static (List<Resident> People, Dictionary<string, IReadOnlyList<double>> Traits) People(
        TableReader table, IReadOnlyList<AgeGroup> groups, Action<Notice> warn)
    {
        Column? name = table.Find("person", "person_id", "id", "name");
        Column? group = table.Find("age_group", "age_band");
        Column age = group ?? table.Find("age", "age_years") ?? throw table.Missing("age_group");
        Column household = table.Require("household", "household_id", "hh", "family", "family_id");
        var where = LocationColumns.Of(table);
        Column?[] known = [name, group, household, where.Latitude, where.Longitude];
        List<Trait> traits = [.. table.Columns.Where(column => column.Name != "" && !known.Contains(column))
            .Select(column => new Trait(column, []))];
        string[] groupNames = [.. groups.Select(ages => ages.Name)];
        NameTable names = new(), households = new();
        List<Resident> people = [];
        while (table.Read())
        {
            int ageGroup = group is null
                ? GroupOfAge(table.Number(age, groups[0].FromAge, 130), groups)
                : table.Choice(age, groupNames, "age group");
            people.Add(new Resident(
                NewName(table, name, names, "person"), ageGroup, households.Add(table.Name(household)), where.Read(table)));
            for (int i = traits.Count - 1; i >= 0; i--)
            {
                (Column column, List<double> values) = traits[i];
                if (table.IsNumber(column))
                {
                    values.Add(table.Number(column));
                    continue;
                }

                traits.RemoveAt(i);
                if (values.Count > 0)
                {
                    const string Consequence = "It is not a number, so the column cannot serve as a covariate.";
                    warn(table.Error(column, Consequence, Codes.RowsSkipped).Notice);
                }
            }
        }

        Dictionary<string, IReadOnlyList<double>> byName = [];
        traits.ForEach(trait => byName.TryAdd(trait.Column.Name, trait.Values));
        return people.Count > 0 ? (people, byName) : throw table.NoRows("person");
    }

    private static int GroupOfAge(double years, IReadOnlyList<AgeGroup> groups) =>
        groups.Count(group => group.FromAge <= years) - 1;

    private static string NewName(TableReader table, Column? column, NameTable names, string what)
    {
        int count = names.Count;
        return names.Add(column is { } given ? table.Name(given) : $"{count + 1}") == count
            ? names.Names[count]
            : throw table.Error(column!.Value, $"An earlier row has that name. Give each {what} its own.", Codes.Duplicate);
    }

    private sealed record Trait(Column Column, List<double> Values);
}
