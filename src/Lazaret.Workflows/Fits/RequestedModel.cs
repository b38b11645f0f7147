using System.Globalization;
using Lazaret.Formats.Ilm;
using Lazaret.Inference.ParticleFilters;
using Lazaret.Settings;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows.Fits;

/// <summary>Builds the SEIR model that a request describes, and refuses one that makes no sense.</summary>
internal static class RequestedModel
{
    private const int MostPeople = 2_000_000_000;
    private const int UsualExposed = 10;

    public static void CheckRanges(FitCasesRequest request)
    {
        Ranges.Whole(request.Population, "population", 1, MostPeople);
        Ranges.Whole(request.Exposed, "exposed", 0, MostPeople);
        Ranges.Whole(request.Infectious, "infectious", 0, MostPeople);
        Ranges.Whole(request.Immune, "immune", 0, MostPeople);
        Ranges.Whole(request.StepsPerDay, "steps-per-day", 1, 96);
        Ranges.Choice(request.Observe, "observe");
        Ranges.Choice(request.Reporting, "reporting");
    }

    public static SeirModel Of(FitCasesRequest request, CountSeries series, bool isPrevalence, ContactSample? sample)
    {
        int population = request.Population ?? throw new InputException(
            Codes.MissingSetting,
            Mention.Option("population"),
            $"Give the number of people, such as {Mention.Option("population", "10000")}.");
        var model = new SeirModel
        {
            Counts = series.Counts,
            Population = population,
            Exposed = request.Exposed ?? (request.Infectious is null && !request.NoLatent ? UsualExposed : 0),
            Infectious = request.Infectious ?? 0,
            Immune = request.Immune ?? 0,
            StepsPerDay = request.StepsPerDay ?? 1,
            Latent = !request.NoLatent,
            Counted = request.Observe ?? (isPrevalence ? Counted.Infectious : Counted.Onsets),
            Reporting = request.Reporting ?? ReportingNoise.NegativeBinomial,
            Sample = sample,
            Parameters = SeirModel.ParametersFor(sample),
        };
        long infected = (long)model.Exposed + model.Infectious;
        Require(
            model.Latent || model.Exposed == 0,
            Mention.Option("exposed"),
            $"Nobody is exposed without a latent stage. Give {Mention.Option("infectious")} instead.");
        Require(infected > 0, Mention.Option("infectious"), "Nobody is infected at the start. Give at least one person.");
        Require(
            infected + model.Immune <= model.Population,
            Mention.Option("population"),
            $"{infected + model.Immune} people are infected or immune at the start. Give at least that many.");
        return model with { Parameters = Parameters(request, model) };
    }

    private static void Require(bool holds, string place, string problem) =>
        SettingsCheck.Require(holds, place, problem, Codes.ConflictingSettings);

    private static SeirParameter[] Parameters(FitCasesRequest request, SeirModel model)
    {
        SeirParameter[] parameters = [.. model.Parameters];
        string[] names = [.. parameters.Select(parameter => parameter.Name)];
        HashSet<int> named = [];
        bool hasSize = model.Reporting == ReportingNoise.NegativeBinomial;

        void Change(string option, string entry, Func<SeirParameter, string?, string, SeirParameter> change)
        {
            string place = $"{Mention.Option(option)} {entry}";
            string[] parts = entry.Split('=', 2, StringSplitOptions.TrimEntries);
            int i = Names.Find(names, parts[0], "parameter", place);
            Require(named.Add(i), place, $"{names[i]} is named twice. Fix it or estimate it, once.");
            Require(
                i != model.Sigma || model.Latent,
                place,
                $"There is no sigma without a latent stage. Remove this or {Mention.Option("no-latent")}.");
            Require(i != model.Size || hasSize, place, "Binomial reporting has no size. Remove this.");
            parameters[i] = change(parameters[i], parts.ElementAtOrDefault(1), place);
        }

        request.Fix.ToList().ForEach(entry => Change("fix", entry, Fixed));
        request.Estimate.ToList().ForEach(entry => Change("estimate", entry, Freed));
        return parameters;
    }

    private static SeirParameter Fixed(SeirParameter parameter, string? text, string place)
    {
        SettingsCheck.Require(text is not null, place, $"Give a value, as in {Mention.Option("fix", $"{parameter.Name}=0.5")}.");
        double value = Value(text!, parameter, place);
        bool isSize = parameter.Name == SeirParameter.Size.Name;
        SettingsCheck.Require(value > 0 || !isSize, place, "The size must be above 0.", Codes.OutOfRange);
        return parameter with { Fixed = value };
    }

    private static SeirParameter Freed(SeirParameter parameter, string? text, string place)
    {
        if (text is null)
        {
            return parameter with { Fixed = null };
        }

        double[] ends = [.. text.Split(':').Select(end => Value(end, parameter, place))];
        string example = Mention.Option("estimate", $"{parameter.Name}=0.1:0.9");
        return ends is [double low, double high] && low <= high && high > 0
            ? parameter with { Fixed = null, Starts = (low, high) }
            : throw new InputException(place, $"Give the range in which searches start, as in {example}.");
    }

    private static double Value(string text, SeirParameter parameter, string place)
    {
        double most = parameter.IsShare ? 1 : parameter.Most;
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && value >= 0 && value <= most ? value : throw new InputException(
            Codes.OutOfRange,
            place,
            $"'{text}' is not a value of {parameter.Name} ({parameter.Meaning}). Give a number from 0 to {most}.");
    }
}
