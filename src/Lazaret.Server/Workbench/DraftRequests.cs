using System.Globalization;
using Lazaret.Formats.Cases;
using Lazaret.Formats.Tables;
using Lazaret.Inference.Forecasts;
using Lazaret.Risk;
using Lazaret.Workflows;

namespace Lazaret.Server.Workbench;

/// <summary>
/// Makes a job's request from a draft's files and options. Each that it takes is also written down as the command line has it,
/// so the two cannot differ.
/// </summary>
internal sealed class DraftRequests(WorkingDirectory folder, Draft draft)
{
    private readonly List<string> words = [];

    /// <summary>The words after <c>lazaret</c> for the request that was made.</summary>
    public IReadOnlyList<string> Words => words;

    public ForecastRequest Forecast()
    {
        string cases =
            draft.Files.GetValueOrDefault("cases") ?? throw new InputException(Place("cases"), "Choose a file of counts.");
        words.AddRange("forecast", cases);
        var usual = new ForecastSettings();
        var settings = new ForecastSettings
        {
            Disease = Text("disease"),
            Outcome = Choice<ForecastOutcome>("outcome") ?? usual.Outcome,
            Population = Whole("population"),
            Weeks = Small("weeks") ?? usual.Weeks,
            Season = Choice<ForecastSeason>("season") ?? usual.Season,
            Reading = new CaseReading
            {
                Where = All("where"),
                Column = Text("column"),
                Counts = Choice<CaseCounts>("counts"),
                Period = Choice<CasePeriod>("period"),
                DateColumn = Text("date-column"),
                DateOrder = Choice<DateOrder>("date-order"),
            },
        };
        return new ForecastRequest(folder[cases], settings) { AsOf = Date("as-of"), Threshold = All("threshold") };
    }

    public RiskRequest Risk()
    {
        words.Add("risk");
        return new RiskRequest
        {
            Contacts = File("contacts") is { } contacts ? [contacts] : [],
            Observations = File("observations") is { } observations ? [observations] : [],
            People = File("people"),
            Method = Choice<RiskMethod>("method"),
            AsOf = Text("as-of"),
            DateOrder = Choice<DateOrder>("date-order"),
            RecordSeconds = Small("record-seconds"),
            StepSeconds = Small("step-seconds"),
            Set = All("set"),
        };
    }

    private static string Place(string option) => Issue.Mark(new Fix(option));

    private Input? File(string option)
    {
        if (draft.Files.GetValueOrDefault(option) is not { } path)
        {
            return null;
        }

        words.AddRange($"--{option}", path);
        return folder[path];
    }

    private string[] All(string option, int most = int.MaxValue)
    {
        string[] values =
            [.. (draft.Options.GetValueOrDefault(option) ?? []).Where(value => !string.IsNullOrEmpty(value)).Take(most)];
        foreach (string value in values)
        {
            // A value that stood alone could be taken for another option.
            words.AddRange(value.StartsWith('-') ? [$"--{option}={value}"] : [$"--{option}", value]);
        }

        return values;
    }

    private string? Text(string option) => All(option, most: 1).FirstOrDefault();

    private T? Parsed<T>(string option, string wanted, Func<string, T?> parse)
        where T : struct => Text(option) is { } text
            ? parse(text) ?? throw new InputException(Place(option), $"'{text}' does not fit here. Give {wanted}.")
            : null;

    private T? Choice<T>(string option)
        where T : struct, Enum => Parsed(option, "one of the menu's choices", Json.Named<T>);

    private long? Whole(string option) => Parsed<long>(
        option, "a whole number", text => long.TryParse(text, CultureInfo.InvariantCulture, out long number) ? number : null);

    private int? Small(string option) => Whole(option) is { } number ? int.CreateSaturating(number) : null;

    private DateOnly? Date(string option) =>
        Parsed<DateOnly>(
            option, "a date such as 2020-10-15", text => DateOnly.TryParseExact(text, "O", out DateOnly date) ? date : null);
}
