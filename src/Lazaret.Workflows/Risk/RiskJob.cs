using System.Diagnostics;
using Lazaret.Formats;
using Lazaret.Formats.Recordings;
using Lazaret.Formats.Risk;
using Lazaret.Formats.Tables;
using Lazaret.Risk;
using Lazaret.Risk.Records;
using Lazaret.Settings;
using Lazaret.Workflows.Jobs;
using Lazaret.Workflows.Risk;

namespace Lazaret.Workflows;

/// <summary><c>lazaret risk</c>.</summary>
public static class RiskJob
{
    private const int MostExplained = 100_000;
    private const int PeopleInDigest = 10;
    private const long BytesWorthANote = 100_000_000;

    /// <summary>Scores each person's risk of being infectious. Its tables include <c>risk</c> and <c>reasons</c>.</summary>
    /// <exception cref="InputException">The request or an input cannot be used.</exception>
    public static JobResult Run(RiskRequest request, IProgressSink? sink = null, CancellationToken cancellation = default) =>
        Job.Do(request, sink, Do, cancellation);

    /// <summary>Checks a request's method and settings, and gives the most days of records that it looks back on.</summary>
    /// <exception cref="InputException">The method or a setting cannot be used.</exception>
    public static int WindowDays(RiskRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);
        Ranges.Choice(request.Method, "method");
        Ranges.Threads(request.Threads);
        var keys = new RiskKeys(request, _ => { });
        return keys.Document.Placed(() => new AssessmentPlan(MethodOf(request, saved: null), keys.Scenario)).ObservedDays;
    }

    private static JobResult Do(RiskRequest request, Job job)
    {
        var clock = Stopwatch.StartNew();
        ParallelOptions parallelism = job.Parallelism(request.Threads);
        Check(request);
        var keys = new RiskKeys(request, job.Warn);
        using var output = new Output(request, RiskResults.Kind);
        output.AddInputs(
            [.. request.Contacts.Concat(request.Observations).Select(input => input.Source), .. keys.Document.Inputs]);
        output.AddInputs(request.People?.Source, request.State is { } state ? Input.FromFile(state).Source : null);
        using StateTarget? nextState = request.SaveState is null ? null : new StateTarget(request.SaveState);
        RiskState? saved = request.State is null ? null : RiskState.Load(request.State);
        RiskMethod method = MethodOf(request, saved);
        output.RequireReplaceable(RiskResults.FilesOf(method));
        AssessmentPlan plan = keys.Document.Placed(() => new AssessmentPlan(method, keys.Scenario)
        {
            KeepsSummary = nextState is not null,
            IsRateGiven = keys.IsGiven(RiskKeys.Rate),
            IsCourseGiven = keys.IsGiven(RiskKeys.Course),
            TracesSources = true,
        });
        EvidenceReader reader = Read(request, saved, plan, job);
        string origin = request.Contacts.Count > 0 ? string.Join(", ", request.Contacts) : request.State!;
        (RecordedEvidence evidence, Roster roster) = reader.Finish(origin, parallelism);
        output.Time("read_seconds", clock.Elapsed);

        clock.Restart();
        Assessment assessment = job.Stage("Scoring", report =>
            keys.Document.Placed(() => new Assessment(evidence, roster, plan, parallelism, share => report(share))));
        output.Time("score_seconds", clock.Elapsed);
        RiskResults.Write(output, assessment, new Reasons(assessment).OfHighest(request.Explain));
        foreach (Notice doubt in Doubts.About(assessment))
        {
            job.Warn(doubt);
        }

        job.RecordWarnings(output);
        output.Record["seed"] = keys.Scenario.Seed;
        output.Record["settings"] = keys.Recorded(method);
        nextState?.Write(assessment, reader.LatestSeconds);
        output.Commit();
        nextState?.Commit();

        string file = output.Folder is { } folder ? $": {Path.Combine(folder, "risk.csv")}" : ".";
        string moment = evidence.Clock.EndOf(evidence.LastDay);
        job.Note($"Scored {Plural.People(evidence.Names.Count)} by {SettingKeys.NameOf(method)} as of {moment}{file}");
        return output.Result(job, DigestOf(assessment));
    }

    private static void Check(RiskRequest request)
    {
        Ranges.Whole(request.Explain, "explain", 1, MostExplained);
        Ranges.Choice(request.Method, "method");
        SettingsCheck.Require(
            request.State is not null || request.Contacts.Count > 0,
            Mention.Option("contacts"),
            $"Name the file of contacts, or continue from a {Mention.Option("state")}.",
            Codes.MissingSetting);
        SettingsCheck.Require(
            request.State is not null || request.Observations.Count > 0,
            Mention.Option("observations"),
            "Name the file of observations. It may hold only its header.",
            Codes.MissingSetting);
    }

    private static RiskMethod MethodOf(RiskRequest request, RiskState? saved)
    {
        RiskMethod usual = request.Model is null ? RiskMethod.Sampling : RiskMethod.Ilm;
        RiskMethod chosen = request.Method ?? saved?.Method ?? usual;
        SettingsCheck.Require(
            request.Model is null || chosen == RiskMethod.Ilm,
            Mention.Option("model"),
            $"A fitted model is for {Mention.Option("method", "ilm")}. Use that method, or leave out {Mention.Option("model")}.",
            Codes.ConflictingSettings);
        return saved is null || saved.Method == chosen ? chosen : throw new InputException(
            Codes.RunMismatch,
            saved.Path,
            $"This state was saved by {SettingKeys.NameOf(saved.Method)}. Use that method, or start again from the files.");
    }

    private static EvidenceReader Read(RiskRequest request, RiskState? saved, AssessmentPlan plan, Job job)
    {
        ContactOptions options = Reading.Contacts(request.DateOrder, request.RecordSeconds, request.StepSeconds);
        AsOf? moment = request.AsOf is { } text ? AsOf.Parse(text, options.DateOrder, options.StepSeconds) : null;
        var memory = RiskMemory.Here(plan, job.Warn);

        // With a moment to stop at, any number of the rows may be left out.
        memory.Expect(moment is null ? request.Contacts.Select(input => input.Source) : []);
        var reader = new EvidenceReader(saved, moment, options, memory, job.Warn);
        if (request.People is { } people)
        {
            reader.ReadPeople(people.Source);
        }

        foreach (Input contacts in request.Contacts)
        {
            if (contacts.Source.Path is { Length: > 0 } path
                && new FileInfo(path) is { Exists: true, Length: > BytesWorthANote } large)
            {
                job.Note($"Reading {path} ({large.Length / 1e6:N0} MB)");
            }

            reader.ReadContacts(contacts.Source, job.Cancellation);
        }

        foreach (Input observations in request.Observations)
        {
            reader.ReadObservations(observations.Source, plan.Settings.Ilm.Symptoms);
        }

        return reader;
    }

    private static Digest DigestOf(Assessment assessment)
    {
        string[] Row(int person, int position) =>
            [TableReader.Show(assessment.Evidence.Names[person])[1..^1], $"{assessment.Risk[person]:0.0000}", $"{position + 1}"];
        return new Digest().Table(["person", "risk", "rank"], assessment.Ranking.Take(PeopleInDigest).Select(Row)).Line();
    }
}
