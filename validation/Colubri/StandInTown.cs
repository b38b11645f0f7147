using System.Text;
using Lazaret.Experiments;
using Lazaret.Formats.Results;
using Lazaret.Formats.Scenarios;
using Lazaret.Randomness;
using Lazaret.Workflows;

namespace Lazaret.Validation.Colubri;

/// <summary>How much is known of who is infectious.</summary>
internal enum Knowledge
{
    /// <summary>Everything, by the next midnight, as the paper assumes.</summary>
    Complete,

    /// <summary>Half of those with symptoms are tested, and wait two days for the result.</summary>
    Incomplete,
}

/// <summary>
/// A town in which each contact transmits by eq. 9, and the steps of the paper's chain in it. In the authors' files an infectious
/// person has 2.6 contacts a day early on, and over 98% are with somebody new, so here people meet at random.
/// </summary>
internal sealed class StandInTown
{
    private const string TownFile = "validation/Colubri/town.toml";
    private const double ContactsPerDay = 2.6;
    private const int ContactSeconds = 900;
    private const int RecordedDays = 21;
    private const int SecondsPerDay = 86_400;

    private static readonly DateOnly Start = new(2020, 3, 1);

    private readonly StudyContext context;

    // Holds the recording and the fits, which two studies use.
    private readonly StudyContext chain;
    private readonly ParameterSet set;
    private readonly string[] world;
    private readonly ScenarioDocument scenario;
    private readonly SetUpCache setUp = new();

    public StandInTown(StudyContext context, ParameterSet set)
    {
        this.context = context;
        this.set = set;
        chain = context.Of<ChainStudy>();
        (double a0, double a1, double b0, double b1) = set.Truth;
        world =
        [
            $"network.contacts='{Recording()}'",
            $"network.transmission_per_day={a0 * SecondsPerDay / ContactSeconds}",
            $"covariates[1].susceptibility={(a0 + a1) / a0}",
            $"disease.asymptomatic_infectiousness={b0}",
            $"disease.presymptomatic_infectiousness={b0}",
            $"disease.symptomatic_infectiousness={b0 + b1}",
            $"days={context.Size(100, 30)}",
        ];
        scenario = StudyContext.Load(TownFile, world);
    }

    public int People => context.Size(ParameterSet.People, 400);

    /// <summary>The times that the whole chain is run, each with its own epidemics.</summary>
    public int Repeats => context.Size(4, 1);

    /// <summary>The coefficients with which the authors scored.</summary>
    public string[] AuthorsModel =>
    [
        "risk.ilm.kernel='close-contact'",
        $"risk.ilm.susceptibility={{ base = {set.Scored.A0}, frail = {set.Scored.A1} }}",
        $"risk.ilm.transmissibility={{ base = {set.Scored.B0}, symptomatic = {set.Scored.B1} }}",
    ];

    /// <summary>Overrides that score with a fit's model.</summary>
    public static string[] ModelOf(Results fit) => [$"risk.ilm.preset='{fit.PathOf("model.toml")}'"];

    /// <summary>Overrides that test, collect symptoms and score in one of the forms.</summary>
    public static string[] Scoring(Knowledge knowledge, string form) =>
    [
        "risk.methods=['ilm']", "risk.score_on=[1]", "risk.symptom_report_share=1", $"risk.ilm.form='{form}'",
        $"risk.ilm.infectious_days_before={(knowledge == Knowledge.Complete ? 1 : 2)}",
        $"risk.ilm.infectious_days_after={(knowledge == Knowledge.Complete ? 0 : 21)}",
        .. Testing(knowledge),
    ];

    /// <summary><c>fit cases</c> on the first 20 days' positives and contacts. As in the paper, σ and γ are known.</summary>
    public Results FitCases(int repeat, Knowledge knowledge)
    {
        Results first = FirstWeeks(repeat, knowledge);
        string[] fix = ["sigma=0.169", "gamma=0.045", $"rho={(knowledge == Knowledge.Complete ? 1 : 0.35)}"];
        var request = new FitCasesRequest(first.PathOf("daily.csv"))
        {
            Reading = new CaseReading { Column = "new_positive" },
            From = $"{Start.AddDays(1):O}",
            Population = People,
            StepsPerDay = 4,
            Contacts = first.PathOf("contacts.csv"),
            Transmissibility = ["symptomatic"],
            Fix = fix,
            Starts = context.Size(4, 1),
            Particles = context.Size(500, 50),
            Iterations = context.Size(25, 1),
            Filters = context.Size(4, 2),
            NoProfiles = true,
            NoReport = true,
            Overwrite = true,
            Threads = context.Threads,
        };
        var key = new { data = KeyOf(first), fix, request.Starts, request.Particles, request.Iterations, request.Filters };
        return chain.Job("fit-cases", key, (folder, _) => FitCasesJob.Run(request with { Out = folder }));
    }

    /// <summary><c>fit contacts</c> on the outcomes of the same days' contacts.</summary>
    public Results FitContacts(int repeat)
    {
        Results first = FirstWeeks(repeat, Knowledge.Complete);
        var request = new FitContactsRequest(first.PathOf("contacts.csv"))
        {
            Transmissibility = ["symptomatic"],
            Kernel = Risk.Ilm.InfectionKernel.CloseContact,
            NoReport = true,
            Overwrite = true,
        };
        return chain.Job("fit-contacts", KeyOf(first), (folder, _) => FitContactsJob.Run(request with { Out = folder }));
    }

    /// <summary>One epidemic for each repeat, none of which a fit has seen. Those of one repeat share their randomness.</summary>
    public T[] Run<T>(string name, Func<int, IEnumerable<string>> setOf, Func<Simulation, int, T> keep) =>
    [
        .. Enumerable.Range(0, Repeats).Select(repeat =>
        {
            ScenarioDocument arm = scenario.WithOptions(setOf(repeat));
            var key = new { scenario = StudyContext.Fingerprint(arm), repeat };
            return context.Cached(name, key, () => keep(new Simulation(arm.BindChecked(), setUp), repeat));
        }),
    ];

    private static string[] Testing(Knowledge knowledge) => knowledge == Knowledge.Complete ? [] :
        ["testing.random_share_per_day=0", "testing.symptomatic=true", "testing.symptomatic_share=0.5", "testing.delay_hours=48"];

    private static object KeyOf(Results run) =>
        new { cases = StudyContext.Hash(run.PathOf("daily.csv")), contacts = StudyContext.Hash(run.PathOf("contacts.csv")) };

    private Results FirstWeeks(int repeat, Knowledge knowledge) => chain.Run(
        TownFile,
        1,
        [.. world, .. Testing(knowledge), $"days={context.Size(20, 8) + 1}", $"seed={100 + repeat}", "output.contacts=true"]);

    // Pairs meet at a random minute of the day, and at most once on it.
    private string Recording()
    {
        string folder = chain.Cache.Folder("recording", new { People, ContactsPerDay, RecordedDays }, _ => { });
        string path = Path.GetFullPath(Path.Combine(folder, "contacts.csv"));
        if (!File.Exists(path))
        {
            var text = new StringBuilder("start,end,a,b\n");
            RandomStream random = RandomKey.FromSeed(1).With("stand-in contacts").Stream();
            for (int day = 0; day < RecordedDays; day++)
            {
                HashSet<(int, int)> met = [];
                while (met.Count < People * ContactsPerDay / 2)
                {
                    int a = random.Below(People);
                    int b = random.Below(People);
                    int start = (day * SecondsPerDay) + (60 * random.Below((SecondsPerDay - ContactSeconds) / 60));
                    if (a < b && met.Add((a, b)))
                    {
                        text.Append($"{start},{start + ContactSeconds},{a},{b}\n");
                    }
                }
            }

            AtomicFile.WriteText(path, text.ToString());
        }

        return path;
    }
}
