using System.Globalization;
using Lazaret.Formats.Recordings;

namespace Lazaret.Benchmarks;

internal sealed class RecordedVisitsBenchmark : IBenchmark
{
    private const int People = 100_000, Sites = 2000, VisitsEach = 100;

    public string Name => "load-visits";

    public string Description =>
        "Loads ten million visits, beside splitting and parsing their lines. Add 'timestamps' for dated times.";

    public void Run(string[] arguments)
    {
        bool isDated = arguments.Contains("timestamps");
        string path = Path.GetTempFileName();
        try
        {
            Write(path, isDated);
            int visits = 0;
            double load = Timing.Seconds(() => visits = VisitFile.Read(path).Visits.Length);
            Console.WriteLine(
                $"{visits:N0} visits ({new FileInfo(path).Length / 1e6:0} MB): {load:0.0} s, {Timing.PeakMegabytes():0} MB");

            // A tenth of the lines is enough to time the plain way.
            double baseline = 10 * Timing.Seconds(() => SplitAndParse(path, visits / 10, isDated));
            Console.WriteLine($"Splitting and parsing alone: {baseline:0.0} s, {baseline / load:0.0} times as long");
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>In order of time, as a logger writes them, so that loading must sort them by person.</summary>
    private static void Write(string path, bool isDated)
    {
        var random = new Random(1);
        var start = new DateTime(2020, 3, 1);
        using var file = new StreamWriter(path);
        file.WriteLine("person,site,arrive,leave");
        for (int visit = 0; visit < People * VisitsEach; visit++)
        {
            int person = (int)(visit * 7919L % People);
            int site = random.Next(Sites);
            int arrive = (visit / People * 14_400) + random.Next(7200), leave = arrive + random.Next(60, 7200);
            file.WriteLine(isDated
                ? $"{person},s{site},{start.AddSeconds(arrive):s},{start.AddSeconds(leave):s}"
                : $"{person},s{site},{arrive},{leave}");
        }
    }

    private static double SplitAndParse(string path, int lines, bool isDated)
    {
        Dictionary<string, int> people = [], sites = [];
        double Time(string cell) => isDated
            ? DateTime.Parse(cell, CultureInfo.InvariantCulture).Ticks
            : double.Parse(cell, CultureInfo.InvariantCulture);
        return File.ReadLines(path).Skip(1).Take(lines).Select(line => line.Split(',')).Sum(cells =>
        {
            people.TryAdd(cells[0], people.Count);
            sites.TryAdd(cells[1], sites.Count);
            return Time(cells[3]) - Time(cells[2]);
        });
    }
}
