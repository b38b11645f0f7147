using Lazaret.Analysis.Scoring;
using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.NetworkWorld;
using Lazaret.Policies;
using Lazaret.Risk.Ensemble;
using Lazaret.Settings;

namespace Lazaret.Risk;

/// <summary>
/// Each midnight, feeds the day's evidence to the estimators, scores them against the truth, and acts on their risks.
/// </summary>
internal sealed class RiskWatch : Intervention
{
    private const double Leak = 1e-5;

    private readonly Epidemic epidemic;
    private readonly RiskSettings settings;
    private readonly EvidenceFeed feed;
    private readonly UserBase users;
    private readonly RiskMethod[] scored;
    private readonly HashSet<int> scoreDays;
    private readonly Period period;
    private readonly Scoreboard board;
    private readonly OrderedDictionary<RiskMethod, IRiskEstimator> estimators = [];
    private RiskResponse? response;
    private float[] risk = [];

    public RiskWatch(Epidemic epidemic, RiskSettings settings, EvidenceFeed feed)
    {
        this.epidemic = epidemic;
        this.settings = settings;
        this.feed = feed;
        users = epidemic.World.Users;
        Scenario scenario = epidemic.Scenario;
        SettingsCheck.Require(
            users.Count > 0, "users.share", "Nobody is a user, so there is nobody to score. Raise it, or remove [risk].");
        scored = settings.Methods.Count > 0 ? [.. settings.Methods] : [.. Acting.DefaultIfEmpty(RiskMethod.MessagePassing)];
        scoreDays = [.. settings.ScoreDays(scenario)];
        period = Period.Of(settings.From, settings.To, scenario);
        board = new Scoreboard(settings.Threshold);
        if (scored.Union(Acting).Contains(RiskMethod.EnsembleKalman))
        {
            EnsembleKalmanEstimator.RequireRoom(users.Count, settings.Ensemble);
        }

        if (scored.Union(Acting).Contains(RiskMethod.Ilm))
        {
            // It names covariates, and a wrong name should show before anything runs.
            Factory().Create(RiskMethod.Ilm);
        }
    }

    private IEnumerable<RiskMethod> Acting => new[] { settings.IsolateBy, settings.TestBy }.OfType<RiskMethod>().Distinct();

    /// <summary>Builds estimators that know the scenario's disease, test and seeds, and nothing of this rollout.</summary>
    public Estimators Factory()
    {
        Scenario scenario = epidemic.Scenario;
        IWorld world = epidemic.World;
        SeedSettings seeds = scenario.Seeds;
        TestingSettings? tests = scenario.Testing;
        double seeded = seeds.InfectiousAmong(world.People.Count) + seeds.Exposed;
        Assumptions course = world.Courses is SeihrdCourses paper
            ? Assumptions.Of(paper)
            : Assumptions.Of(world.Disease, world.People.AgeGroups);
        Assumptions disease = course with
        {
            PatientInfectiousness = world.PatientInfectiousness,
            TestsDetectExposed = tests?.DetectsExposed ?? world.TestsDetectExposed,
            ImmunityDays = epidemic.Pathogen.ImmunityDuration?.MeanDays ?? double.PositiveInfinity,
            ImmuneShare = Math.Min(0.999, (double)epidemic.Hosts.Immune / world.People.Count),
            Prevalence = Math.Clamp(seeded / world.People.Count, Leak, 0.5),
            LatentAtStart = seeds.Exposed / Math.Max(1, seeded),

            // Silence says nothing if some of the ill are not offered a test, or wait for one.
            ReportedShare = tests is { Symptomatic: true, From: null, To: null, MinAge: null, MaxAge: null, CapacityPerDay: null }
                && tests.Who is null
                ? tests.SymptomaticShare
                : 0,
            ReportDays = tests is null
                ? 0
                : (int)Math.Ceiling((tests.DelayHours + (tests.EveryHours is 24 ? 0 : tests.EveryHours)) / 24),
            BackgroundPerDay = Leak + (seeds.ImportsPer100KPerWeek / 7e5),
        };
        return new Estimators(feed.Roster(), settings, disease, epidemic.Key.With("estimators"))
        {
            TraceMinutes = world.TraceMinutes,
        };
    }

    public IEnumerable<IRiskEstimator> Estimators => estimators.Values;

    public override void OnStart()
    {
        Estimators factory = Factory();
        foreach (RiskMethod method in scored.Union(Acting))
        {
            estimators[method] = factory.Create(method);
        }

        risk = new float[users.Count];
        response = new RiskResponse(epidemic, settings);
    }

    public override void AfterMidnightTests(int day)
    {
        bool scoresRemain = scoreDays.Any(later => later >= day);
        RiskMethod[] needed = [.. (scoresRemain ? scored : []).Union(day <= period.Last ? Acting : [])];
        if (day > 0 && needed.Length > 0)
        {
            DailyEvidence evidence = feed.Close(day - 1);
            response!.Note(evidence.Observations);
            Array.ForEach(needed, method => Use(method, evidence, day));
        }

        response!.StartIsolations(day);
    }

    public override void Report(RolloutReport report)
    {
        report.Tables.AddRange(board.Tables());
        if (settings.IsolateBy is not null)
        {
            report.Tables.Add(response!.Spells.Table(epidemic.Scenario.Days));
        }

        int infected = 0, dead = 0;
        foreach (ref readonly Case infection in epidemic.Cases)
        {
            bool isUser = users.UserOf(infection.Person) >= 0;
            infected += isUser ? 1 : 0;
            dead += isUser && infection.Course.Dies && infection.Course.End < epidemic.Now ? 1 : 0;
        }

        report.Metrics["users"] = users.Count;
        report.Metrics["users_infected"] = infected;
        report.Metrics["users_dead"] = dead;
        if (settings.IsolationOnlyProtects)
        {
            report.Metrics["protected_person_days"] = epidemic.Protection.ShelteredHours / Clock.HoursPerDay;
        }
    }

    private void Use(RiskMethod method, DailyEvidence evidence, int day)
    {
        estimators[method].Advance(evidence);
        bool scores = scoreDays.Contains(day) && scored.Contains(method), acts = period.Contains(day) && Acting.Contains(method);
        if (scores || acts)
        {
            estimators[method].Score(risk);
        }

        if (scores)
        {
            bool IsInfectious(int user) => epidemic.StateOf(users[user]).IsInfectious();
            bool[] infectious = [.. Enumerable.Range(0, users.Count).Select(IsInfectious)];
            board.Add(day, SettingKeys.NameOf(method), risk, infectious);
            foreach (LearntParameter belief in (estimators[method] as EnsembleKalmanEstimator)?.Learnt() ?? [])
            {
                board.Add(day, belief);
            }
        }

        if (acts && method == settings.IsolateBy)
        {
            response!.Flag(risk, day);
        }

        if (acts && method == settings.TestBy)
        {
            response!.AimTests(risk, day);
        }
    }
}
