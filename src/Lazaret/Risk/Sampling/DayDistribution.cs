using Lazaret.Randomness;

namespace Lazaret.Risk.Sampling;

/// <summary>
/// The chances of a whole number of days, from 0. They may sum to less than 1, if it may never happen. Immutable.
/// </summary>
internal sealed class DayDistribution
{
    /// <summary>The most days that are told apart: more than any window has.</summary>
    public const int Horizon = 128;

    private readonly double[] chances = new double[Horizon + 1];
    private readonly double[] atMost = new double[Horizon + 1];
    private readonly double[] above = new double[Horizon + 1];

    /// <param name="chances">The chance of each number of days. Those past the horizon are put on it.</param>
    public DayDistribution(ReadOnlySpan<double> chances)
    {
        for (int days = 0; days < chances.Length; days++)
        {
            this.chances[Math.Min(days, Horizon)] += chances[days];
            Longest = chances[days] > 0 ? Math.Min(days, Horizon) : Longest;
        }

        for (int days = 0; days <= Horizon; days++)
        {
            atMost[days] = this.chances[days] + (days > 0 ? atMost[days - 1] : 0);
        }

        for (int days = Horizon - 1; days >= 0; days--)
        {
            above[days] = above[days + 1] + this.chances[days + 1];
        }
    }

    /// <summary>The most days that have a chance.</summary>
    public int Longest { get; }

    public ReadOnlySpan<double> Chances => chances;

    /// <summary>The distribution of a weighted sample. A negative number of days stands for never.</summary>
    public static DayDistribution Of(IEnumerable<(int Days, double Weight)> sample)
    {
        double[] weights = new double[Horizon + 1];
        double total = 0;
        foreach ((int days, double weight) in sample)
        {
            total += weight;
            if (days >= 0)
            {
                weights[Math.Min(days, Horizon)] += weight;
            }
        }

        return new DayDistribution(Array.ConvertAll(weights, weight => total > 0 ? weight / total : 0));
    }

    /// <summary>Only for one that always happens.</summary>
    public int Draw(ref RandomStream random) => Lanes.Pick(Chances, random.Uniform());

    public double Exactly(int days) => days < 0 ? 0 : chances[days];

    public double AtMost(int days) => days < 0 ? 0 : atMost[days];

    public double MoreThan(int days) => above[days];
}
