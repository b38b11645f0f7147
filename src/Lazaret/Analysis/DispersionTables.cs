using Lazaret.Epidemics;
using Lazaret.Experiments;

namespace Lazaret.Analysis;

/// <summary>One rollout's fits of secondary cases, per person and, in the site world, per visit.</summary>
internal static class DispersionTables
{
    public const string PerPerson = "person";
    public const string PerVisit = "visit";

    public static void Report(RolloutReport report, OffspringCounts perPerson, OffspringCounts? perVisit)
    {
        OffspringCounts[] counts = perVisit is null ? [perPerson] : [perPerson, perVisit];
        string[] units = perVisit is null ? [PerPerson] : [PerPerson, PerVisit];
        NegativeBinomialFit[] fits = Array.ConvertAll(counts, NegativeBinomialFit.Of);
        for (int i = 0; i < fits.Length; i++)
        {
            report.Metrics[i == 0 ? "r" : "r_per_visit"] = Cell(fits[i].R.Value);
            report.Metrics[i == 0 ? "k" : "k_per_visit"] = Cell(fits[i].K.Value);
        }

        ResultColumn Fitted(string name, Func<NegativeBinomialFit, double> value) =>
            new(name, Array.ConvertAll(fits, fit => Cell(value(fit))));
        report.Tables.Add(new ResultTable(
            "dispersion",
            new("per", units),
            new("observations", Array.ConvertAll(counts, count => count.Observations)),
            Fitted("r", fit => fit.R.Value),
            Fitted("r_low", fit => fit.R.Low),
            Fitted("r_high", fit => fit.R.High),
            Fitted("k", fit => fit.K.Value),
            Fitted("k_low", fit => fit.K.Low),
            Fitted("k_high", fit => fit.K.High),
            new("p_chi_squared", Array.ConvertAll(counts, count => PoissonTests.GoodnessOfFit(count).PValue)),
            new("p_variance", Array.ConvertAll(counts, count => PoissonTests.Variance(count).PValue))));

        var histogram = new CountGrid(units.Length, counts.Max(count => count.Frequencies.Length), "count");
        for (int i = 0; i < counts.Length; i++)
        {
            for (int secondary = 0; secondary < counts[i].Frequencies.Length; secondary++)
            {
                histogram[i, secondary] = (int)counts[i].Frequencies[secondary];
            }
        }

        Func<int[], ResultColumn> unitKey = CountGrid.Named("per", units);
        report.Tables.Add(histogram.ToTable("offspring", unitKey, CountGrid.Numbered("secondary_cases", 1)));
    }

    // An infinite k would swallow every mean over rollouts, so it is left empty.
    private static double Cell(double value) => double.IsFinite(value) ? Math.Round(value, 6) : double.NaN;
}
