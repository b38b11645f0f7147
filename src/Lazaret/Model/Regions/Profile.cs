namespace Lazaret.Regions;

/// <summary>A country's ages, households and habits, as used by Lorch et al. (2021, Table 3, and their town files).</summary>
internal sealed record Profile(
    IReadOnlyList<SiteType> SiteTypes, IReadOnlyList<AgeGroup> AgeGroups, IReadOnlyList<double> HouseholdSizes)
{
    private static readonly SiteType[] PapersSiteTypes =
        [new("education", 120, 1), new("social", 90, 10), new("transport", 12, 5), new("work", 120, 1), new("groceries", 30, 2)];

    private static readonly HouseholdRoles Children = new() { Child = 1 };
    private static readonly HouseholdRoles Adults = new() { Adult = 1 };
    private static readonly HouseholdRoles Seniors = new() { Senior = 1 };

    /// <summary>Swiss households, with the ages of the canton of Bern.</summary>
    public static Profile Switzerland { get; } = new(
        PapersSiteTypes,
        [
            Group("0-9", 0, 100_744, Children, [5, 1, 0, 0, 0], 0.155, 0),
            Group("10-19", 10, 96_337, new() { Child = 0.8, Adult = 0.2 }, [5, 2, 3, 0, 0], 0.038, 0),
            Group("20-29", 20, 121_374, Adults, [2, 2, 3, 3, 1], 0.028, 0),
            Group("30-39", 30, 140_048, Adults, [2, 2, 3, 3, 1], 0.033, 0.001),
            Group("40-49", 40, 139_161, Adults, [0, 2, 1, 5, 1], 0.054, 0.001),
            Group("50-59", 50, 155_954, Adults, [0, 2, 1, 5, 1], 0.089, 0.005),
            Group("60-69", 60, 124_107, Seniors, [0, 3, 2, 0, 1], 0.178, 0.031),
            Group("70-79", 70, 96_542, Seniors, [0, 3, 2, 0, 1], 0.326, 0.111),
            Group("80+", 80, 60_710, Seniors, [0, 2, 1, 0, 1], 0.29, 0.265),
        ],
        [16, 29, 18, 23, 14]);

    /// <summary>German households, with the ages of the district of Tübingen.</summary>
    public static Profile Germany { get; } = new(
        PapersSiteTypes,
        [
            Group("0-4", 0, 13_416, Children, [5, 1, 0, 0, 0], 0.001, 0),
            Group("5-14", 5, 18_324, Children, [5, 2, 3, 0, 0], 0.002, 0),
            Group("15-34", 15, 67_389, new() { Child = 0.15, Adult = 0.85 }, [2, 2, 3, 3, 1], 0.012, 0),
            Group("35-59", 35, 75_011, Adults, [0, 2, 1, 5, 1], 0.065, 0.004),
            Group("60-79", 60, 41_441, Seniors, [0, 3, 2, 0, 1], 0.205, 0.073),
            Group("80+", 80, 11_750, Seniors, [0, 2, 1, 0, 1], 0.273, 0.247),
        ],
        [41.9, 33.8, 11.9, 9.1, 3.4]);

    private static AgeGroup Group(string name, int fromAge, double weight, HouseholdRoles roles, double[] visits,
        double hospitalization, double fatality) => new()
        {
            Name = name,
            FromAge = fromAge,
            Weight = weight,
            HouseholdRoles = roles,
            VisitsPerWeek = ByType(visits),
            Hospitalization = hospitalization,
            Fatality = fatality,
        };

    private static ByGroup ByType(double[] visits)
    {
        var table = new Dictionary<string, double>();
        for (int type = 0; type < visits.Length; type++)
        {
            if (visits[type] > 0)
            {
                table[PapersSiteTypes[type].Name] = visits[type];
            }
        }

        return new ByGroup(table);
    }
}
