namespace Lazaret.Validation.Schneider;

/// <summary>The default method for files, in the paper's world. It costs more than all other methods together.</summary>
internal sealed class SamplingStudy() : Study("detection-sampling", "schneider", "Finding the infectious by sampling.")
{
    public override void Run(StudyContext context)
    {
        string[] effort = context.Size<string[]>(["risk.score_on=[35, 56]"], ["risk.score_on=[2]", "days=3"]);
        var trial = new Trial(context) { Rollouts = 5 };
        Results[] runs = [.. Trial.TestedShares.Select(share => trial.Tested(share).Scoring("sampling").With(effort).Run())];
        context.Text("size", runs[0].Size());
        context.Table("found", DetectionStudy.Header, [DetectionStudy.Cells(runs, "sampling").Prepend("`sampling`")]);
    }
}
