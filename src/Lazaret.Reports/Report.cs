using Lazaret.Formats.Results.Runs;
using Lazaret.Reports.Pages;

namespace Lazaret.Reports;

/// <summary>Turns a result folder into its page.</summary>
internal static class Report
{
    /// <summary>The page that the folder's <c>run.json</c> calls for.</summary>
    public static ReportPage Build(ResultFiles files)
    {
        string kind = files.Text("kind")!;
        IReport report = Every<IReport>().FirstOrDefault(report => report.Kind == kind) ?? throw new InputException(
            files.PathOf("run.json"), kind == RunPlan.ShardKind
                ? "This is one shard of a run. Join the shards with lazaret merge, which writes the report."
                : $"Results of the kind '{kind}' have no report. Give the folder of a run, a fit or an analysis.");
        return report.Build(files);
    }

    /// <summary>A fresh instance of every implementation in this assembly.</summary>
    public static IEnumerable<T> Every<T>() => typeof(Report).Assembly.GetTypes()
        .Where(type => type is { IsClass: true, IsAbstract: false } && type.IsAssignableTo(typeof(T)))
        .OrderBy(type => type.Name, StringComparer.Ordinal)
        .Select(type => (T)Activator.CreateInstance(type)!);
}
