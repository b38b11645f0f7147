using Lazaret.Analysis;

namespace Lazaret.Risk.Ensemble;

/// <summary>What the filter believes of one parameter, of which it keeps a value for every person and member.</summary>
/// <param name="Name">Its name in the results.</param>
/// <param name="Truth">The disease's own mean.</param>
/// <param name="Mean">The mean over people and members.</param>
/// <param name="Low">The 5th percentile of people's means.</param>
/// <param name="High">Their 95th percentile.</param>
/// <param name="Spread">The standard deviation of a person's members, averaged over people: the filter's own doubt.</param>
internal sealed record LearntParameter(string Name, double Truth, double Mean, double Low, double High, double Spread)
{
    /// <summary>Converts each person's mean, and the mean spread, from the paper's scale to the disease's.</summary>
    public static LearntParameter Of(int parameter, Assumptions disease, double[] means, double spread)
    {
        (string name, double truth) = parameter switch
        {
            Parameter.Latent => ("latent_days", disease.Latent.MeanDays),
            Parameter.Infectious => ("infectious_days", disease.InfectiousDays),
            Parameter.Hospital => ("hospital_days", disease.HospitalDays),
            _ => ("rate_factor", 1),
        };
        double scale = (parameter == Parameter.Beta ? disease.RateFactor : truth) / Parameter.Mean[parameter];
        double[] sorted = [.. means.Order()];
        double low = Quantiles.OfSorted(sorted, 0.05);
        double high = Quantiles.OfSorted(sorted, 0.95);
        return new LearntParameter(name, truth, scale * means.Average(), scale * low, scale * high, scale * spread);
    }
}
