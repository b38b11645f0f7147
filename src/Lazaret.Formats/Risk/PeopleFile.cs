using System.Globalization;
using System.Text.RegularExpressions;
using Lazaret.Formats.Tables;
using Lazaret.Risk;

namespace Lazaret.Formats.Risk;

/// <summary>A table of people with their age, sex and any other traits. Only the person is required.</summary>
internal sealed partial class PeopleFile
{
    public static readonly string[] PersonNames = ["person", "id", "person_id", "indid", "user", "user_id", "name", "node"];

    private const int OldestAge = 125;

    private readonly List<float> ages = [];
    private readonly List<Sex> sexes = [];
    private readonly List<(string Name, List<double> Numbers, List<string?> Texts)> traits;

    public PeopleFile(Source source, Action<Notice>? warn = null)
    {
        using TableReader table = TableReader.Open(source, new TableOptions { Warn = warn });
        (Column person, Column? age, Column? sex, Column[] others) = ColumnsOf(table);
        traits = [.. others.Select(column => (column.Name, new List<double>(), new List<string?>()))];
        while (table.Read())
        {
            if (People.Add(table.Name(person)) < ages.Count)
            {
                throw table.Error(person, "This person is listed twice. Keep one row for each.", Codes.Duplicate);
            }

            ages.Add(age is { } years && !table.IsBlank(years) ? AgeIn(table, years) : float.NaN);
            sexes.Add(sex is { } given ? SexIn(table, given) : Sex.Unknown);
            foreach ((Column column, (_, List<double> numbers, List<string?> texts)) in others.Zip(traits))
            {
                bool isText = !table.IsBlank(column) && !table.IsNumber(column);
                numbers.Add(isText ? FlagIn(table, column) : table.OptionalNumber(column) ?? double.NaN);
                texts.Add(isText ? table.Text(column) : null);
            }
        }

        if (ages.Count == 0)
        {
            throw new InputException(
                Codes.NoData,
                source.Name,
                $"The table lists nobody. Add a row for each person, or leave out {Mention.Option("people")}.");
        }

        if (!table.HasHeader && table.Columns.Count > 1)
        {
            warn?.Invoke(new Notice(
                Codes.RowsSkipped,
                source.Name,
                "The table has no header, so only its first column was read, as the people. "
                + "Add a first row such as person,age,sex."));
        }
    }

    public NameTable People { get; } = new();

    /// <summary>What the columns of a table of people hold. The age is among the others, since it is a trait too.</summary>
    public static (Column Person, Column? Age, Column? Sex, Column[] Others) ColumnsOf(TableReader table)
    {
        Column person = table.HasHeader ? table.Require(PersonNames) : table.Columns[0];
        Column? age = table.Find("age", "age_years", "age_group");
        Column? sex = table.Find("sex", "gender");
        Column[] others = [.. table.Columns
            .Where(column => table.HasHeader && column.Name != "" && column != person && column != sex)
            .DistinctBy(column => column.Name)];
        return (person, age, sex, others);
    }

    /// <summary>The roster of some people, in their order. Nothing is known of those whom the file lacks.</summary>
    public Roster RosterOf(IReadOnlyList<string> names)
    {
        int[] rows = [.. names.Select(name => People.IndexOf(name))];
        T[] Pick<T>(Func<int, T> value, T unknown) => [.. rows.Select(row => row < 0 ? unknown : value(row))];
        ILookup<bool, (string Name, List<double> Numbers, List<string?> Texts)> byIsText = traits.ToLookup(trait =>
            trait.Texts.Where((text, row) => text is not null && double.IsNaN(trait.Numbers[row])).Any());
        return new Roster(names.Count)
        {
            Ages = Pick(row => ages[row], float.NaN),
            Sexes = Pick(row => sexes[row], Sex.Unknown),
            Traits = byIsText[false].ToDictionary(
                trait => trait.Name, IReadOnlyList<double> (trait) => Pick(row => trait.Numbers[row], double.NaN)),
            Labels = byIsText[true].ToDictionary(trait => trait.Name, IReadOnlyList<string> (trait) => Pick(
                row => trait.Texts[row]
                    ?? (double.IsNaN(trait.Numbers[row]) ? "" : trait.Numbers[row].ToString(CultureInfo.InvariantCulture)), "")),
        };
    }

    // A band such as 18-34 counts as its middle, and 65+ as its start.
    private static float AgeIn(TableReader table, Column column)
    {
        if (table.IsNumber(column) || Band().Match(table.Text(column)) is not { Success: true } band)
        {
            return (float)table.Number(column, 0, OldestAge);
        }

        float from = int.Parse(band.Groups["from"].Value, CultureInfo.InvariantCulture);
        return band.Groups["to"].Success
            ? (from + int.Parse(band.Groups["to"].Value, CultureInfo.InvariantCulture)) / 2
            : band.Value[0] == '<' ? from / 2 : from;
    }

    private static Sex SexIn(TableReader table, Column column) => TableReader.Key(table.Span(column)) switch
    {
        "f" or "female" or "woman" or "w" => Sex.Female,
        "m" or "male" or "man" => Sex.Male,
        _ when table.IsNumber(column) => throw table.Error(
            column, "Codes for sex differ from source to source. Write female or male, or leave the cell empty."),
        _ => Sex.Unknown,
    };

    private static double FlagIn(TableReader table, Column column) => TableReader.Key(table.Span(column)) switch
    {
        "yes" or "true" => 1,
        "no" or "false" => 0,
        _ => double.NaN,
    };

    [GeneratedRegex(@"^(?:(?<from>[0-9]{1,3}) ?(?:[-–] ?(?<to>[0-9]{1,3})|\+)|[<>≥]=? ?(?<from>[0-9]{1,3}))$")]
    private static partial Regex Band();
}
