using System.Text.Json.Nodes;
using Lazaret.Analysis;
using Lazaret.Reports.Charts;

namespace Lazaret.Reports.Runs;

/// <summary>The arms of a run, and the choices that all sections of its report share.</summary>
internal sealed class RunResults
{
    private RunResults(ResultFiles files)
    {
        Arms = files.Find("arms") is JsonArray { Count: > 0 } arms ? [.. arms.Select(arm => new ArmResults(arm, files))]
            : throw files.Damaged("arms");
        if (Arms.DistinctBy(arm => arm.Name).Count() < Arms.Count)
        {
            throw files.Damaged("arms.name");
        }

        if (Arms.DistinctBy(arm => arm.Abbreviation()).Count() == Arms.Count)
        {
            Arms.ToList().ForEach(arm => arm.Label = arm.Abbreviation());
        }

        ArmResults[] others = [.. Arms.Skip(1).OrderBy(arm => arm[Outcome.Infections].Mean)];
        Leaders = Outcome.Harms.Where(harm => others.Any(arm => arm[harm].IsLower))
            .ToLookup(harm => others.MinBy(arm => arm[harm].Mean)!);
        Best = Leaders.FirstOrDefault()?.Key ?? others.FirstOrDefault();
        ArmResults[] named = [First, .. Leaders.Select(leader => leader.Key)];
        ArmResults[] rest = [.. others.Except(named)];
        int room = Palette.Count - named.Length;
        Charted = rest.Length <= room ? Arms
            : [.. Arms.Intersect([.. named, .. Enumerable.Range(0, room).Select(i => rest[i * (rest.Length - 1) / (room - 1)])])];
        foreach ((int index, ArmResults arm) in Charted.Index())
        {
            arm.Color = Palette.Color(index);
        }
    }

    public IReadOnlyList<ArmResults> Arms { get; }

    /// <summary>The arm that the others are compared with.</summary>
    public ArmResults First => Arms[0];

    /// <summary>The harms in which an arm has the lowest mean. A harm that no arm clearly lowers has no leader.</summary>
    public ILookup<ArmResults, Outcome> Leaders { get; }

    /// <summary>The first of the leaders, or else the other arm with the fewest infections.</summary>
    public ArmResults? Best { get; }

    /// <summary>All arms, or if there are more than colours, the first, the leaders and an even spread of the rest.</summary>
    public IReadOnlyList<ArmResults> Charted { get; }

    public Axis Dates => Axis.Dates(First.Start);

    public string? Attribution => First.Text("world.attribution");

    public static RunResults Of(ResultFiles files) => files.Shared(files => new RunResults(files));

    /// <summary>The outcomes that any arm has. Infections always count.</summary>
    public Outcome[] Present(IEnumerable<Outcome> outcomes) =>
        [.. outcomes.Where(outcome => outcome == Outcome.Infections || Arms.Any(arm => arm[outcome].Mean > 0))];

    /// <summary>A sentence's first word, after the name of the arm that it is about if there are several.</summary>
    public string Opening(string word, ArmResults? arm = null) =>
        Arms.Count == 1 ? word : $"In {Words.Quoted((arm ?? First).Name)}, {word.ToLowerInvariant()}";

    /// <summary>A series by day, in an arm's name and colour, on the axis <see cref="Dates"/>.</summary>
    public Series AsCurveOf(ArmResults arm, Series byDay) =>
        byDay with
        {
            Name = arm.Label,
            Color = arm.Color,
            ColorIndex = 0,
            X = [.. byDay.X.Select(day => day + arm.Start.DayNumber - First.Start.DayNumber)]
        };

    /// <summary>Why an arm's period for "dispersion" or "narrowcasting" misses its epidemic, or null if it does not.</summary>
    public static string? AdviceOn(string analysis, ArmResults arm, ResultFiles files) => PeriodAdvice.For(
        analysis, arm.PeriodOf(analysis), files.Read("reproduction").Where("arm", arm.Name).ByDay("cases", arm.Days));

    /// <summary>A chart for each charted arm that has one, to choose among.</summary>
    public IEnumerable<(string Option, Chart Chart)> ForEachCharted(Func<ArmResults, Chart?> chart) =>
        Charted.Select(arm => (arm.Label, Chart: chart(arm)!)).Where(choice => choice.Chart is not null);
}
