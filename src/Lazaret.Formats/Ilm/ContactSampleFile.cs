using Lazaret.Formats.Tables;
using Lazaret.Inference.Likelihood;
using Lazaret.Inference.ParticleFilters;
using Lazaret.Risk.Ilm;

namespace Lazaret.Formats.Ilm;

/// <summary>
/// Reads the contacts of a sample of infectious people: one row for each contact, or the daily tallies
/// <c>infectors, n00, n01, n10, n11</c>. A day's contacts drive the interval that ends on the next day.
/// </summary>
internal static class ContactSampleFile
{
    public static ContactSample Read(Source source, CountSeries counts, CovariateChoice choice, Action<Notice> warn)
    {
        using TableReader table = TableReader.Open(source, new TableOptions { Warn = warn });
        Column day = table.Require("day", "date");
        int DrivenDay() => 1 + (table.IsNumber(day) && TableReader.Key(day.Name) == "day"
            ? table.Integer(day, -1_000_000, 1_000_000) - (counts.IsDated ? 0 : counts.Origin)
            : counts.IsDated ? table.Date(day).DayNumber - counts.Origin
            : throw table.Error(day, "The counts are on numbered days, so number these days in the same way."));
        (CovariateDesign design, Dictionary<int, double[]> rows) = table.Find("infectors") is { } infectors
            ? Tallies(table, infectors, choice, DrivenDay)
            : Contacts(table, choice, DrivenDay, warn);
        if (rows.Count == 0)
        {
            throw new InputException(
                Codes.NoData, source.Name, "There are no contacts. Give one row for each contact of an infectious person.");
        }

        var sample = new ContactSample(design, rows);
        int lastDay = counts.Counts[^1].LastDay;
        double[][] used = [.. Enumerable.Range(1, lastDay).Select(sample.On).Distinct()];
        if (!rows.Keys.Any(driven => driven >= 1 && driven <= lastDay) && rows.Count > 1)
        {
            warn(new Notice(
                Codes.DoubtfulData,
                source.Name,
                "None of its days is among those of the counts, so one row serves for all. "
                + "Check that both files number their days alike."));
        }

        IEnumerable<int> unused = Enumerable.Range(0, design.Cells.Count).Where(cell => used.All(mix => mix[cell] == 0));
        foreach (string cell in design.EmptyCells().Concat(unused.Select(design.Describe)))
        {
            warn(new Notice(
                Codes.NotIdentified,
                source.Name,
                $"Empty cell: no contact on the days of the fit has ({cell}), so the counts say nothing of its rate."));
        }

        return used.Any(mix => mix.Sum() > 0)
            ? sample
            : throw new InputException(
                Codes.NoData,
                source.Name,
                $"There are no contacts on the days of the fit. Add some, or leave out {Mention.Option("contacts")}.");
    }

    private static (CovariateDesign, Dictionary<int, double[]>) Tallies(
        TableReader table, Column infectors, CovariateChoice choice, Func<int> drivenDay)
    {
        if (choice != new CovariateChoice())
        {
            throw new InputException(
                Codes.ConflictingSettings,
                table.Source.Name,
                "These are daily tallies, whose covariates are fixed. "
                + $"Leave out {Mention.Option("susceptibility")} and {Mention.Option("transmissibility")}.");
        }

        var design = new CovariateDesign(["x"], [IlmSettings.Symptomatic]);
        Column[] tallies = [table.Require("n00"), table.Require("n01"), table.Require("n10"), table.Require("n11")];
        Array.ForEach<double[]>([[0, 0], [0, 1], [1, 0], [1, 1]], values => design.CellOf(values));
        var rows = new Dictionary<int, double[]>();
        while (table.Read())
        {
            double people = table.Number(infectors, 0, 1e9);
            if (people > 0 && !rows.TryAdd(drivenDay(), [.. tallies.Select(tally => table.Number(tally, 0, 1e12) / people)]))
            {
                throw table.Error("This day has a row already. Give each day one row.", Codes.Duplicate);
            }
        }

        return (design, rows);
    }

    private static (CovariateDesign, Dictionary<int, double[]>) Contacts(
        TableReader table, CovariateChoice choice, Func<int> drivenDay, Action<Notice> warn)
    {
        Column infector = table.Require("infectious_id", "infector", "infectious");
        var covariates = new CovariateColumns(table, choice, allowNegative: false);
        var days = new Dictionary<int, (HashSet<int> Infectors, double[] Tallies)>();
        var people = new NameTable();
        int incomplete = 0;
        while (table.Read())
        {
            if (covariates.Cell() is not { } cell)
            {
                incomplete++;
                continue;
            }

            if (cell >= ContactSample.MostCells)
            {
                throw table.Error(
                    $"The covariates have more than {ContactSample.MostCells} combinations of values. "
                    + "Put their values into a few groups.",
                    Codes.TooLarge);
            }

            int day = drivenDay();
            if (!days.TryGetValue(day, out (HashSet<int> Infectors, double[] Tallies) row))
            {
                days[day] = row = ([], new double[ContactSample.MostCells]);
            }

            row.Infectors.Add(people.Add(table.Name(infector)));
            row.Tallies[cell]++;
        }

        if (incomplete > 0)
        {
            string skipped = $"{incomplete:N0} rows have an empty covariate, and were left out.";
            warn(new Notice(Codes.RowsSkipped, table.Source.Name, skipped));
        }

        int cells = covariates.Design.Cells.Count;
        double[] PerInfector((HashSet<int> Infectors, double[] Tallies) row) =>
            [.. row.Tallies[..cells].Select(tally => tally / row.Infectors.Count)];
        return (covariates.Design, days.ToDictionary(day => day.Key, day => PerInfector(day.Value)));
    }
}
