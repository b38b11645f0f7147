using System.Text.Json.Nodes;

namespace Lazaret.Validation.Lorch;

/// <summary>Two of Jura's series fitted together, with and without changes over time, and scored on held-out days.</summary>
internal sealed class PeriodsStudy() : Study("jura-periods", "lorch", "Jura's positives and beds, with and without periods.")
{
    private static readonly string[] Targets = ["positives", "occupancy"];

    public override void Run(StudyContext context)
    {
        (string Name, TownFit Fit)[] fits =
        [
            ("Changing", TownFit.Of(context, TownFit.PathOf("jura-periods"))),
            ("Constant", TownFit.Of(context, TownFit.PathOf("jura-constant"))),
        ];
        static string Errors(JsonNode target) =>
            $"{(double)target["rmse"]!:0.0}; {(double)target["held_out_rmse"]!:0.0}; "
            + $"{(double)target["held_out_share_in_band"]!:0%}";
        context.Table(
            "table",
            ["Transmission and testing", "Positives", "People in hospital"],
            fits.Select(row => Targets.Select(target => Errors(row.Fit.Results.Record["targets"]![target]!)).Prepend(row.Name)));
        TownFit changing = fits[0].Fit;
        context.Text(
            "fitted",
            $"transmission falls to {changing.Best("periods[1].transmission_factor"):0.00} times on 16 March, "
            + $"{changing.Best("seeds.exposed"):0} are seeded, and the shares tested are "
            + $"{changing.Best("testing.symptomatic_share"):0%} and {changing.Best("periods[2].symptomatic_share"):0%}");
    }
}
