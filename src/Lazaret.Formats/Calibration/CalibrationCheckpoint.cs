using System.Text.Json;
using System.Text.Json.Nodes;
using Lazaret.Formats.Results;
using Lazaret.Inference.Calibration;
using Lazaret.Settings;

namespace Lazaret.Formats.Calibration;

/// <summary>
/// A calibration's history on disk: a header line, then a line of JSON for each evaluation and each round of the
/// posterior. Lines are only appended, so a kill can spoil no more than the last, which is then done again.
/// </summary>
internal sealed class CalibrationCheckpoint : CalibrationHistory
{
    public const string FileName = "calibration.jsonl";

    private static readonly string StartAgain =
        $"Replace {Mention.Option("resume")} with {Mention.Option("overwrite")} to start again.";

    private static readonly JsonSerializerOptions Style = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = System.Text.Json.Serialization.JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        Converters = { new System.Text.Json.Serialization.JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    private readonly string path;
    private readonly string fingerprint;
    private long soundBytes;

    /// <summary>Reads the file if there is one, and refuses it if it belongs to another calibration.</summary>
    public CalibrationCheckpoint(string path, string fingerprint, CalibrationProblem problem)
    {
        this.path = path;
        this.fingerprint = fingerprint;
        ReadOnlySpan<byte> rest = File.Exists(path) ? File.ReadAllBytes(path) : [];
        int axes = problem.Parameters.Count;
        int cells = new CurveLoss(problem.Targets).Observed.Length;
        int stretches = new CurveSummary(problem.Targets).Observed.Length;
        for (int number = 1; rest.IndexOf((byte)'\n') is >= 0 and int end; number++, rest = rest[(end + 1)..])
        {
            soundBytes += end + 1;
            switch (Parse(rest[..end]))
            {
                case { FormatVersion: { } version } header when number == 1:
                    RunRecord.RequireKnownFormat(version, path);
                    RequireOwn(header);
                    break;
                case { Evaluation: { } evaluation } when number > 1 && IsPoint(evaluation.Point)
                    && evaluation.Curve.Length == cells:
                    base.Add(evaluation);
                    break;
                case { Round: { Matches: { } matches } round } when number > 1
                    && matches.All(match => IsPoint(match?.Point) && match!.Summary?.Length == stretches):
                    base.Add(round);
                    break;
                default:
                    throw new InputException(Codes.DamagedFile, $"{path}:{number}", $"The checkpoint is damaged. {StartAgain}");
            }
        }

        bool IsPoint(double[]? point) => point?.Length == axes && point.All(position => position is >= 0 and <= 1);
    }

    private Line Header => new()
    {
        FormatVersion = RunRecord.FormatVersion,
        ProgramVersion = RunRecord.ProgramVersion,
        ProgramCommit = RunRecord.ProgramCommit,
        Fingerprint = fingerprint,
    };

    public override void Add(Evaluation evaluation)
    {
        Append(new Line { Evaluation = evaluation });
        base.Add(evaluation);
    }

    public override void Add(PosteriorRound round)
    {
        Append(new Line { Round = round });
        base.Add(round);
    }

    private static Line? Parse(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonSerializer.Deserialize<Line>(json, Style);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private void RequireOwn(Line header)
    {
        static JsonObject Keys(Line line) => JsonSerializer.SerializeToNode(line, Style)!.AsObject();
        if (RunRecord.ProgramDifference(Keys(Header), Keys(header)) is { } difference)
        {
            throw new InputException(
                Codes.RunMismatch, path, $"Another program began this calibration: {difference}. Use that one. {StartAgain}");
        }

        SettingsCheck.Require(
            header.Fingerprint == fingerprint,
            path,
            $"The scenario, its files or the options have changed since this checkpoint. Restore them. {StartAgain}",
            Codes.RunMismatch);
    }

    private void Append(Line line)
    {
        using var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write);
        file.SetLength(soundBytes);
        file.Position = soundBytes;
        Line[] lines = soundBytes == 0 ? [Header, line] : [line];
        foreach (Line each in lines)
        {
            file.Write([.. JsonSerializer.SerializeToUtf8Bytes(each, Style), (byte)'\n']);
        }

        file.Flush(flushToDisk: true);
        soundBytes = file.Position;
    }

    private sealed record Line
    {
        public int? FormatVersion { get; init; }

        public string? ProgramVersion { get; init; }

        public string? ProgramCommit { get; init; }

        public string? Fingerprint { get; init; }

        public Evaluation? Evaluation { get; init; }

        public PosteriorRound? Round { get; init; }
    }
}
