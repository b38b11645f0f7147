namespace Lazaret.Reports.Charts;

/// <summary>How the values of a sample are spread. Only the counts of the bins reach the page.</summary>
internal sealed record Histogram(string Title, Axis X, string CountTitle, IReadOnlyList<double> Values) : Chart(Title)
{
    private const int MostBins = 20;

    protected override int UsualHeight => 260;

    protected override void Draw(Plot plot)
    {
        double[] values = [.. Values.Where(double.IsFinite)];
        double min = values.DefaultIfEmpty().Min();
        double span = values.DefaultIfEmpty().Max() - min;
        double width = span > 0 ? span / MostBins : 1;
        if (values.All(double.IsInteger))
        {
            // Bins must hold equally many whole numbers, or the outline has false teeth.
            min = min - 0.5;
            width = Math.Ceiling((span + 1) / MostBins);
        }

        double[] counts = new double[Math.Min(MostBins, (int)(span / width) + 1)];
        foreach (double value in values)
        {
            counts[Math.Min(counts.Length - 1, (int)((value - min) / width))]++;
        }

        double[] centres = [.. counts.Select((_, bin) => min + ((bin + 0.5) * width))];
        var columns = new Series("", centres, counts) { Color = Palette.Pale };
        Series.DrawAll(plot, X, Axis.Counts(CountTitle), [columns], SeriesStyle.Columns);
        plot.Layout["bargap"] = 0.05;
    }
}
