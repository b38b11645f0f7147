using Lazaret.Formats.Cases;
using Lazaret.Formats.Ilm;
using Lazaret.Inference.ParticleFilters;

namespace Lazaret.Validation.Colubri;

/// <summary>The model that Colubri et al. ran, on their own simulated epidemics.</summary>
internal static class PaperModel
{
    /// <summary>Their best estimate for set 2, followed by σ, γ, ρ and an unused size.</summary>
    public static readonly double[] BestOfSet2 = [0.285004, 1.069914, 2.532790, 0.748573, 0.26, 0.6, 1, 10];

    private static readonly (double, double)[][] StartingBoxes =
    [
        [(0, 0.1), (0, 1), (0, 1), (3, 5)],
        [(0, 0.5), (0, 1), (0.5, 1.5), (1, 1.5)],
        [(0.5, 1.5), (0.5, 1.5), (1, 3), (1, 3)],
    ];

    /// <summary>Their search: 100 starts, 2,000 particles and 50 iterations, with ten filters to score each.</summary>
    public static SearchSettings Search { get; } = new() { Starts = 100, StepSd = 0.02, Parallelism = new() };

    /// <summary>The model of a set from 1 to 3, given the folder of their data.</summary>
    public static SeirModel OfSet(int set, string folder)
    {
        string cases = Path.Combine(folder, $"set{set}_cases.csv");
        CountSeries series = CountSeries.Of(CaseFile.Read(cases), cases, "1", "20", Console.Error.WriteLine);
        string samplePath = Path.Combine(folder, $"set{set}_beta_table.csv");
        ContactSample sample = ContactSampleFile.Read(samplePath, series, new CovariateChoice(), Console.Error.WriteLine);
        return new SeirModel
        {
            Counts = series.Counts,
            Population = 9205,
            Exposed = 10,
            StepsPerDay = 4,
            Counted = Counted.Infectious,
            Reporting = ReportingNoise.Binomial,
            Sample = sample,
            Parameters = [.. SeirModel.ParametersFor(sample)
                .Select((parameter, i) => i < 4 ? parameter with { Starts = StartingBoxes[set - 1][i] } : parameter)],
        };
    }
}
