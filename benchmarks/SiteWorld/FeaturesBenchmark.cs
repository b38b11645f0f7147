using Lazaret.Experiments;

namespace Lazaret.Benchmarks;

internal sealed class FeaturesBenchmark : IBenchmark
{
    public string Name => "features";

    public string Description =>
        "A year of Bern with variants, waning, vaccines, seasons, rhythms and bed limits, beside one without.";

    public void Run(string[] arguments)
    {
        var cache = new SetUpCache();
        Scenario plain = Bern.Load("bern-baseline") with { Days = 365 };
        Scenario everything = plain with
        {
            Disease = new()
            {
                IntensiveCare = 0.2,
                InfectiousnessByDay = [1.5, 2, 1.5, 1, 0.5],
                InfectiousnessDispersion = 1,
                TestSensitivityByDay = [0, 0.3, 0.8, 1],
            },
            Season = new() { Amplitude = 0.2 },
            Immunity = new() { Prior = 0.1, Duration = new() { MeanDays = 300, SdDays = 150 }, AgainstSevere = 0.8 },
            Variants = [new()
            {
                Name = "second",
                From = 180,
                Exposed = 20,
                Transmissibility = 1.4,
                CrossImmunity = 0.6,
                VaccineEscape = 0.3,
            }],
            Hospital = new() { Beds = 400, IntensiveCareBeds = 40 },
            Vaccination = [new()
            {
                From = 30,
                DosesPerDay = 1000,
                Uptake = 0.8,
                HalfLifeDays = 300,
                Doses = [new() { AgainstInfection = 0.5 }, new() { AgainstInfection = 0.9 }],
            }],
            Mobility = plain.Mobility with
            {
                SiteTypes = new Dictionary<string, Mobility.SiteRoutine>
                {
                    ["education"] =
                        new() { Opens = 8, Closes = 16, Weekdays = [1, 1, 1, 1, 1, 0, 0], GroupSize = 25, BetweenGroups = 0.2 },
                    ["work"] = new() { Opens = 7, Closes = 19, Weekdays = [1, 1, 1, 1, 1, 0.3, 0.1] },
                    ["social"] = new() { Opens = 11, Closes = 1 },
                },
            },
        };
        foreach ((string name, Scenario scenario) in new[] { ("Without", plain), ("With all", everything) })
        {
            (double seconds, double infected) = Bern.Time(new Simulation(scenario, cache), 1, batches: 3);
            Console.WriteLine(
                $"{name,-9} {seconds,6:0.00} s a rollout, {infected:N0} infections, {seconds / infected * 1e6:0.0} µs each");
        }
    }
}
