using Lazaret.Inference;
using Lazaret.Inference.Likelihood;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows.Fits;

/// <summary>A fit's estimates and models as two tables, and then what they mean.</summary>
internal static class FitDigest
{
    public static Digest Of(Estimate[] estimates, IReadOnlyList<ModelScore> models, IEnumerable<string> findings)
    {
        bool hasErrors = estimates.Any(row => double.IsFinite(row.StandardError));
        string[] IfErrors(string cell) => hasErrors ? [cell] : [];
        string[] Row(Estimate row) =>
        [
            row.Parameter,
            Figure(row.Value),
            .. IfErrors(Figure(row.StandardError)),
            Figure(row.Low),
            Figure(row.High),
            row.Note,
        ];

        return new Digest()
            .Table(["parameter", "estimate", .. IfErrors("std. error"), "95% low", "95% high", ""], estimates.Select(Row))
            .Line()
            .Table(["model", "parameters", "log-likelihood", "AIC"], models.Select(ModelRow))
            .Line()
            .Lines(findings)
            .Line();
    }

    private static string Figure(double value) => double.IsFinite(value) ? $"{value:G4}" : "-";

    private static string[] ModelRow(ModelScore model)
    {
        string logLikelihood = model.MonteCarloError == 0
            ? $"{model.LogLikelihood:0.0000}"
            : $"{model.LogLikelihood:0.00} ± {model.MonteCarloError:0.00}";
        return [model.Model, $"{model.Parameters}", logLikelihood, $"{model.Aic:0.0}"];
    }
}
