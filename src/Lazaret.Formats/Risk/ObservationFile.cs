using Lazaret.Formats.Recordings;
using Lazaret.Formats.Tables;
using Lazaret.Risk;
using Lazaret.Risk.Ilm;
using Lazaret.Settings;

namespace Lazaret.Formats.Risk;

/// <summary>One row of an observation file. The observation has neither its person nor its time yet.</summary>
internal readonly record struct ObservationRow(string Person, TableTime Time, Observation Seen, long Line)
{
    public double? GivenSensitivity { get; init; }

    public double? GivenSpecificity { get; init; }

    /// <summary>Whether the row withdraws a result, and so has none.</summary>
    public bool IsVoid { get; init; }
}

/// <summary>
/// Reads a table of <c>person, time, kind, result</c>, with optional <c>sensitivity</c> and <c>specificity</c>.
/// </summary>
internal static class ObservationFile
{
    private const int MostRows = 100_000_000;
    private const double FeverCelsius = 38;

    private static readonly string[] KindNames = [.. Enum.GetValues<ObservationKind>().Select(kind => SettingKeys.NameOf(kind))];
    private static readonly string[] OtherSymptoms =
    [
        "fever", "headache", "sorethroat", "runnynose", "shortnessofbreath", "muscleache", "diarrhea", "diarrhoea",
        "nausea", "rash", "other",
    ];

    public static IEnumerable<ObservationRow> Read(
        Source source, SymptomModel symptoms, DateOrder? dateOrder = null, Action<Notice>? warn = null, int? stepSeconds = null,
        bool keepsVoid = false)
    {
        var options = new TableOptions { DateOrder = dateOrder, DateOrderFix = TableOptions.DateOrderOption, Warn = warn };
        using TableReader table = TableReader.Open(source, options with { StepSeconds = stepSeconds });
        Column person = table.Require(PeopleFile.PersonNames);
        Column time = table.Require("time", "date", "timestamp", "datetime", "t", "sample_date");
        Column kind = table.Require("kind", "type");
        Column result = table.Require("result", "value", "outcome");
        Column? sensitivity = table.Find("sensitivity");
        Column? specificity = table.Find("specificity");
        Oddity undecided = default;
        for (int rows = 0; table.Read(); rows++)
        {
            var what = table.Span(kind).Equals("pcr", StringComparison.OrdinalIgnoreCase)
                ? ObservationKind.Test
                : (ObservationKind)table.Choice(kind, KindNames, "kind");
            string name = rows < MostRows
                ? table.Name(person).ToString()
                : throw table.Error($"There are more than {MostRows:N0} rows. Cut the file to a shorter period.", Codes.TooLarge);
            TableTime when = table.Time(time);
            bool isVoid = keepsVoid && ResultWords.In(table, result) == ResultWords.Void;
            if ((isVoid ? new Observation(0, 0, what, Positive: false) : ResultOf(table, result, what, symptoms)) is not { } seen)
            {
                undecided.Note(table.Line);
                continue;
            }

            // A date alone stands for its noon.
            bool isMidnight = when.IsDated && when.Seconds % 86_400 == 0;
            bool dateOnly = isMidnight && !table.Span(time).Contains(':') && !table.IsNumber(time);
            double? givenSensitivity = table.OptionalNumber(sensitivity, 0, 1);
            double? givenSpecificity = table.OptionalNumber(specificity, 0, 1);
            yield return new ObservationRow(
                name,
                dateOnly ? when with { Seconds = when.Seconds + 43_200 } : when,
                seen with
                {
                    Sensitivity = (float)(givenSensitivity ?? seen.Sensitivity),
                    Specificity = (float)(givenSpecificity ?? seen.Specificity),
                },
                table.Line)
            {
                GivenSensitivity = givenSensitivity,
                GivenSpecificity = givenSpecificity,
                IsVoid = isVoid,
            };
        }

        undecided.Report(
            source.Name, warn, Codes.RowsSkipped, "Observations with an empty, pending or inconclusive result were left out");
    }

    private static Observation? ResultOf(TableReader table, Column result, ObservationKind kind, SymptomModel symptoms)
    {
        (float sensitivity, float specificity) = Observation.UsualAccuracy(kind);
        Observation With(bool positive) => new(0, 0, kind, positive, sensitivity, specificity);
        string word = kind == ObservationKind.Symptoms && table.Span(result) is "None" ? "none" : ResultWords.In(table, result);
        return (kind, word) switch
        {
            _ when ResultWords.IsPositive(word) => With(true),
            _ when ResultWords.IsNegative(word) => With(false),
            (ObservationKind.Hospital, "" or "admitted" or "admission" or "hospitalized" or "hospitalised") => With(true),
            (ObservationKind.Hospital, "discharged" or "discharge") => With(false),
            (ObservationKind.Death, "" or "dead" or "died" or "death") => With(true),
            _ when ResultWords.IsUndecided(word) => null,
            (ObservationKind.Temperature, "fever" or "high" or "raised" or "elevated") => With(true),
            (ObservationKind.Temperature, "normal") or (ObservationKind.Symptoms, "none") => With(false),
            (ObservationKind.Temperature, _) => With(Celsius(table, result) >= FeverCelsius - 1e-9),
            (ObservationKind.Symptoms, _) => Named(table, result, symptoms, With(true)),
            (ObservationKind.Hospital, _) => throw table.Error(result, "Write admitted or discharged."),
            (ObservationKind.Death, _) => throw table.Error(result, "Write died."),
            _ => throw table.Error(result, "Write positive or negative."),
        };
    }

    private static double Celsius(TableReader table, Column result) => (table.IsNumber(result) ? table.Number(result) : 0) switch
    {
        >= 30 and <= 45 and var celsius => celsius,
        >= 86 and <= 113 and var fahrenheit => (fahrenheit - 32) / 1.8,
        _ => throw table.Error(result, "Write positive, negative, or a body temperature in °C or °F."),
    };

    // A file's report may leave symptoms out, so only those that it names count.
    private static Observation Named(TableReader table, Column result, SymptomModel model, Observation unnamed)
    {
        SymptomSet named = SymptomSet.None;
        double ifIll = 1;
        double otherwise = 1;
        foreach (string word in table.Text(result).Split([';', ',', '|', '+'], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => TableReader.Key(word)).Distinct())
        {
            int bit = Array.FindIndex(SymptomModel.Names, name => TableReader.Key(name) == word);
            if (bit >= 0)
            {
                named |= (SymptomSet)(1 << bit);
                ifIll *= model.Numbered(bit).IfSymptomatic;
                otherwise *= model.Numbered(bit).Otherwise;
            }
            else if (!OtherSymptoms.Contains(word))
            {
                throw table.Error(
                    result,
                    $"Write yes, no, or symptoms joined by ';' from {string.Join(", ", SymptomModel.Names)}, "
                    + "fever and other.");
            }
        }

        return named == SymptomSet.None
            ? unnamed
            : unnamed with { Symptoms = named, Sensitivity = (float)ifIll, Specificity = (float)(1 - otherwise) };
    }
}
