using Lazaret.Inference.Likelihood;

namespace Lazaret.Inference.ParticleFilters;

/// <summary>Says in words what a fit to counts shows, and what it cannot be trusted to.</summary>
internal static class CaseFitFindings
{
    /// <summary>What the counts do and do not determine, in sentences.</summary>
    public static IEnumerable<string> Findings(this CaseFit fit)
    {
        ModelMaximum full = fit.Full;
        yield return $"The log-likelihood is {full.Score.LogLikelihood:0.00}, "
            + $"with a Monte Carlo error of {full.Score.Error:0.00}.";
        if (fit.None is not { } none)
        {
            yield break;
        }

        double p = full.Summary.PValueAgainst(none.Summary);
        string[] open = [.. fit.Estimates()
            .Take(full.Model.Coefficients)
            .Where(estimate => estimate.Note.Length > 0)
            .Select(estimate => estimate.Parameter)];
        string comparison = $"The model without covariates has {none.Score.LogLikelihood:0.00} ± {none.Score.Error:0.00}";
        yield return p < ModelScore.Significance
            ? $"{comparison}, so the covariates improve the fit ({ModelScore.Stated(p)})."
            : $"{comparison}, so the covariates do not clearly improve the fit ({ModelScore.Stated(p)}).";

        // One coefficient whose interval reaches zero may just have no effect, but not if all do or one has no upper end.
        LikelihoodProfile[] effects = [.. full.Model.Parameters
            .Take(1..full.Model.Coefficients)
            .Select(c => fit.Profiles.GetValueOrDefault(c.Name))
            .OfType<LikelihoodProfile>()];
        bool anyOpenAbove = effects.Any(c => double.IsNaN(c.High));
        bool allOpenBelow = effects.Length > 0 && effects.All(c => double.IsNaN(c.Low));
        if (p >= ModelScore.Significance || anyOpenAbove || allOpenBelow)
        {
            string unbounded = open.Length == 0 ? "" : $": the interval is unbounded for {string.Join(", ", open)}";
            yield return $"The counts cannot separate the coefficients{unbounded}. "
                + "Do not read the single values as effects of the covariates. "
                + "What the counts do show is the mean chance that a contact transmits, "
                + $"about {1 - Math.Exp(-none.Values[0]):0.###}. "
                + "To estimate the coefficients, record the outcomes of contacts and use 'fit contacts'.";
        }
    }

    /// <summary>Signs that the model does not fit, or that the effort was too small.</summary>
    public static IEnumerable<Notice> Warnings(this CaseFit fit)
    {
        ModelMaximum full = fit.Full;
        if (full.Score.Collapses is [Collapse latest, ..] collapses)
        {
            yield return new Notice(
                Codes.ImpreciseFit,
                null,
                $"{collapses.Count} of {fit.FinalFilters} filters collapsed at the estimate. "
                + $"{fit.Explain(latest)} Use more particles.");
        }

        int outside = fit.Counts.Count(row => row.Count.Count < row.Low || row.Count.Count > row.High);
        if (outside > Math.Max(2, fit.Counts.Count / 4))
        {
            yield return new Notice(
                Codes.PoorFit,
                null,
                $"{outside} of {fit.Counts.Count} counts lie outside the 95% range of simulations, so the model fits them badly. "
                + "Check the numbers infected at the start and the fixed parameters, or fit a shorter period.");
        }

        if (full.Score.Error > 0.5)
        {
            yield return new Notice(
                Codes.ImpreciseFit,
                null,
                $"The Monte Carlo error ({full.Score.Error:0.0}) is too large to trust the intervals and comparisons. "
                + "Use more particles.");
        }

        FilterScore? higher = fit.Profiles.Values.SelectMany(profile => profile.Points).Select(point => point.Score)
            .Where(score => score.LogLikelihood - (3 * score.Error) > full.Score.LogLikelihood + 1)
            .MaxBy(score => score.LogLikelihood);
        if (higher is not null)
        {
            yield return new Notice(
                Codes.ImpreciseFit,
                null,
                $"A profile reached a log-likelihood of {higher.LogLikelihood:0.00}, above the searches' best. "
                + "Use more starts or iterations.");
        }
    }
}
