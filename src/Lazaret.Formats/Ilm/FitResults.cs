using System.Text.Json.Nodes;
using Lazaret.Formats.Analyses;
using Lazaret.Formats.Results;
using Lazaret.Inference;
using Lazaret.Inference.Likelihood;
using Lazaret.Inference.ParticleFilters;
using Lazaret.Risk.Ilm;
using Lazaret.Settings;

namespace Lazaret.Formats.Ilm;

/// <summary>Writes the result files of <c>fit contacts</c> and <c>fit cases</c>.</summary>
internal static class FitResults
{
    public const string ContactsKind = "fit-contacts";
    public const string CasesKind = "fit-cases";

    public static void Write(IResultStore results, ContactFit fit, ContactOutcomes outcomes)
    {
        WriteShared(results, fit.Estimates, fit.Models, fit.Settings, fit.Findings());
        results.WriteTable(
            "groups.csv",
            ["by", "group", "trials", "infected", "expected", "expected_product"],
            fit.Groups().Select(group =>
                new object?[] { group.By, group.Group, group.Trials, group.Infected, group.Expected, group.ExpectedProduct }));
        results.Record["kernel"] = SettingKeys.NameOf(outcomes.Kernel);
        results.Record["trials"] = outcomes.Trials.Count;
        results.Record["infected"] = outcomes.Trials.Count(trial => trial.Infected);
    }

    public static void Write(IResultStore results, CaseFit fit, CountSeries series, SearchSettings settings)
    {
        SeirModel model = fit.Full.Model;
        WriteShared(results, fit.Estimates(), fit.Models, fit.Settings, fit.Findings());
        results.WriteTable(
            "fit.csv",
            ["date", "day", "observed", "mean", "low", "high", "days", "log_likelihood", "effective_particles"],
            fit.Counts.Select(row => new object?[]
            {
                series.DateOf(row.Count), series.DayOf(row.Count), row.Count.Count, row.Mean, row.Low, row.High,
                row.Count.LastDay - row.Count.FirstDay + 1, row.LogLikelihood, row.EffectiveParticles,
            }));
        WriteSearches(results, fit.Full);
        if (fit.Profiles.Count > 0)
        {
            results.WriteTable(
                "profiles.csv",
                ["parameter", "value", "log_likelihood", "monte_carlo_error", "cutoff"],
                fit.Profiles.SelectMany(profile => profile.Value.Points.Select(point =>
                    new object?[]
                    {
                        profile.Key, point.Value, Finite(point.Score.LogLikelihood), point.Score.Error, profile.Value.Cutoff,
                    })));
        }

        results.Record["seed"] = settings.Seed;
        results.Record["model"] = new JsonObject
        {
            ["population"] = model.Population,
            ["exposed"] = model.Exposed,
            ["infectious"] = model.Infectious,
            ["immune"] = model.Immune,
            ["steps_per_day"] = model.StepsPerDay,
            ["latent"] = model.Latent,
            ["observe"] = SettingKeys.NameOf(model.Counted),
            ["reporting"] = SettingKeys.NameOf(model.Reporting),
        };
        results.Record["search"] = new JsonObject
        {
            ["starts"] = settings.Starts,
            ["particles"] = settings.Particles,
            ["iterations"] = settings.Iterations,
            ["filters"] = settings.Filters,
            ["step_sd"] = settings.StepSdFor(model),
            ["cooling"] = settings.Cooling,
        };
    }

    private static double Finite(double value) => double.IsFinite(value) ? value : double.NaN;

    private static void WriteShared(
        IResultStore results,
        IEnumerable<Estimate> estimates,
        IReadOnlyList<ModelScore> models,
        IlmSettings? settings,
        IEnumerable<string> findings)
    {
        results.WriteTable(
            EstimatesFile.Name,
            [.. EstimatesFile.Columns, "standard_error", "meaning", "note"],
            estimates.Select(object?[] (row) => [.. EstimatesFile.Cells(row), row.StandardError, row.Meaning, row.Note]));
        results.WriteTable(
            "models.csv",
            ["model", "parameters", "log_likelihood", "monte_carlo_error", "aic", "p_against_first"],
            models.Select(row =>
                new object?[]
                {
                    row.Model, row.Parameters, Finite(row.LogLikelihood), row.MonteCarloError, Finite(row.Aic),
                    row.PValueAgainst(models[0]),
                }));
        if (settings is not null)
        {
            results.WriteText(IlmModelFile.Name, IlmModelFile.Text(settings));
        }

        results.Record["log_likelihood"] = RunRecord.Number(models[^1].LogLikelihood);
        results.Record["findings"] = new JsonArray([.. findings.Select(finding => JsonValue.Create(finding))]);
    }

    private static void WriteSearches(IResultStore results, ModelMaximum maximum)
    {
        int[] estimated = maximum.Model.Estimated;
        if (estimated.Length == 0)
        {
            return;
        }

        string[] names = [.. estimated.Select(i => maximum.Model.Parameters[i].Name)];
        IEnumerable<object?> Cells(double[] values) => estimated.Select(i => (object?)values[i]);
        results.WriteTable(
            "searches.csv",
            ["search", "log_likelihood", "monte_carlo_error", .. names],
            maximum.Searches.Index().OrderByDescending(search => search.Item.Score.LogLikelihood).Select(search =>
                (object?[])
                [
                    search.Index + 1,
                    Finite(search.Item.Score.LogLikelihood),
                    search.Item.Score.Error,
                    .. Cells(search.Item.Values),
                ]));
        results.WriteTable(
            "traces.csv",
            ["search", "iteration", "log_likelihood", .. names],
            maximum.Searches.SelectMany((search, number) =>
                search.Trace.Prepend(new SearchStep(search.Start, double.NaN)).Select((step, iteration) =>
                (object?[])[number + 1, iteration, step.LogLikelihood, .. Cells(step.Values)])));
    }
}
