using Lazaret.Analysis;
using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Analyses;

/// <summary>
/// Reads secondary cases: one count a case, a table of counts and their frequencies, or a line list with infectors.
/// </summary>
internal static class OffspringFile
{
    private static readonly string[] CountNames =
        ["secondary_cases", "offspring", "secondary_infections", "secondary", "n_offspring", "n_secondary"];
    private static readonly string[] FrequencyNames = ["frequency", "freq", "count", "n"];

    /// <summary>The counts, and a few words on how the file was understood.</summary>
    public static (OffspringCounts Counts, string Reading) Read(Source source, string? column, Action<Notice> warn)
    {
        using TableReader table = TableReader.Open(source, new TableOptions { Warn = warn });
        (OffspringCounts counts, string reading) = ReadAnyLayout(table, column, warn);
        if (counts.Observations < 2)
        {
            string cases = counts.Observations == 0 ? "no cases" : "only one case";
            throw new InputException(Codes.NoData, source.Name, $"The file has {cases}. A fit needs at least two.");
        }

        return (counts, reading);
    }

    private static (OffspringCounts, string) ReadAnyLayout(TableReader table, string? column, Action<Notice> warn)
    {
        Column? named = column is null ? table.Find(CountNames) : table.Require(column);
        if (named is { } counts)
        {
            Column? frequency = table.Find(FrequencyNames);
            return ReadCounts(table, counts, frequency == counts ? null : frequency, warn);
        }

        if (table.Find("infector", "infector_id", "infected_by", "source", "from") is { } infector)
        {
            return ReadLineList(table, infector, warn);
        }

        if (table.Columns is [var only])
        {
            return ReadCounts(table, only, null, warn);
        }

        string missing = table.Missing(CountNames[0]).Notice.UnwordedText;
        throw new InputException(
            Codes.MissingColumn, table.Source.Name, $"{missing} To use another, give {Mention.Option("column")}.");
    }

    private static (OffspringCounts, string) ReadCounts(
        TableReader table, Column secondary, Column? frequency, Action<Notice> warn)
    {
        var counts = new OffspringCounts();
        int blank = 0;
        while (table.Read())
        {
            if (table.IsBlank(secondary))
            {
                blank++;
                continue;
            }

            if (table.Columns[0] != secondary
                && TableReader.Key(table.Span(table.Columns[0])) is "total" or "sum" or "grandtotal")
            {
                throw table.Error("This row looks like a total, which would count as one large case. Remove it.");
            }

            int offspring = table.Integer(secondary, 0, OffspringCounts.MostOffspring);
            int cases = frequency is { } times ? table.Integer(times, 0) : 1;
            counts.Add(offspring, cases);
        }

        if (blank > 0)
        {
            warn(new Notice(
                Codes.RowsSkipped,
                table.Source.Name,
                $"Rows without a count were left out: {blank:N0}. Write 0 for a case that infected nobody."));
        }

        if (counts.Frequencies is [0, ..])
        {
            warn(new Notice(
                Codes.DoubtfulData,
                table.Source.Name,
                "No count is 0. If the cases that infected nobody are missing, r and k are too high."));
        }

        string source = table.HasHeader ? $"column {TableReader.Show(secondary.Name)}" : "the only column";
        string weights = frequency is { } given ? $", each row as often as {TableReader.Show(given.Name)} says" : "";
        return (counts, source + weights);
    }

    // Everyone named is a case, also an infector without a row of their own.
    private static (OffspringCounts, string) ReadLineList(TableReader table, Column infector, Action<Notice> warn)
    {
        Column infectee = table.Require("case", "case_id", "infectee", "person", "id", "to");
        NameTable names = new(), listed = new();
        List<int> infectors = [];
        while (table.Read())
        {
            int earlier = listed.Count;
            int own = names.Add(table.Name(infectee));
            if (listed.Add(table.Name(infectee)) < earlier)
            {
                throw table.Error(
                    infectee, "An earlier row has that case. Give each case one row, with one infector.", Codes.Duplicate);
            }

            if (!table.IsBlank(infector) && TableReader.Key(table.Span(infector)) is not ("unknown" or "none" or ""))
            {
                int source = names.Add(table.Name(infector));
                infectors.Add(source != own ? source : throw table.Error(
                    infector, "A case cannot infect itself. Leave the cell empty if the infector is unknown."));
            }
        }

        if (names.Count > listed.Count)
        {
            warn(new Notice(
                Codes.RowsRepaired,
                table.Source.Name,
                $"Infectors without a row of their own were counted as cases: {names.Count - listed.Count:N0}. "
                + "Leave an unknown infector empty."));
        }

        var counts = new OffspringCounts();
        int[] offspring = [.. infectors.CountBy(source => source).Select(source => source.Value)];
        counts.Add(0, names.Count - offspring.Length);
        Array.ForEach(offspring, count => counts.Add(count));
        return counts.Frequencies.Length <= OffspringCounts.MostOffspring + 1
            ? (counts, $"the infectors in column {TableReader.Show(infector.Name)}")
            : throw new InputException(
                Codes.TooLarge,
                table.Source.Name,
                $"One infector has more than {OffspringCounts.MostOffspring:N0} cases. Leave an unknown infector empty.");
    }
}
