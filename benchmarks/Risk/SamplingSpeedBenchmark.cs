using Lazaret.Risk;
using Lazaret.Tests.Risk.Sampling;
using Lazaret.Workflows;

namespace Lazaret.Benchmarks;

internal sealed class SamplingSpeedBenchmark : IBenchmark
{
    private const int MostInHouseholds = 100_000;

    public string Name => "risk-sampling";

    public string Description =>
        "[PEOPLE] 'lazaret risk' on three weeks of an outbreak among 1,000 people, against the method 'exposure'";

    public void Run(string[] arguments)
    {
        int people = arguments.Length > 0 ? int.Parse(arguments[0], null) : 1000;
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("lazaret-");
        try
        {
            var request = new RiskRequest
            {
                Contacts = [Path.Combine(scratch.FullName, "contacts.csv")],
                Observations = [Path.Combine(scratch.FullName, "tests.csv")],
                Out = Path.Combine(scratch.FullName, "results"),
                Overwrite = true,
                NoReport = true,
            };
            bool[] isInfectious = Write(people, scratch.FullName);
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            foreach (RiskMethod method in (RiskMethod[])[RiskMethod.Sampling, RiskMethod.Exposure])
            {
                JobResult result = null!;
                double wall = 0;
                double processor = Timing.ProcessorSeconds(
                    () => wall = Timing.Seconds(() => result = RiskJob.Run(request with { Method = method })));
                Console.WriteLine(
                    $"{method}: {wall:0.0} s on {Environment.ProcessorCount} cores, {processor:0.0} s of processor time, "
                    + $"peak {Timing.PeakMegabytes():0} MB");
                double expected = result["risk"].Numbers("risk").Sum();
                Console.WriteLine($"  expects {expected:0} infectious, of {isInfectious.Count(truth => truth)}");
                result.Warnings.Where(warning => warning.Code != Codes.RowsRepaired).ToList().ForEach(Console.WriteLine);
                if (method == RiskMethod.Sampling)
                {
                    Console.Write(File.ReadAllText(Path.Combine(request.Out, "estimates.csv")));
                }
            }
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    // The outbreak has a reproduction number of 1.5. A large population has one record a person and day, with a stranger,
    // which is the worst case for the cache.
    private static bool[] Write(int people, string folder)
    {
        Encounter[] contacts = people <= MostInHouseholds ? TrialContacts.Households(people).Contacts : Strangers(people);
        double rate = people <= MostInHouseholds
            ? IndependentOutbreak.RateFor(1.5, people, contacts, TrialContacts.Days)
            : IndependentOutbreak.RateFor(1.5, 2000, Strangers(2000), TrialContacts.Days);
        var outbreak = new IndependentOutbreak(people, contacts, TrialContacts.Days, rate, RiskTrial.UsualForwardShare, seed: 1);
        Console.WriteLine(
            $"{people:N0} people, {contacts.Length:N0} records, {outbreak.Infected:N0} infected at the rate {rate:G3}");
        File.WriteAllLines(Path.Combine(folder, "contacts.csv"), contacts
            .Select(contact => $"{(long)(contact.StartHours * 3600)},{(long)(contact.EndHours * 3600)},{contact.A},{contact.B}")
            .Prepend("start,end,a,b"));
        File.WriteAllLines(Path.Combine(folder, "tests.csv"), outbreak.Swabs
            .Select(swab => $"{swab.Person},{(long)(swab.Hours * 3600)},test,{(swab.Positive ? "positive" : "negative")}")
            .Prepend("person,time,kind,result"));
        return outbreak.IsInfectious;
    }

    private static Encounter[] Strangers(int people)
    {
        var random = new Random(1);
        var contacts = new Encounter[people * TrialContacts.Days];
        for (int i = 0; i < contacts.Length; i++)
        {
            double start = (24 * (i / people)) + (23.0 * (i % people) / people);
            int a = random.Next(people);
            contacts[i] =
                new Encounter(a, (a + 1 + random.Next(people - 1)) % people, start, start + 0.01 + (random.NextDouble() / 4));
        }

        return contacts;
    }
}
