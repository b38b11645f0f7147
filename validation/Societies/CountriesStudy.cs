using Lazaret.Randomness;
using Lazaret.Regions;
using MathNet.Numerics.Statistics;

namespace Lazaret.Validation.Societies;

/// <summary>A town for each country that has a table of households, beside that table.</summary>
internal sealed class CountriesStudy() : Study("countries", "society", "Every country's households beside its figures.")
{
    private static readonly RandomKey Key = RandomKey.FromSeed(1);

    public override void Run(StudyContext context)
    {
        int people = context.Size(40_000, 2000);
        Region map = SyntheticTown.Create(people);
        CountryProfile[] countries = [.. CountryTable.Rows.Where(row => row["mean_size"] is not null)
            .Take(context.Size(int.MaxValue, 4))
            .Select(row => CountryProfile.Of(row.Code, null))];
        Town[] towns = context.Cached(
            "town",
            new { people, table = StudyContext.Hash("src/Lazaret/Model/Countries/countries.csv") },
            countries.Length,
            index => Town.Of(countries[index], map, people));

        (string Name, double? Published, double Ours)[] Pairs(
            Func<HouseholdFigures, double?> published, Func<Town, double> ours) =>
            [.. countries.Zip(towns, (country, town) => (country.Name, Published: published(country.Households), ours(town)))
                .Where(pair => pair.Published is not null)];
        string[] Cells(string figure, string target, Func<HouseholdFigures, Town, double?> miss)
        {
            (string Name, double Miss)[] misses = [.. countries.Zip(towns)
                .Select(pair => (pair.First.Name, Miss: 100 * miss(pair.First.Households, pair.Second) ?? double.NaN))
                .Where(country => !double.IsNaN(country.Miss))];
            (string worst, double most) = misses.MaxBy(country => Math.Abs(country.Miss));
            return
            [
                figure, $"{misses.Length}", $"{misses.Select(country => Math.Abs(country.Miss)).Median():0.0}",
                $"{Interval.Mean(misses.Select(country => country.Miss)):0.0}", $"{most:+0.0;−0.0} ({worst})", target,
            ];
        }

        context.Text("people", $"{people:N0}");
        context.Table("misses", ["Figure", "Countries", "Median size of a miss", "Mean miss", "Worst", "Target"],
        [
            Cells("Mean size", "4", (real, town) => (town.MeanSize / real.MeanSize) - 1),
            Cells("One-person households", "2.5", (real, town) => town.Alone - real.ShareBySize[0]),
            Cells("With a child under 15 and someone of 60 or over", "4.5", (real, town) => town.Both - real.ChildAndSenior),
            Cells("A country's worst five-year band", "0.5", (_, town) => town.WorstBand),
            Cells("With a child; not fitted", "", (real, town) => town.AnyChild - real.AnyChild),
            Cells("With someone of 60 or over; not fitted", "", (real, town) => town.AnySenior - real.AnySenior),
            Cells("With three generations; not fitted", "", (real, town) => town.ThreeGenerations - real.ThreeGenerations),
            Cells("With a child and a senior, when withheld", "", (real, town) => town.BothWithheld - real.ChildAndSenior),
        ]);

        Panel PanelOf(string title, Func<HouseholdFigures, double?> published, Func<Town, double> ours)
        {
            (string Name, double? Published, double Ours)[] pairs = Pairs(published, ours);
            double[] ends = [0, 100 * pairs.Max(pair => Math.Max(pair.Ours, pair.Published!.Value))];
            return new Panel(title, "Published, % of households", "Lazaret")
                .Dashed("", ends, ends)
                .Points("A country", pairs.Select(pair => 100 * pair.Ours), pairs.Select(pair => 100 * pair.Published!.Value));
        }

        context.Figure(
            "plot",
            "Three shares of households that are not fitted, in each country's town against its published figure",
            PanelOf("With a child", real => real.AnyChild, town => town.AnyChild),
            PanelOf("With a senior", real => real.AnySenior, town => town.AnySenior),
            PanelOf("With three generations", real => real.ThreeGenerations, town => town.ThreeGenerations));
    }

    /// <summary>Shares of a town's households. "Both" are a child and a senior.</summary>
    private sealed record Town(
        double MeanSize, double Alone, double Both, double BothWithheld,
        double AnyChild, double AnySenior, double ThreeGenerations, double WorstBand)
    {
        public static Town Of(CountryProfile country, Region map, int people)
        {
            var town = Inhabitants.Of(country, map, people, Key);
            var census = HouseholdCensus.Of(town);
            CountryProfile unaware = country with { Households = country.Households with { ChildAndSenior = null } };
            return new Town(
                census.MeanSize,
                census.ShareBySize[0],
                census.ChildAndSenior,
                HouseholdCensus.Of(Inhabitants.Of(unaware, map, people, Key)).ChildAndSenior,
                census.AnyChild,
                census.AnySenior,
                town.ThreeGenerations ?? double.NaN,
                country.ShareByAge.Chunk(5)
                    .Select((years, band) => ((double)town.Ages.Count(age => age / 5 == band) / people) - years.Sum())
                    .MaxBy(Math.Abs));
        }
    }
}
