using System.Globalization;
using Lazaret.Experiments;
using Lazaret.Formats.Scenarios;
using Lazaret.Workflows.Runs;

namespace Lazaret.Formats.Tests.Scenarios;

/// <summary>Seeded fuzzing. Set <c>LAZARET_FUZZ_ROUNDS</c> for a longer search.</summary>
public sealed class ScenarioFuzzTests
{
    private const string Valid = """
        population = 200
        start = 2020-03-06
        days = 9
        rollouts = 1
        disease = { preset = "measles", latent = { mean_days = 2, sd_days = 1 } }

        [seeds]
        exposed = 5

        [testing]
        queue = "risk"

        [[measures]]
        kind = "reduce-visits"
        from = 2020-03-08
        by = { work = 0.5 }

        [[arms]]
        name = "first"

        [[arms]]
        name = "second"
        tracing = { kind = "proximity", site_types = ["work"] }
        sweep."measures[1].to" = [4, 5]
        """;

    private static PreparedArm[] Prepared(ScenarioDocument document) =>
        [.. new PreparedRun(new BoundScenario(document), new SetUpCache()).Arms];

    private static readonly string[] Values = ["0", "-1", "1", "2", "0.5", "1e-300", "1e300", "nan", "-inf",
        "9223372036854775807", "true", "false", "\"\"", "\"work\"", "\"\\u0000\"", "\".\"", "[]", "[0]", "[[]]", "[{}]",
        "[false]", "{}", "{ other = 1 }", "{ 0 = 0 }", "0001-01-01", "9999-12-31", "2020-03-07T01:00:00+14:00", "12:00:00"];

    private static readonly string[] Debris = [.. Values, "\"", "'", "\"\"\"", "[", "]", "[[", "{", "}", "=", ",", ".", "\n", "#",
        "\\", "-", "_", "0x", "\0", "\uFEFF", "😀", "\\uD800", "2020-02-30"];

    private static int Rounds =>
        int.Parse(Environment.GetEnvironmentVariable("LAZARET_FUZZ_ROUNDS") ?? "600", CultureInfo.InvariantCulture);

    [Fact]
    public void Mangled_text_is_accepted_or_refused() => Fuzz(random =>
    {
        string text = Valid;
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(text.Length);
            string[] lines = text.Split('\n');
            (int one, int other) = (random.Next(lines.Length), random.Next(lines.Length));
            (lines[one], lines[other]) = (lines[other], random.Next(2) == 0 ? lines[one] : "");
            text = random.Next(2) == 0
                ? string.Join('\n', lines)
                : text[..at] + Debris[random.Next(Debris.Length)] + text[Math.Min(text.Length, at + random.Next(6))..];
        }

        return (text, () => _ = new BoundScenario(ScenarioDocument.Parse(text)));
    });

    [Fact]
    public void Any_value_at_any_key_runs_or_is_refused()
    {
        string[] keys = [.. KeyReference.Tables.SelectMany(table =>
            table.Keys.Select(key => $"{table.Path}.{key.Name}".TrimStart('.')))
            .Select(key => key.Replace("[]", "[1]"))
            .Concat(["arms", "arms.1", "arms.2.name", "arms.2.sweep", "sweep", "sweep.days", "draws", "measures.1", "measures.2"])
            .Except(["r0"])]; // Solving for it takes seconds.
        ScenarioDocument valid = ScenarioDocument.Parse(Valid).Without("arms");
        Fuzz(random =>
        {
            string set = $"{keys[random.Next(keys.Length)]}={Values[random.Next(Values.Length)]}";
            return (set,
                () =>
                    Array.ForEach(Prepared(valid.WithOptions([set])), arm => arm.Run(0, default)));
        });
    }

    private static void Fuzz(Func<Random, (string Input, Action Use)> make)
    {
        int accepted = 0;
        Dictionary<string, string> crashes = [];
        for (int seed = 0; seed < Rounds; seed++)
        {
            (string input, Action use) = make(new Random(seed));
            Task task = Task.Run(use);
            Assert.True(Task.WaitAny([task], TimeSpan.FromMinutes(1)) == 0, $"This hangs: {input}");
            accepted += task.IsCompletedSuccessfully ? 1 : 0;
            if (task.Exception?.InnerException is { } error and not InputException)
            {
                crashes.TryAdd($"{error.StackTrace}", $"{input}\n{error}");
            }
        }

        Assert.True(crashes.Count == 0, string.Join("\n\n", crashes.Values));
        Assert.InRange(accepted, Rounds / 100, Rounds - 1);
    }
}
