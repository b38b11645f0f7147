using Lazaret.Inference;
using Lazaret.Inference.Likelihood;
using Lazaret.Randomness;

namespace Lazaret.Tests.Inference.Likelihood;

public class ContactFitTests
{
    [Fact]
    public void Four_cells_have_the_estimates_and_errors_of_the_closed_form()
    {
        (int Trials, int Infected)[] cells = [(400, 30), (300, 90), (200, 10), (100, 70)];
        double[] rate = [.. cells.Select(cell => -Math.Log(1 - ((double)cell.Infected / cell.Trials)))];
        double[] variance = [.. cells.Select(cell => (double)cell.Infected / cell.Trials / (cell.Trials - cell.Infected))];

        ContactFit fit = Fit(cells);

        Assert.Equal(
            [rate[0], rate[1] - rate[0], rate[2] - rate[0], rate[3] - rate[2] - rate[1] + rate[0]],
            fit.Estimates.Take(4).Select(c => c.Value),
            Close);
        Assert.Equal(
            [variance[0], variance[0] + variance[1], variance[0] + variance[2], variance.Sum()],
            fit.Estimates.Take(4).Select(c => Math.Pow(c.StandardError, 2)),
            Close);
        Assert.Equal([1, 3, 4], fit.Models.Select(model => model.Parameters));
        Assert.All(fit.Groups(), group => Assert.Equal(group.Infected, group.Expected, 4));
        Assert.Empty(fit.Warnings());
    }

    [Theory]
    [InlineData(3, 0, 0, "Empty cell: no contact has (x = 1; infector y = 1)", "c11")]
    [InlineData(0, 0, 0, "Empty cell: no contact has (x = 0; infector y = 0)", "c00 c01 c10 c11")]
    [InlineData(3, 40, 40, "every contact in the cell (x = 1; infector y = 1) ended in infection", "c11")]
    [InlineData(1, 40, 40, "every contact in the cell (x = 0; infector y = 1) ended in infection", "c01 c11")]
    [InlineData(0, 40, 0, "no infection is put down to the cell (x = 0; infector y = 0)", "")]
    [InlineData(2, 40, 0, "no infection is put down to the cell (x = 1; infector y = 0)", "")]
    public void A_degenerate_cell_gives_a_warning_and_no_wild_number(
        int cell, int trials, int infected, string warning, string open)
    {
        (int, int)[] cells = [(400, 30), (300, 90), (200, 50), (100, 70)];
        cells[cell] = (trials, infected);

        ContactFit fit = Fit(cells);

        Assert.Contains(fit.Warnings(), notice => notice.Text.Contains(warning, StringComparison.Ordinal));
        Assert.Equal(
            open,
            string.Join(
                ' ', fit.Estimates.Where(estimate => double.IsNaN(estimate.Value)).Select(estimate => estimate.Parameter)));
        AssertTame(fit);
    }

    [Theory]
    [InlineData(0, 0, 0, 0)]
    [InlineData(50, 50, 50, 50)]
    [InlineData(0, 0, 20, 30)]
    [InlineData(0, 20, 0, 30)]
    [InlineData(10, 20, 0, 0)]
    [InlineData(10, 20, 50, 50)]
    [InlineData(0, 50, 0, 50)]
    [InlineData(0, 0, 50, 50)]
    [InlineData(0, 0, 0, 50)]
    public void Separation_by_a_whole_covariate_gives_no_wild_number(int a, int b, int c, int d)
    {
        ContactFit fit = Fit([(50, a), (50, b), (50, c), (50, d)]);

        Assert.Contains(fit.Warnings(), notice => notice.Text.StartsWith("Perfect separation", StringComparison.Ordinal));
        AssertTame(fit);
    }

    [Fact]
    public void Pooled_weighted_contacts_recover_several_covariates_and_sparks()
    {
        var design = new CovariateDesign(["age", "vaccinated"], ["symptomatic"]);
        RandomStream random = RandomKey.FromSeed(3).Stream();
        var trials = new List<Trial>();
        for (int i = 0; i < 20_000; i++)
        {
            (double age, double vaccinated, double hazard) = (random.Below(80), random.Below(2), 0.03);
            var contacts = new WeightedContact[random.Below(3)];
            foreach (ref WeightedContact contact in contacts.AsSpan())
            {
                double symptomatic = random.Below(2);
                contact = new WeightedContact(design.CellOf([age, vaccinated, symptomatic]), random.Exponential());
                hazard += contact.Weight * 0.2 * (1 + (0.02 * age) - (0.6 * vaccinated)) * (1 + (1.5 * symptomatic));
            }

            trials.Add(new Trial(contacts, random.Chance(1 - Math.Exp(-hazard))));
        }

        var fit = new ContactFit(new ContactOutcomes(design, trials), sparks: true);

        foreach ((string name, double truth) in new[]
        {
            ("sparks", 0.03),
            ("a0_b0", 0.2),
            ("a1_over_a0", 0.02),
            ("a2_over_a0", -0.6),
            ("b1_over_b0", 1.5),
            ("c01", 0.3),
        })
        {
            Estimate estimate = fit.Estimates.Single(estimate => estimate.Parameter == name);
            Assert.Equal(truth, estimate.Value, 3.5 * estimate.StandardError);
            Assert.InRange(estimate.StandardError, 0, 0.15 * Math.Abs(truth));
        }

        Assert.Equal(-0.12, fit.Settings!.Susceptibility.Table["vaccinated"], 0.03);
        Assert.Equal(0.03, fit.Settings.SparksPerDay.Uniform!.Value, 0.01);
    }

    [Fact]
    public void Intervals_cover_the_truth_about_95_times_in_100()
    {
        double[] truth = [0.25, 0.4, 0.75, 1.2, 0.25, 3, 1.6], rates = [0.25, 0.65, 1, 2.6];
        RandomStream random = RandomKey.FromSeed(5).Stream();
        int covered = 0;
        for (int study = 0; study < 100; study++)
        {
            (int, int)[] cells = [.. rates.Select(rate => (300, random.Binomial(300, 1 - Math.Exp(-rate))))];
            covered += Fit(cells).Estimates.Zip(truth).Count(pair =>
                pair.First.Low <= pair.Second && pair.Second <= pair.First.High);
        }

        Assert.InRange(covered / 700.0, 0.92, 0.98);
    }

    private static bool Close(double expected, double actual) => Math.Abs(expected - actual) < 1e-6;

    private static void AssertTame(ContactFit fit) => Assert.All(
        fit.Estimates, estimate => Assert.False(Math.Abs(estimate.Value) > 15 || estimate.StandardError > 15, $"{estimate}"));

    // The cells are (x, y) = (0, 0), (0, 1), (1, 0) and (1, 1).
    private static ContactFit Fit((int Trials, int Infected)[] cells)
    {
        var design = new CovariateDesign(["x"], ["y"]);
        return new ContactFit(new ContactOutcomes(design, [.. cells.SelectMany((cell, i) => Enumerable.Range(0, cell.Trials)
            .Select(trial => new Trial([new WeightedContact(design.CellOf([i / 2, i % 2]), 1)], trial < cell.Infected)))]));
    }
}
