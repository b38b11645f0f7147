namespace Lazaret.Analysis.Scoring;

/// <summary>
/// The share of infectious people who are found against the share of everyone who is flagged, as the threshold falls.
/// </summary>
internal sealed class RocCurve
{
    // One corner for each distinct score. People with equal scores are flagged in random order, hence straight lines between.
    private readonly List<(int Flagged, int Found)> corners = [(0, 0)];

    public RocCurve(ReadOnlySpan<float> risk, ReadOnlySpan<bool> infectious)
    {
        float[] scores = risk.ToArray();
        bool[] truths = infectious.ToArray();
        Array.Sort(scores, truths);
        for (int i = scores.Length - 1, found = 0; i >= 0; i--)
        {
            found += truths[i] ? 1 : 0;
            if (i == 0 || scores[i - 1] != scores[i])
            {
                corners.Add((scores.Length - i, found));
            }
        }
    }

    public int People => corners[^1].Flagged;

    public int Infectious => corners[^1].Found;

    /// <summary>
    /// The chance that an infectious person outranks another person, ties counting half. NaN if either kind is missing.
    /// </summary>
    public double Auc
    {
        get
        {
            static int FalseAlarms((int Flagged, int Found) corner) => corner.Flagged - corner.Found;
            IEnumerable<double> trapezoids =
                corners.Zip(corners.Skip(1), (a, b) => (FalseAlarms(b) - FalseAlarms(a)) * (a.Found + (double)b.Found) / 2);
            return trapezoids.Sum() / ((double)Infectious * (People - Infectious));
        }
    }

    /// <summary>The true positive rate when this share of people is flagged. NaN if nobody is infectious.</summary>
    public double TruePositiveRate(double flaggedShare)
    {
        if (Infectious == 0)
        {
            return double.NaN;
        }

        double flagged = flaggedShare * People;
        int next = Math.Clamp(~corners.BinarySearch(((int)Math.Ceiling(flagged), -1)), 1, corners.Count - 1);
        (int Flagged, int Found) from = corners[next - 1];
        (int Flagged, int Found) to = corners[next];
        return (from.Found + ((to.Found - from.Found) * (flagged - from.Flagged) / (to.Flagged - from.Flagged))) / Infectious;
    }
}
