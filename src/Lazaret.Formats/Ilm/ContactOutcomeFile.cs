using Lazaret.Formats.Tables;
using Lazaret.Inference.Likelihood;
using Lazaret.Risk.Ilm;

namespace Lazaret.Formats.Ilm;

/// <summary>How to read a table of contacts with outcomes.</summary>
internal sealed record OutcomeOptions
{
    public CovariateChoice Covariates { get; init; } = new();

    /// <summary>If null: the hazard if the table has one, or else the duration, or else every row is one close contact.</summary>
    public InfectionKernel? Kernel { get; init; }

    /// <summary>Whether a person's contacts of one day are one trial, because it is not known which of them infected.</summary>
    public bool Pool { get; init; }

    /// <summary>Whether trials without weight are kept, because sparks can explain them.</summary>
    public bool Sparks { get; init; }
}

/// <summary>Reads one row for each contact between an infectious and a susceptible person, with whether it infected.</summary>
internal static class ContactOutcomeFile
{
    public const int MostRows = 20_000_000;
    public const int MostCells = 200_000;

    public static ContactOutcomes Read(Source source, OutcomeOptions options, Action<Notice> warn)
    {
        using TableReader table = TableReader.Open(source, new TableOptions { Warn = warn });
        Column infected = table.Require("infected", "outcome", "transmitted");
        var covariates = new CovariateColumns(table, options.Covariates, allowNegative: true);
        (InfectionKernel kernel, Func<double?> weigh) = Weights(table, options.Kernel);
        (Column Person, Column? Day)? pool = options.Pool
            ? (table.Require("susceptible_id", "susceptible", "person"), table.Find("day", "date"))
            : null;
        var trials = new List<Trial>();
        var pooled = new Dictionary<(string Person, string Day), int>();
        Column? arm = table.Find("arm");
        var arms = new NameTable();
        int rows = 0, incomplete = 0;
        while (table.Read())
        {
            if (++rows > MostRows || covariates.Design.Cells.Count > MostCells)
            {
                throw table.Error(
                    rows > MostRows
                        ? $"There are more than {MostRows:N0} contacts. Fit a sample of them."
                        : $"The covariates have more than {MostCells:N0} combinations of values. Round them.",
                    Codes.TooLarge);
            }

            if (arm is { } name && arms.Count < 2 && arms.Add(table.Span(name)) == 1)
            {
                warn(new Notice(
                    Codes.DoubtfulData,
                    table.Place,
                    "A second arm begins. Arms of one run repeat each other's contacts, so the standard errors are too small. "
                    + "Export one arm."));
            }

            if (table.IsBlank(infected) || weigh() is not { } weight || (weight > 0 ? covariates.Cell() : 0) is not { } cell)
            {
                incomplete++;
                continue;
            }

            var trial = new Trial(weight > 0 ? [new WeightedContact(cell, weight)] : [], table.Flag(infected));
            if (pool is (Column person, var day)
                && (table.Name(person).ToString(), day is null ? "" : table.Text(day.Value)) is var key
                && !pooled.TryAdd(key, trials.Count))
            {
                Trial earlier = trials[pooled[key]];
                trials[pooled[key]] = new Trial([.. earlier.Contacts, .. trial.Contacts], earlier.Infected || trial.Infected);
            }
            else
            {
                trials.Add(trial);
            }
        }

        if (incomplete > 0)
        {
            warn(new Notice(
                Codes.RowsSkipped,
                source.Name,
                $"{incomplete:N0} of {rows:N0} rows have an empty outcome, weight or covariate, and were left out."));
        }

        if (!options.Sparks)
        {
            if (trials.Count(trial => trial is { Contacts: [], Infected: true }) is > 0 and int unexplained)
            {
                warn(new Notice(
                    Codes.RowsSkipped,
                    source.Name,
                    $"{unexplained:N0} infections follow contacts of no weight, and were left out. "
                    + $"Add {Mention.Option("sparks")} to explain them."));
            }

            trials.RemoveAll(trial => trial.Contacts.Length == 0);
        }

        return covariates.Design.Cells.Count > 0
            ? new ContactOutcomes(covariates.Design, trials) { Kernel = kernel }
            : throw new InputException(
                Codes.NoData,
                source.Name,
                "There is no complete contact with a weight above 0. "
                + $"Give one row for each contact, or choose another {Mention.Option("kernel")}.");
    }

    // The kernel, and the weight of the current row under it, or null if a cell that it needs is blank.
    private static (InfectionKernel, Func<double?>) Weights(TableReader table, InfectionKernel? asked)
    {
        Column? hazard = table.Find("hazard"), distance = table.Find("distance", "distance_m", "meters", "metres");
        (Column? Column, double PerHour) time = new[] { ("hours", 1.0), ("minutes", 60), ("seconds", 3600) }
            .Select(unit => (table.Find(unit.Item1, $"duration_{unit.Item1}"), unit.Item2))
            .FirstOrDefault(unit => unit.Item1 is not null);
        if (time.Column is null && hazard is null && table.Find("duration") is not null)
        {
            throw new InputException(
                Codes.AmbiguousNumbers,
                table.Source.Name,
                "The column 'duration' has no unit. Call it 'hours', 'minutes' or 'seconds'.");
        }

        InfectionKernel usual = hazard is not null ? InfectionKernel.Hazard
            : time.Column is not null ? InfectionKernel.Duration : InfectionKernel.CloseContact;
        var rule = new IlmSettings { Kernel = asked ?? usual };
        double? Hours() => table.OptionalNumber(time.Column, 0, 1e9) / time.PerHour;
        return (rule.Kernel, rule.Kernel switch
        {
            InfectionKernel.Hazard => hazard is null ? throw table.Missing("hazard") : () => table.OptionalNumber(hazard, 0, 1e9),
            InfectionKernel.Duration => time.Column is null ? throw table.Missing("hours") : Hours,
            _ => () => (time.Column is null ? 24 : Hours()) is { } hours
                ? rule.WeightOf(hours, 0, table.OptionalNumber(distance, 0) ?? double.NaN)
                : null,
        });
    }
}
