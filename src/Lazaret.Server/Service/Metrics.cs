using System.Text;
using static System.FormattableString;

namespace Lazaret.Server.Service;

/// <summary>This instance's counts since it started, in the text format of Prometheus. Thread-safe.</summary>
internal sealed class Metrics
{
    private const string Durations = "lazaret_request_seconds";

    private static readonly double[] BoundsSeconds = [0.005, 0.05, 0.5, 5, 60, double.PositiveInfinity];

    // By family, and within it by the rest of the line's name. Labels come from the program alone, so there are few.
    private readonly OrderedDictionary<(string Name, string Type), OrderedDictionary<string, double>> families = [];

    public Metrics()
    {
        Array.ForEach(["scorings", "scoring_failures", "store_failures", "erasures", "expired_records"], name => Count(name, 0));
    }

    public void Count(string what, double amount = 1, string labels = "") =>
        Add($"lazaret_{what}_total", "counter", labels, amount);

    /// <param name="route">The pattern of the route, and never the path, which holds an identifier.</param>
    /// <param name="status">The answer's status.</param>
    /// <param name="seconds">How long it took.</param>
    public void Answered(string route, int status, double seconds)
    {
        lock (families)
        {
            Count("requests", 1, $"{{route=\"{route}\",status=\"{status}\"}}");
            foreach (double bound in BoundsSeconds)
            {
                string le = double.IsFinite(bound) ? Invariant($"{bound}") : "+Inf";
                Add(Durations, "histogram", $"_bucket{{route=\"{route}\",le=\"{le}\"}}", seconds <= bound ? 1 : 0);
            }

            Add(Durations, "histogram", $"_sum{{route=\"{route}\"}}", seconds);
            Add(Durations, "histogram", $"_count{{route=\"{route}\"}}", 1);
        }
    }

    public void Scored(double seconds, double unixTime)
    {
        lock (families)
        {
            Count("scorings");
            families[("lazaret_last_scoring_seconds", "gauge")] = new() { [""] = seconds };
            families[("lazaret_last_scoring_timestamp_seconds", "gauge")] = new() { [""] = unixTime };
        }
    }

    public override string ToString()
    {
        var text = new StringBuilder();
        lock (families)
        {
            families[("process_resident_memory_bytes", "gauge")] = new() { [""] = Environment.WorkingSet };
            foreach (((string name, string type), OrderedDictionary<string, double> lines) in families)
            {
                text.Append(Invariant($"# TYPE {name} {type}\n"));
                text.AppendJoin("", lines.Select(line => Invariant($"{name}{line.Key} {line.Value}\n")));
            }
        }

        return text.ToString();
    }

    private void Add(string name, string type, string rest, double amount)
    {
        lock (families)
        {
            families.TryAdd((name, type), []);
            OrderedDictionary<string, double> lines = families[(name, type)];
            lines[rest] = lines.GetValueOrDefault(rest) + amount;
        }
    }
}
