using Lazaret.Randomness;
using Lazaret.Settings;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Lazaret.Diseases;

/// <summary>The families of distribution that a duration can have.</summary>
public enum Distribution
{
    /// <summary>By mean and standard deviation, or by <c>mu</c> and <c>sigma</c>.</summary>
    LogNormal,

    /// <summary>By mean and standard deviation, or by <c>shape</c> and <c>scale_days</c>.</summary>
    Gamma,

    /// <summary>By mean and standard deviation, or by <c>shape</c> and <c>scale_days</c>.</summary>
    Weibull,

    /// <summary>By its mean.</summary>
    Exponential,

    /// <summary>By mean and standard deviation, or by <c>min_days</c> and <c>max_days</c>.</summary>
    Uniform,

    /// <summary>Always the mean.</summary>
    Fixed,
}

/// <summary>A random length of time, given by its mean and standard deviation or by its distribution's own parameters.</summary>
[Whole]
public sealed record Duration : IChecked
{
    private const double LongestDays = 36_500;

    /// <summary>The family of the distribution.</summary>
    public Distribution Distribution { get; init; }

    /// <summary>The mean, in days.</summary>
    [Within(0, LongestDays)]
    public double? MeanDays { get; init; }

    /// <summary>The standard deviation, in days.</summary>
    [Within(0, LongestDays)]
    public double? SdDays { get; init; }

    /// <summary>The mean of the logarithm of a log-normal number of days.</summary>
    [Within(-10, 10)]
    public double? Mu { get; init; }

    /// <summary>The standard deviation of that logarithm.</summary>
    [Within(0, 3)]
    public double? Sigma { get; init; }

    /// <summary>The shape of a gamma or Weibull distribution.</summary>
    [Within(0.1, 10_000)]
    public double? Shape { get; init; }

    /// <summary>The scale of a gamma or Weibull distribution, in days.</summary>
    [Within(0, LongestDays)]
    public double? ScaleDays { get; init; }

    /// <summary>The least value of a uniform distribution, in days.</summary>
    [Within(0, LongestDays)]
    public double? MinDays { get; init; }

    /// <summary>The greatest value of a uniform distribution, in days.</summary>
    [Within(0, LongestDays)]
    public double? MaxDays { get; init; }

    void IChecked.Check(Scenario scenario) => Sampler();

    internal static Duration LogNormal(double mu, double sigma) => new() { Mu = mu, Sigma = sigma };

    internal DurationSampler Sampler()
    {
        int given = new[] { MeanDays, SdDays, Mu, Sigma, Shape, ScaleDays, MinDays, MaxDays }.Count(value => value is not null);
        return (Distribution, given) switch
        {
            (Distribution.Fixed or Distribution.Exponential, 1) when MeanDays is { } mean => new(Distribution, mean, 0),
            (Distribution.Fixed or Distribution.Exponential, _) =>
                throw new InputException("", "Give 'mean_days' alone for this distribution."),
            (_, 2) when (MeanDays, SdDays) is ({ } mean, { } sd) => FromMoments(mean, sd),
            (Distribution.LogNormal, 2) when (Mu, Sigma) is ({ } mu, { } sigma) => new(Distribution, mu, sigma),
            (Distribution.Gamma or Distribution.Weibull, 2) when (Shape, ScaleDays) is ({ } shape, { } scale) =>
                new(Distribution, shape, scale),
            (Distribution.Uniform, 2) when (MinDays, MaxDays) is ({ } min, { } max) => min <= max
                ? new(Distribution, min, max)
                : throw new InputException("max_days", $"{max} is below min_days ({min}). Swap them."),
            _ => throw new InputException("",
                $"Give 'mean_days' and 'sd_days', or else {OwnParameters()}, for a {SettingKeys.NameOf(Distribution)} "
                + "distribution."),
        };
    }

    private string OwnParameters() => Distribution switch
    {
        Distribution.LogNormal => "'mu' and 'sigma'",
        Distribution.Uniform => "'min_days' and 'max_days'",
        _ => "'shape' and 'scale_days'",
    };

    private DurationSampler FromMoments(double mean, double sd)
    {
        if (sd <= mean * 1e-3)
        {
            return new DurationSampler(Distribution.Fixed, mean, 0);
        }

        double widest = Distribution == Distribution.Uniform ? mean / Math.Sqrt(3) : 10 * mean;
        SettingsCheck.Require(
            sd <= widest, "sd_days", $"{sd} is too wide for a duration with mean {mean}. Give at most {widest:0.###}.");
        double spread = 1 + (sd * sd / (mean * mean));
        switch (Distribution)
        {
            case Distribution.LogNormal:
                return new DurationSampler(Distribution, Math.Log(mean) - (Math.Log(spread) / 2), Math.Sqrt(Math.Log(spread)));
            case Distribution.Gamma:
                return new DurationSampler(Distribution, 1 / (spread - 1), sd * sd / mean);
            case Distribution.Uniform:
                return new DurationSampler(Distribution, mean - (Math.Sqrt(3) * sd), mean + (Math.Sqrt(3) * sd));
            default:
                double Excess(double k) =>
                    SpecialFunctions.GammaLn(1 + (2 / k)) - (2 * SpecialFunctions.GammaLn(1 + (1 / k))) - Math.Log(spread);
                double shape = Bisection.FindRoot(Excess, 0.1, 2000, 1e-10, 200);
                return new DurationSampler(Distribution, shape, mean / SpecialFunctions.Gamma(1 + (1 / shape)));
        }
    }
}

/// <summary>A <see cref="Duration"/> reduced to its distribution's own two parameters, in days.</summary>
internal readonly record struct DurationSampler(Distribution Distribution, double First, double Second)
{
    public double MeanDays => Distribution switch
    {
        Distribution.LogNormal => Math.Exp(First + (Second * Second / 2)),
        Distribution.Gamma => First * Second,
        Distribution.Weibull => Second * SpecialFunctions.Gamma(1 + (1 / First)),
        Distribution.Uniform => (First + Second) / 2,
        _ => First,
    };

    public double DrawHours(ref RandomStream random) => 24 * Distribution switch
    {
        Distribution.LogNormal => Math.Exp(First + (Second * random.Normal())),
        Distribution.Gamma => Second * random.Gamma(First),
        Distribution.Weibull => Second * Math.Pow(random.Exponential(), 1 / First),
        Distribution.Exponential => First * random.Exponential(),
        Distribution.Uniform => First + ((Second - First) * random.Uniform()),
        _ => First,
    };
}
