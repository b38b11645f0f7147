using Lazaret.Epidemics;
using Lazaret.Mobility;
using Lazaret.Randomness;
using Lazaret.Regions;
using Lazaret.SiteWorld;

namespace Lazaret.Tests.SiteWorld;

/// <summary>Follows the worked example of docs/site-model.md step by step, and holds the page and the sampler to it.</summary>
public sealed class WorkedExampleTests
{
    private const int Regulars = 100;
    private const double Arrive = 10, Leave = 12, SiteRate = 0.0337;

    private static readonly string Page = File.ReadAllText(Path.Combine(Needs.Checkout, "docs", "site-model.md"));
    private static readonly ExposureKernel Kernel = ExposureKernel.For(Preset.Lorch2021, new());
    private static readonly double End = Leave + Kernel.LingerHours;
    private static readonly double Rate = SiteRate * Kernel.Plateau;

    // Chosen so that its few candidates show every fate.
    private static readonly RandomKey Key = RandomKey.FromSeed(8676);

    private readonly HabitDraws draws = OneSite();

    [Fact]
    public void The_page_has_the_rate_and_the_count()
    {
        double mean = Rate * Regulars * (End - Arrive);
        int count = PoissonTables.DrawAtLeast(mean, Key, out double drawnMean);

        Assert.Contains($"{SiteRate} × {Kernel.Plateau:0.000} = {Rate:0.00000}", Page);
        Assert.Contains($"{Rate:0.00000} × {Regulars} × {End - Arrive:0.0000} = {mean:0.00}", Page);
        Assert.Contains($"up to {drawnMean}", Page);
        Assert.Contains($"until {Arrive + (drawnMean / (Rate * Regulars)):0.00}", Page);
        Assert.Contains($"The draw is {count}.", Page);
    }

    [Fact]
    public void The_page_has_each_candidate_and_its_fate()
    {
        IEnumerable<string> rows = Candidates().OrderBy(candidate => candidate.Time).Select(RowOf);

        Assert.Contains($"|---|\n{string.Join('\n', rows)}\n\n", Page);
        Assert.Contains($"= {Hash32.Share(draws.BoundOf(0, 0, 0).HighestLater):0.000} proposes nothing", Page);
    }

    [Fact]
    public void The_hash_gives_the_length_of_the_stay()
    {
        double share = Hash32.Share(draws.HashOf(day: 0).Of(50));
        double point = -Math.Log(1 - share);
        double hours = 2 * Math.Log(0.5 / point);

        Visit visit = Assert.Single(ProposalsOf(habit: 50));

        Assert.Equal(hours, visit.Leave - visit.Arrive, 1e-8);
        Assert.Contains($"−ln(1 − {share:0.000}) = {point:0.000}", Page);
        Assert.Contains($"2 ln(0.5 / {point:0.000}) = {hours:0.00} hours", Page);
    }

    [Fact]
    public void The_sampler_finds_the_same_exposures()
    {
        var visits = new GeneratedVisits(draws, new Workspace());
        var exposures = new StructList<CandidateExposure>();
        CandidateExposure[] expected =
        [
            .. from candidate in Candidates()
               from visit in ProposalsOf(candidate.Habit)
               where candidate.Time < End && Covers(visit, candidate.Time)
               select new CandidateExposure(candidate.Time, 0, visit, candidate.Key),
        ];

        visits.DrawExposures(new Visit(0, 0, 0, Arrive, Leave), 0, Reach.WholeSite, Arrive, End, Rate, Key, exposures);
        visits.FlushExposures(exposures, skipInfected: null);

        Assert.Equal(2, expected.Length);
        Assert.Equal(expected, exposures.Items.ToArray());
        Assert.All(expected, exposure => Assert.True(visits.TakesPlace(exposure.Target)));
    }

    private static HabitDraws OneSite()
    {
        Region region = Towns.OneSite(Regulars, visitsPerWeek: 3.5, meanMinutes: 120);
        Population people = PopulationSynthesis.PeopleOf(region, Regulars, Key);
        var habits = new Habits(region, typeOfSite: [0], people, gravityExponent: 2, Key, new ParallelOptions());
        habits.Choose();
        var timetable = new Timetable(region, habits, new MobilitySettings(), start: default);
        return new HabitDraws(habits, timetable, typeOfSite: [0], Key.With("visits"));
    }

    private static IEnumerable<Candidate> Candidates()
    {
        double perHour = Rate * Regulars;
        int count = PoissonTables.DrawAtLeast(perHour * (End - Arrive), Key, out double drawnMean);
        var series = new RandomRegulars(new Hash32(Key), firstHabit: 0, Regulars);
        for (uint number = 0; number < count; number++)
        {
            uint bits = series.CandidateAt(number);
            double time = Arrive + (drawnMean / perHour * Hash32.Share(Hash32.Next(bits)));
            yield return new Candidate((int)series.HabitOf(bits), time, Key.With(bits));
        }
    }

    private static bool Covers(Visit visit, double time) => visit.Arrive <= time && time < visit.Leave;

    private static string FateOf(Candidate candidate, List<Visit> proposals)
    {
        if (candidate.Time >= End)
        {
            return "Past the end";
        }

        if (!proposals.Exists(visit => Covers(visit, candidate.Time)))
        {
            return proposals.Count == 0 ? "Ruled out by the hash" : "Absent";
        }

        double draw = candidate.Key.With(0).Uniform;
        double share = Kernel.ShareOfPlateau(candidate.Time, Arrive, Leave);
        return draw < share
            ? $"**Queued**: draw {draw:0.00} < share {share:0.00}"
            : $"Thinned: draw {draw:0.00} > share {share:0.00}";
    }

    private List<Visit> ProposalsOf(int habit)
    {
        int person = draws.Habits.PersonOf(habit);
        List<Visit> visits = [];
        for (Proposals proposals = draws.ProposalsOf(habit, day: 0, person, site: 0); proposals.MoveNext();)
        {
            visits.Add(proposals.ToVisit(habit, day: 0, person, site: 0, proposals.Leave));
        }

        return visits;
    }

    private string RowOf(Candidate candidate)
    {
        double hash = Hash32.Share(draws.HashOf(day: 0).Of((uint)candidate.Habit));
        List<Visit> proposals = ProposalsOf(candidate.Habit);
        string times = string.Join(", ", proposals.Select(visit => $"{visit.Arrive:0.00} to {visit.Leave:0.00}"));
        return $"| {candidate.Time:0.00} | {candidate.Habit} | {hash:0.000} | {times} | {FateOf(candidate, proposals)} |";
    }

    private sealed record Candidate(int Habit, double Time, RandomKey Key);
}
