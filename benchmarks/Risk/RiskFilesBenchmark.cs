using System.Text.Unicode;
using Lazaret.Formats.Recordings;
using Lazaret.Formats.Results;
using Lazaret.Formats.Risk;
using Lazaret.Randomness;
using Lazaret.Risk;
using Lazaret.Risk.Ilm;
using Lazaret.Risk.Records;

namespace Lazaret.Benchmarks;

internal sealed class RiskFilesBenchmark : IBenchmark
{
    private const int Days = 14;

    public string Name => "risk-files";

    public string Description =>
        "[PEOPLE [RECORDS]] 'lazaret risk' on a million people with five records each on 14 days, against only reading them";

    public void Run(string[] arguments)
    {
        int people = arguments.Length > 0 ? int.Parse(arguments[0], null) : 1_000_000;
        int recordsPerPerson = arguments.Length > 1 ? int.Parse(arguments[1], null) : 5;
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("lazaret-");
        string contacts = Path.Combine(scratch.FullName, "contacts.csv");
        string tests = Path.Combine(scratch.FullName, "tests.csv");
        try
        {
            var plan = new AssessmentPlan(RiskMethod.MessagePassing, new Scenario());
            var memory = RiskMemory.Here(plan, Console.WriteLine);
            Write(contacts, tests, people, recordsPerPerson);
            memory.Expect([contacts]);
            var oneThread = new ParallelOptions { MaxDegreeOfParallelism = 1 };
            var reader = new EvidenceReader(null, null, new ContactOptions(), memory, _ => { });
            (RecordedEvidence Evidence, Roster Roster) read = default;
            double reading = Timing.ProcessorSeconds(() => reader.ReadContacts(contacts, default))
                + Timing.ProcessorSeconds(() => reader.ReadObservations(tests, new SymptomModel()));
            double joining = Timing.ProcessorSeconds(() => read = reader.Finish(contacts, oneThread));
            Assessment assessment = null!;
            void Score() => assessment = new Assessment(read.Evidence!, read.Roster!, plan, oneThread);
            double scoring = Timing.ProcessorSeconds(Score);
            double writing = Timing.ProcessorSeconds(() =>
            {
                using var folder =
                    ResultFolder.Create(Path.Combine(scratch.FullName, "results"), RiskResults.Kind, overwrite: false);
                folder.AddInputs(contacts, tests);
                RiskResults.Write(folder, assessment, new Reasons(assessment).OfHighest(100));
                folder.Commit();
            });
            double total = reading + joining + scoring + writing;
            Console.WriteLine(
                $"reading {reading:0.0} s, joining {joining:0.0} s, scoring {scoring:0.0} s, results {writing:0.0} s");
            Console.WriteLine(
                $"total {total:0.0} s, {total / reading:0.0} times the reading; peak {Timing.PeakMegabytes():0} MB, "
                    + $"estimated {plan.EstimateBytes(plan.SizeOf(read.Evidence!)) / 1e6:0} MB");
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    // Strangers meet at random, which is the worst case for the cache. One in a hundred is tested each day.
    private static void Write(string contacts, string tests, int people, int recordsPerPerson)
    {
        RandomStream random = RandomKey.FromSeed(1).Stream();
        using var file = new FileStream(contacts, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 20);
        using var results = new StreamWriter(tests);
        file.Write("start,end,a,b\n"u8);
        results.WriteLine("person,time,kind,result");
        Span<byte> line = stackalloc byte[64];
        for (int day = 0; day < Days; day++)
        {
            for (long record = 0, records = (long)recordsPerPerson * people; record < records; record++)
            {
                long start = (day * 86_400) + (84_000 * record / records);
                Utf8.TryWrite(
                    line, $"{start},{start + 20 + random.Below(900)},{random.Below(people)},{random.Below(people)}\n",
                    out int length);
                file.Write(line[..length]);
            }

            for (int test = 0; test < people / 100; test++)
            {
                results.WriteLine(
                    $"{random.Below(people)},{(day * 86_400) + 50_000},test,{(random.Chance(0.02) ? "positive" : "negative")}");
            }
        }
    }
}
