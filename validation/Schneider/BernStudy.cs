namespace Lazaret.Validation.Schneider;

/// <summary>The paper's idea in a world that is not its own: isolation by risk beside app tracing, at Bern's sites.</summary>
internal sealed class BernStudy() : Study("risk-in-bern", "schneider", "Isolation by risk beside app tracing in Bern.")
{
    public override void Run(StudyContext context)
    {
        string[] size = context.Size<string[]>([], ["days=3", "region='synthetic'", "population=2000"]);
        Results run = context.Run("validation/Schneider/bern.toml", context.Size(5, 1), size);
        context.Text("size", run.Size());
        context.Table(
            "policies",
            ["Policy", "Infected", "Tests", "Isolated, %"],
            run.Arms.Select(arm => new[]
            {
                arm,
                run.Metric("infected", arm).Cell(),
                run.Metric("tests", arm).Cell(),
                run.Isolated(arm, firstDay: 0).Cell("0.0"),
            }));
    }
}
