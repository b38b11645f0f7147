using System.Diagnostics;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using Lazaret.Randomness;
using Lazaret.Workflows;

namespace Lazaret.Benchmarks;

/// <summary>A bounded load on a <c>lazaret serve</c> that it starts itself, on loopback, and ends.</summary>
internal sealed class ServiceBenchmark : IBenchmark
{
    private const int Days = 14, ContactsPerPersonDay = 5, BatchRows = 10_000, Senders = 2;
    private const int Phones = 400, QueriesPerSecond = 200, IdleSeconds = 10;
    private const long FirstSecond = 1_583_020_800;

    public string Name => "service";

    public string Description => "[PEOPLE [csv|json [EMPTY_POSTGRESQL_URL]]] 'lazaret serve' under load, against only reading";

    public void Run(string[] arguments)
    {
        int[] sizes = arguments.Length > 0 ? [int.Parse(arguments[0], null)] : [10_000, 100_000];
        foreach (int people in sizes)
        {
            DirectoryInfo scratch = Directory.CreateTempSubdirectory("lazaret-");
            string token = Guid.NewGuid().ToString("N");
            using Process service = Start(scratch.FullName, arguments.ElementAtOrDefault(2), token);
            try
            {
                string address = service.StandardOutput.ReadLine() ?? throw new IOException("The service did not start.");
                using var client = new HttpClient
                {
                    BaseAddress = new Uri(address),
                    Timeout = TimeSpan.FromMinutes(30),
                    DefaultRequestHeaders = { Authorization = new("Bearer", token) },
                };
                new Load(client, service, people, asJson: arguments.ElementAtOrDefault(1) == "json").RunAsync().Wait();
                Console.WriteLine($"  folder {scratch.GetFiles().Sum(file => file.Length) / 1e6:0} MB");
            }
            finally
            {
                service.Kill();
                service.WaitForExit();
                scratch.Delete(recursive: true);
            }
        }
    }

    private static Process Start(string folder, string? database, string token)
    {
        var own = new DirectoryInfo(AppContext.BaseDirectory);
        string program = Path.Combine(own.FullName, "..", "..", "Lazaret.Cli", own.Name, "Lazaret.Cli.dll");
        string[] store = database is null ? ["--data", folder] : ["--database", database];
        return File.Exists(program)
            ? Process.Start(new ProcessStartInfo("dotnet", [program, "serve", "--port", "0", "--score-minutes", "0", .. store])
            {
                RedirectStandardOutput = true,
                Environment = { ["LAZARET_TOKEN"] = token },
            })!
            : throw new FileNotFoundException("First run 'dotnet build src/Lazaret.Cli'.");
    }

    private sealed class Load(HttpClient client, Process service, int people, bool asJson)
    {
        private readonly List<(string Person, string Token)> phones = [];

        private int BatchesPerDay => Math.Max(1, people * ContactsPerPersonDay / BatchRows);

        public async Task RunAsync()
        {
            Console.WriteLine(
                $"{people:N0} people, {Days * BatchesPerDay * BatchRows:N0} contacts as {(asJson ? "JSON" : "CSV")}");
            await PrepareAsync();

            long rows = (Days - 1L) * BatchesPerDay * BatchRows;
            (double seconds, double processor) = await WithQueriesAsync("while storing", () => SendAsync(1, Days));
            Input sample = Input.FromText("batch", Batch(0, json: false));
            double reading = Timing.MedianProcessorSeconds(21, () => RiskRecords.Contacts(sample, new(), BatchRows)) / BatchRows;
            Console.WriteLine(
                $"  stored {rows / seconds:N0} contacts a second; {processor / rows * 1e6:0.0} µs of processor each, "
                + $"{processor / rows / reading:0} times reading alone");

            (seconds, processor) = await WithQueriesAsync("while scoring", () => PostAsync("scorings", "{}"));
            Console.WriteLine($"  scored in {seconds:0.0} s; {processor:0.0} s of processor");
            await WithQueriesAsync("at rest", () => Task.Delay(TimeSpan.FromSeconds(IdleSeconds)));
            (seconds, _) = await WithQueriesAsync("while erasing", async () =>
                (await client.DeleteAsync($"/v1/people/person-{people - 1}")).EnsureSuccessStatusCode());
            service.Refresh();
            Console.WriteLine($"  erased one person in {seconds:0.00} s; peak {service.PeakWorkingSet64 / 1e6:0} MB");
        }

        // Everyone is listed and scored on the first day, so that there are scores to ask for while the others arrive.
        private async Task PrepareAsync()
        {
            IEnumerable<string> ages = Enumerable.Range(0, people).Select(i => $"person-{i},{i % 90}\n");
            await PostAsync("people", string.Concat(ages.Prepend("person,age\n")));
            IEnumerable<string> tests = Enumerable.Range(0, people / 10).Select(i =>
                $"person-{i * 10},{FirstSecond + (i % Days * 86_400) + 43_200},test,{(i % 19 == 0 ? "positive" : "negative")}\n");
            await PostAsync("observations", string.Concat(tests.Prepend("person,time,kind,result\n")));
            await SendAsync(0, 1);
            await PostAsync("scorings", """{"as_of": "2020-03-01"}""");
            foreach (string person in Enumerable.Range(0, Phones).Select(i => $"person-{(long)i * people / Phones}"))
            {
                JsonNode issued = await PostAsync("tokens", $$"""{"role": "person", "person": "{{person}}"}""");
                phones.Add((person, (string)issued["token"]!));
            }
        }

        private Task SendAsync(int fromDay, int toDay) => Parallel.ForAsync(
            fromDay * BatchesPerDay,
            toDay * BatchesPerDay,
            new ParallelOptions { MaxDegreeOfParallelism = Senders },
            async (number, _) => await PostAsync("contacts", Batch(number, asJson)));

        // A batch covers its share of the day, in no order, as a gateway of badges would send it.
        private string Batch(int number, bool json)
        {
            var text = new StringBuilder(json ? "[" : "start,end,a,b\n");
            RandomKey key = RandomKey.FromSeed(number);
            for (int row = 0; row < BatchRows; row++)
            {
                double Draw(int which) => key.With(row).With(which).Uniform;
                long start = FirstSecond + (long)((number + Draw(0)) * 85_000 / BatchesPerDay);
                long end = start + 60 + (long)(Draw(1) * 1200);
                int a = (int)(Draw(2) * people);
                int b = (a + 1 + (int)(Draw(3) * 50)) % people;
                _ = json
                    ? text.Append(null, $$"""{"start":{{start}},"end":{{end}},"a":"person-{{a}}","b":"person-{{b}}"},""")
                    : text.Append(null, $"{start},{end},person-{a},person-{b}\n");
            }

            return json ? text.ToString(0, text.Length - 1) + "]" : text.ToString();
        }

        private async Task<JsonNode> PostAsync(string what, string body)
        {
            using var content = new StringContent(body, null, body[0] is '[' or '{' ? "application/json" : "text/csv");
            using HttpResponseMessage answer = await client.PostAsync($"/v1/{what}", content);
            return (await answer.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>())!;
        }

        // Queries leave on time whether or not earlier ones are answered, so that a stall counts for all whom it holds up.
        private async Task<(double Seconds, double Processor)> WithQueriesAsync(string when, Func<Task> work)
        {
            service.Refresh();
            TimeSpan before = service.TotalProcessorTime;
            var clock = Stopwatch.StartNew();
            Task working = Task.Run(work);
            List<Task<double>> queries = [];
            using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1.0 / QueriesPerSecond));
            do
            {
                queries.Add(QueryAsync(phones[queries.Count % Phones]));
            }
            while (await timer.WaitForNextTickAsync() && !working.IsCompleted);

            await working;
            double seconds = clock.Elapsed.TotalSeconds;
            double[] times = [.. (await Task.WhenAll(queries)).Order()];
            Console.WriteLine(
                $"  {times.Length:N0} queries {when}: half within {times[times.Length / 2]:0.0} ms, "
                + $"99% within {times[(int)(0.99 * times.Length)]:0.0} ms");
            service.Refresh();
            return (seconds, (service.TotalProcessorTime - before).TotalSeconds);
        }

        private async Task<double> QueryAsync((string Person, string Token) phone)
        {
            long start = Stopwatch.GetTimestamp();
            using var request = new HttpRequestMessage(HttpMethod.Get, $"/v1/people/{phone.Person}/risk");
            request.Headers.Authorization = new("Bearer", phone.Token);
            using HttpResponseMessage answer = await client.SendAsync(request);
            answer.EnsureSuccessStatusCode();
            return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }
    }
}
