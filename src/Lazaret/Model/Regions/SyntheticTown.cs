using Lazaret.Randomness;

namespace Lazaret.Regions;

/// <summary>
/// A plausible town that is no real place: a centre ringed by suburbs, with Swiss ages and habits and Bern's mix of
/// sites. Its map depends on its size alone. It lies at latitude and longitude zero, in the sea.
/// </summary>
internal static class SyntheticTown
{
    public const int DefaultPopulation = 133_790;

    private const double PeoplePerSite = 60;
    private const double PeoplePerSuburb = 15_000;
    private const double PeoplePerSquareKm = 2_000;
    private const double SmallestCellKm = 0.25;
    private const int MostCellsAcross = 200;

    // Each type's share of the sites, and the power of the population density that its sites follow:
    // shops and cafés crowd into the centre, and bus stops reach the outskirts.
    private static readonly (double Share, double Crowding)[] Types =
        [(0.038, 1), (0.27, 1.6), (0.11, 0.7), (0.537, 1.6), (0.045, 1)];

    public static Region Create(int population)
    {
        RandomStream random = RandomKey.FromSeed(0).With("synthetic town").Stream();
        double radius = Math.Max(0.5, Math.Sqrt(population / PeoplePerSquareKm / Math.PI));
        double cellKm = Math.Max(SmallestCellKm, 2 * radius / MostCellsAcross);
        Cell[] cells = Density(population, radius, cellKm, ref random);

        int[] counts = new int[Types.Length];
        for (int type = 0; type < Types.Length; type++)
        {
            counts[type] = Math.Max(1, (int)Math.Round(Types[type].Share * population / PeoplePerSite));
        }

        var sites = new Site[counts.Sum()];
        for (int type = 0, site = 0; type < Types.Length; type++)
        {
            var cellOf = new AliasTable(Array.ConvertAll(cells, cell => Math.Pow(cell.Weight, Types[type].Crowding)));
            for (int left = counts[type]; left > 0; left--, site++)
            {
                (double x, double y, _) = cells[cellOf.Draw(ref random)];
                double east = x + (cellKm * (random.Uniform() - 0.5));
                double north = y + (cellKm * (random.Uniform() - 0.5));
                sites[site] = new Site($"s{site + 1}", type, At(east, north));
            }
        }

        return new Region
        {
            Name = "Synthetic town",
            IsSynthetic = true,
            Population = population,
            Sites = sites,
            Density = Array.ConvertAll(cells, cell => new DensityCell(At(cell.X, cell.Y), cell.Weight)),
            SiteTypes = Profile.Switzerland.SiteTypes,
            AgeGroups = Profile.Switzerland.AgeGroups,
            HouseholdSizes = Profile.Switzerland.HouseholdSizes,
        };
    }

    private static Location At(double xKm, double yKm) =>
        new(Math.Round(yKm / FlatMap.KmPerDegree, 6), Math.Round(xKm / FlatMap.KmPerDegree, 6));

    private static Cell[] Density(int population, double radius, double cellKm, ref RandomStream random)
    {
        int suburbs = Math.Max(2, (int)(population / PeoplePerSuburb));
        var quarters = new (double X, double Y, double Width, double Height)[1 + suburbs];
        quarters[0] = (0, 0, 0.25 * radius, 1);
        for (int i = 1; i < quarters.Length; i++)
        {
            // Turning by the golden angle spreads the suburbs evenly without lining them up.
            (double sin, double cos) = Math.SinCos((i * 2.399963) + (0.5 * random.Uniform()));
            double distance = radius * Math.Sqrt(0.2 + (0.55 * i / quarters.Length));
            double width = Math.Min(0.5, 0.15 * radius) * (0.7 + (0.6 * random.Uniform()));
            double height = 0.4 + (0.4 * random.Uniform());
            quarters[i] = (distance * cos, distance * sin, width, height);
        }

        var cells = new List<Cell>();
        int reach = (int)(radius / cellKm);
        for (int row = -reach; row <= reach; row++)
        {
            for (int column = -reach; column <= reach; column++)
            {
                double x = column * cellKm, y = row * cellKm, weight = 0.02;
                foreach ((double centreX, double centreY, double width, double height) in quarters)
                {
                    double squared = (((x - centreX) * (x - centreX)) + ((y - centreY) * (y - centreY))) / (width * width);
                    weight += squared < 20 ? height * Math.Exp(-squared / 2) : 0;
                }

                if (double.Hypot(x, y) <= radius)
                {
                    cells.Add(new Cell(x, y, weight));
                }
            }
        }

        return [.. cells];
    }

    private sealed record Cell(double X, double Y, double Weight);
}
