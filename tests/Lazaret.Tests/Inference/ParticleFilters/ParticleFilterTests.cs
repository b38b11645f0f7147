using Lazaret.Inference;
using Lazaret.Inference.Likelihood;
using Lazaret.Inference.ParticleFilters;
using Lazaret.Randomness;
using static Lazaret.Tests.Inference.ParticleFilters.ExactLikelihood;

namespace Lazaret.Tests.Inference.ParticleFilters;

public class ParticleFilterTests
{
    private static readonly RandomKey Key = RandomKey.FromSeed(7);
    private static readonly SeirModel Small = OracleA with { Population = 12 };

    [Fact]
    public void The_filter_matches_the_exact_likelihood_of_oracle_A()
    {
        Assert.Equal(-11.4160936427, Of(OracleA, ValuesAt(1.5)), 9);

        FilterScore score = new ParticleFilter(OracleA, 20_000).Score(ValuesAt(1.5), 20, Key);
        Assert.InRange(score.Error, 0.001, 0.01);
        Assert.Equal(-11.4160936427, score.LogLikelihood, 3 * score.Error);
    }

    [Theory]
    [InlineData("gaps")]
    [InlineData("periods")]
    [InlineData("negative binomial")]
    [InlineData("prevalence")]
    [InlineData("removals without latency")]
    public void The_filter_matches_the_exact_likelihood_of_each_kind_of_model(string kind)
    {
        SeirModel model = kind switch
        {
            "gaps" => Small with { Counts = [new(1, 1, 1), new(5, 5, 1), new(6, 6, 3), new(9, 9, 0)] },
            "periods" => Small with { Counts = [new(2, 4, 3), new(5, 7, 2)], Immune = 2 },
            "negative binomial" => Small with { Reporting = ReportingNoise.NegativeBinomial },
            "prevalence" => Small with { Counted = Counted.Infectious },
            _ => Small with { Counted = Counted.Removals, Latent = false, Exposed = 0 },
        };

        FilterScore score = new ParticleFilter(model, 10_000).Score(ValuesAt(1.5), 12, Key);
        Assert.InRange(score.Error, 0, 0.05);
        Assert.Equal(Of(model, ValuesAt(1.5)), score.LogLikelihood, 4 * score.Error);
    }

    [Theory]
    [InlineData(nameof(RateForm.None), new[] { 0.4 }, 0.4, 0.4)]
    [InlineData(nameof(RateForm.Product), new[] { 0.1, 2, 3 }, 0.1, 1.2)]
    [InlineData(nameof(RateForm.Free), new[] { 0.1, 0.2, 0.3, 0.4 }, 0.1, 1.0)]
    public void A_contact_sample_gives_the_rate_of_equation_28(string form, double[] coefficients, double rate00, double rate11)
    {
        var design = new CovariateDesign(["x"], ["y"]);
        design.CellOf([0, 0]);
        design.CellOf([1, 1]);
        SeirModel model = (Small with { Sample = new ContactSample(design, new Dictionary<int, double[]> { [1] = [3, 2] }) })
            .InForm(Enum.Parse<RateForm>(form), coefficients.Select(_ => SeirParameter.Coefficient("c", "")));
        double beta = (3 * (1 - Math.Exp(-rate00))) + (2 * (1 - Math.Exp(-rate11)));
        double[] values = [.. coefficients, .. ValuesAt(0)[1..]];

        Assert.Equal(
            new ParticleFilter(Small, 500).Run(ValuesAt(beta), Key).LogLikelihood,
            new ParticleFilter(model, 500).Run(values, Key).LogLikelihood,
            9);
        Assert.Equal(beta / 5, model.MeanChance(values), 12);
    }

    [Fact]
    public void Iterated_filtering_finds_the_maximum_of_oracle_A()
    {
        Assert.Equal(-11.196610, Of(OracleA, ValuesAt(2.48208)), 5);

        Search[] searches = IteratedFilter.FromManyStarts(OracleA, new SearchSettings { Starts = 3, Filters = 2 }, Key);
        Assert.All(searches, search => Assert.InRange(Of(OracleA, search.Values), -11.196610 - 0.02, -11.1966));
    }

    [Fact]
    public void A_profile_interval_ends_where_the_exact_likelihood_has_fallen_by_the_cutoff()
    {
        var fit = new CaseFit(OracleA, new SearchSettings { Starts = 2, Iterations = 30 }, count => "");

        Estimate beta = fit.Estimates().First();
        Assert.All([beta.Low, beta.High], end => Assert.Equal(-11.196610 - 1.92, Of(OracleA, ValuesAt(end)), 0.2));
    }

    [Fact]
    public void A_fit_is_the_same_on_any_number_of_threads()
    {
        SeirModel model = Small with
        {
            Parameters = [.. Small.Parameters.Select(
                parameter => parameter.Name == "size" ? parameter : parameter with { Fixed = null })],
        };
        var settings = new SearchSettings { Starts = 4, Particles = 200, Iterations = 4, Filters = 3 };
        Estimate[] Fit(SearchSettings search) => [.. new CaseFit(model, search, count => "").Estimates()];

        Assert.Equal(Fit(settings), Fit(settings with { Parallelism = new() { MaxDegreeOfParallelism = 3 } }));
        Assert.NotEqual(Fit(settings), Fit(settings with { Seed = 2 }));
    }

    [Fact]
    public void A_search_climbs_out_of_a_start_at_which_every_filter_collapses()
    {
        SeirModel model =
            OracleA with { Population = 5000, Exposed = 30, Counts = [new(8, 8, 90), new(9, 9, 125), new(10, 10, 160)] };
        Assert.Equal(new CaseCount(8, 8, 90), new ParticleFilter(model, 500).Run(ValuesAt(0.1), Key).Collapse?.Count);

        Search search = IteratedFilter.Run(
            model, ValuesAt(0.1), new SearchSettings { Particles = 500, Iterations = 30, StepSd = 0.1 }, Key);
        Assert.InRange(search.Score.LogLikelihood, -20, 0);
    }
}
