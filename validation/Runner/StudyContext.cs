using Lazaret.Formats;
using Lazaret.Formats.Scenarios;
using Lazaret.Workflows;
using Lazaret.Workflows.Calibration;

namespace Lazaret.Validation;

/// <summary>What a study works with: its sizes, its cache, the jobs, and its page. Paths are relative to the checkout.</summary>
internal sealed class StudyContext(Cache cache, bool isSmall, int threads)
{
    public Cache Cache => cache;

    public Findings Findings { get; } = new();

    public bool IsSmall => isSmall;

    public int Threads => threads;

    public ParallelOptions Parallelism => new() { MaxDegreeOfParallelism = threads };

    /// <summary>The path of a file or folder under <c>../shared</c>.</summary>
    public static string Shared(string path) => Path.Exists($"../shared/{path}")
        ? $"../shared/{path}"
        : throw new InputException(Codes.FileNotFound, $"../shared/{path}", "The study needs this. Put it beside the checkout.");

    /// <summary>A file's content, for a key.</summary>
    public static string Hash(string path) => Source.OfFile(path).Hash()!;

    /// <summary>A scenario's keys and the content of the files that it names, for a key.</summary>
    public static string Fingerprint(ScenarioDocument document) => ScenarioFingerprint.Of(new BoundScenario(document).Document);

    /// <summary>A scenario with overrides as <c>--set</c> takes them.</summary>
    public static ScenarioDocument Load(Input scenario, params IEnumerable<string> set) =>
        ScenarioDocument.Load(scenario.Source).WithOptions(set);

    public T Size<T>(T full, T small) => isSmall ? small : full;

    /// <summary>A context on another study's cache, to use its work without repeating it. Its findings go nowhere.</summary>
    public StudyContext Of<TStudy>()
        where TStudy : Study => new(cache.Of(Study.All.OfType<TStudy>().Single()), isSmall, threads);

    /// <summary>One unit of work. Both the key, which is all that it depends on, and the result must survive JSON.</summary>
    public T Cached<T>(string name, object key, Func<T> compute) => cache.Value(name, key, compute);

    /// <summary>Units numbered from 0, on all threads. Raising the count keeps those that are done.</summary>
    public T[] Cached<T>(string name, object key, int count, Func<int, T> compute)
    {
        var results = new T[count];
        Experiments.Workers.Each(
            Enumerable.Range(0, count),
            (unit, _) => results[unit] = cache.Value(name, new { key, unit }, () => compute(unit)),
            threads,
            CancellationToken.None);
        return results;
    }

    /// <summary><c>lazaret run</c>, which resumes by the rollout.</summary>
    /// <param name="scenario">A path, the name of an example, or <see cref="Input.FromText"/>.</param>
    /// <param name="rollouts">The rollouts of every arm.</param>
    /// <param name="set">Overrides, as <c>--set</c> takes them.</param>
    public Results Run(Input scenario, int rollouts, params IEnumerable<string> set)
    {
        ScenarioDocument document = Load(scenario, set).WithOptions(null, rollouts: rollouts);
        var request = new RunRequest { Scenario = scenario, Set = [.. set], Rollouts = rollouts, Threads = threads };
        return Job(document.Name, Fingerprint(document), (folder, sink) =>
            RunJob.Run(request with { Out = folder, Resume = true, NoReport = true }, sink));
    }

    /// <summary><c>lazaret calibrate</c>, which resumes by the evaluation.</summary>
    public Results Calibrate(Input scenario, params IEnumerable<string> set)
    {
        ScenarioDocument document = Load(scenario, set);
        var request = new CalibrateRequest { Scenario = scenario, Set = [.. set], Threads = threads };
        return Job($"{document.Name}-fit", new CalibrationSetUp(document, Parallelism).Fingerprint(), (folder, sink) =>
            CalibrateJob.Run(request with { Out = folder, Resume = true, NoReport = true }, sink));
    }

    /// <summary>Any other job, which is given the folder for its <c>Out</c>.</summary>
    public Results Job(string name, object key, Action<string, IProgressSink> job) =>
        new(cache.Folder(name, key, folder => job(folder, new ProgressLines(name))));

    /// <summary>Fills the block of this name with a table.</summary>
    public void Table(string name, IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows) =>
        Text(name, Markdown.Table(header, rows));

    /// <summary>Fills the block of this name with Markdown, such as a number in a sentence.</summary>
    public void Text(string name, string text) => Findings.Blocks.Add(name, text);

    /// <summary>Fills the block of this name with a figure. The description is for those who cannot see it.</summary>
    public void Figure(string name, string description, params IEnumerable<Panel> panels) =>
        Findings.Figures.Add(name, new Figure(description, [.. panels]));

    /// <summary>Adds a row to the opening table. The rule says in words how the verdict follows from the results.</summary>
    public void Claim(string claim, string published, string ours, Verdict verdict, string rule) =>
        Findings.Claims.Add(new Claim(claim, published, ours, verdict, rule));
}
