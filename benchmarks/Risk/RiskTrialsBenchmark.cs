using Lazaret.Diseases;
using Lazaret.Risk;
using Lazaret.Tests.Risk.Sampling;

namespace Lazaret.Benchmarks;

internal sealed class RiskTrialsBenchmark : IBenchmark
{
    private const int Outbreaks = 20;

    private static readonly RiskScorer Sampling = new();

    public string Name => "risk-trials";

    public string Description =>
        "[hard|small] risk scores in outbreaks of an independent simulator, on real contacts and in households";

    public void Run(string[] arguments)
    {
        Console.WriteLine("Area under the ROC curve, and mean risk over prevalence, among people who never tested positive");
        if (arguments is ["small"])
        {
            RunSmallOutbreaks();
            return;
        }

        Console.WriteLine("contacts | R | rate | outbreaks | infected | sampling | exposure | gain | message-passing");
        TrialContacts homes = TrialContacts.Households(300);
        if (arguments is ["hard"])
        {
            RunHardCases(homes);
            return;
        }

        TrialContacts[] networks =
        [
            Read("Hospital ward", "hospital_lyon_contacts.dat.gz", firstHour: 13),
            Read("High school 2011", "highschool_2011.csv.gz"),
            Read("High school 2012", "highschool_2012.csv.gz"),
            Read("Office 2015", "workplace_InVS15_tij.dat.gz"),
            homes,
            Read("Primary school", "primaryschool.csv.gz"),
        ];
        foreach (TrialContacts contacts in networks)
        {
            foreach (double reproduction in (double[])[1, 2, 4])
            {
                double rate = IndependentOutbreak.RateFor(reproduction, contacts.People, contacts.Contacts, TrialContacts.Days);
                var trial = new RiskTrial(contacts, rate, Outbreaks);
                Print($"{contacts.Name} ({contacts.People}) | {reproduction} | {rate:G3}", trial, Sampling);
            }
        }
    }

    private static TrialContacts Read(string name, string file, double firstHour = 0) =>
        TrialContacts.Read(name, Timing.Shared($"data/contacts/{file}"), firstHour);

    private static void RunHardCases(TrialContacts homes)
    {
        double RateFor(double reproduction) =>
            IndependentOutbreak.RateFor(reproduction, homes.People, homes.Contacts, TrialContacts.Days);
        void Case(string name, double rate, RiskScorer scorer, double forwardShare = RiskTrial.UsualForwardShare) =>
            Print($"{name} | | {rate:G3}", new RiskTrial(homes, rate, Outbreaks, forwardShare), scorer);

        // The durations that sampling assumes by default, with cases who are all alike.
        var equal = new Disease
        {
            Latent = new Duration { Distribution = Distribution.Gamma, MeanDays = 3, SdDays = 1.7 },
            Presymptomatic = new Duration { Distribution = Distribution.Fixed, MeanDays = 0 },
            Symptomatic = new Duration { Distribution = Distribution.Gamma, MeanDays = 7, SdDays = 3.5 },
            AsymptomaticShare = 0,
            InfectiousnessDispersion = 1000,
        };
        Case("A high rate", 12, Sampling);
        Case("A high rate, equal infectiousness assumed", 12, Sampling with { Disease = equal });
        Case("A very high rate", 120, Sampling);
        Case("Nobody comes forward, R = 2", RateFor(2), Sampling, forwardShare: 0);
        Case("Almost nothing spreads, R = 0.1", RateFor(0.1), Sampling);
        var deaf = new RiskSettings { Sampling = new() { ComeForwardShare = 0 } };
        Case("Silence ignored, R = 2", RateFor(2), Sampling with { Settings = deaf });
    }

    /// <summary>Where the mean risk is furthest off: more outbreaks, and the simulator's truths told one after another.</summary>
    private static void RunSmallOutbreaks()
    {
        const int Many = 100;
        TrialContacts school = Read("High school 2011", "highschool_2011.csv.gz");
        double rate = IndependentOutbreak.RateFor(1, school.People, school.Contacts, TrialContacts.Days);
        var trial = new RiskTrial(school, rate, Many);
        Console.WriteLine($"{school.Name}, R = 1: {trial.Outbreaks} outbreaks with {trial.ToFind} people to find; "
            + $"the usual trial has {new RiskTrial(school, rate, Outbreaks).ToFind}");

        // Gamma distributions with the means and spreads of the simulator's own.
        var durations = new Disease
        {
            Latent = new Duration { Distribution = Distribution.Gamma, MeanDays = 3.3, SdDays = 1.55 },
            Presymptomatic = new Duration { Distribution = Distribution.Fixed, MeanDays = 0 },
            Symptomatic = new Duration { Distribution = Distribution.Gamma, MeanDays = 6.3, SdDays = 2.1 },
            AsymptomaticShare = 0,
            Hospitalization = 0,
            Fatality = 0,
        };
        RiskScorer knowsDurations = Sampling with { Disease = durations };
        RiskScorer knowsRates = knowsDurations with
        {
            TransmissionPerDay = rate,
            Settings = new() { BackgroundPerDay = IndependentOutbreak.ImportsPerDay },
        };
        Console.WriteLine($"Told nothing | {Cell(trial.Score(Sampling))}");
        Console.WriteLine($"The tests' errors | {Cell(trial.Score(Sampling, knowsTests: true))}");
        Console.WriteLine($"And the durations | {Cell(trial.Score(knowsDurations, knowsTests: true))}");
        Console.WriteLine($"And the rate and background | {Cell(trial.Score(knowsRates, knowsTests: true))}");
        Console.WriteLine($"exposure | {Cell(trial.Score(new RiskScorer { Method = RiskMethod.Exposure }))}");
    }

    private static string Cell(TrialScore score) => $"{score.Area:0.000}, {score.RiskOverPrevalence:0.00}";

    private static void Print(string label, RiskTrial trial, RiskScorer sampling)
    {
        TrialScore sampled = trial.Score(sampling);
        TrialScore exposure = trial.Score(new RiskScorer { Method = RiskMethod.Exposure });
        TrialScore passed = trial.Score(new RiskScorer { Method = RiskMethod.MessagePassing });
        Console.WriteLine(
            $"{label} | {trial.Outbreaks} | {trial.AttackRate:0%} | {Cell(sampled)} | {Cell(exposure)} | "
            + $"{sampled.Area - exposure.Area:+0.000;-0.000} ± {sampled.ErrorAgainst(exposure):0.000} | {Cell(passed)}");
    }
}
