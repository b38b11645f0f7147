using System.CommandLine;
using Lazaret.Formats.Ilm;
using Lazaret.Inference.ParticleFilters;
using Lazaret.Settings;

namespace Lazaret.Cli.Fit;

/// <summary>The options of <c>fit cases</c> that describe the model.</summary>
internal sealed class SeirOptions
{
    private const int MostPeople = 2_000_000_000;
    private const int UsualExposed = 10;

    private readonly Option<int?> population = SharedOptions.Count("--population", "The number of people.", MostPeople);
    private readonly Option<int?> exposed = People(
        "--exposed", $"People exposed at the start; {UsualExposed} unless --infectious is given.");
    private readonly Option<int?> infectious = People("--infectious", "People infectious at the start.");
    private readonly Option<int?> immune = People("--immune", "People immune at the start.");
    private readonly Option<int?> steps = SharedOptions.Count("--steps-per-day", "Binomial steps in a day; 1 by default.", 96);
    private readonly Option<bool> noLatent = new("--no-latent")
    {
        Description = "Leave out the latent stage, which makes the model SIR.",
    };
    private readonly Option<Counted?> observe = SharedOptions.Choice<Counted>(
        "--observe", "What is reported; onsets by default, or the infectious for a prevalence.");
    private readonly Option<Reporting?> reporting = SharedOptions.Choice<Reporting>(
        "--reporting", "The noise of reports; negative-binomial by default.");

    private readonly Option<string[]> fix = new("--fix")
    {
        Description = "Hold a parameter. By default sigma=0.26 and gamma=0.6 per day, rho=1 and size=10. Repeatable.",
        HelpName = "NAME=VALUE",
    };

    private readonly Option<string[]> estimate = new("--estimate")
    {
        Description = "Estimate a parameter, starting in a range. Those of transmission are estimated by default. Repeatable.",
        HelpName = "NAME[=LOW:HIGH]",
    };

    public Option[] All => [population, exposed, infectious, immune, steps, noLatent, observe, reporting, fix, estimate];

    public SeirModel Model(ParseResult arguments, CountSeries series, bool isPrevalence, ContactSample? sample)
    {
        bool latent = !arguments.GetValue(noLatent);
        var model = new SeirModel
        {
            Counts = series.Counts,
            Population = arguments.GetValue(population)
                ?? throw new InputException("--population", "Give the number of people, such as --population 10000."),
            Exposed = arguments.GetValue(exposed) ?? (arguments.GetValue(infectious) is null && latent ? UsualExposed : 0),
            Infectious = arguments.GetValue(infectious) ?? 0,
            Immune = arguments.GetValue(immune) ?? 0,
            StepsPerDay = arguments.GetValue(steps) ?? 1,
            Latent = latent,
            Counted = arguments.GetValue(observe) ?? (isPrevalence ? Counted.Infectious : Counted.Onsets),
            Reporting = arguments.GetValue(reporting) ?? Reporting.NegativeBinomial,
            Sample = sample,
            Parameters = SeirModel.ParametersFor(sample),
        };
        long infected = (long)model.Exposed + model.Infectious;
        SettingsCheck.Require(
            latent || model.Exposed == 0, "--exposed", "Nobody is exposed without a latent stage. Give --infectious instead.");
        SettingsCheck.Require(infected > 0, "--infectious", "Nobody is infected at the start. Give at least one person.");
        SettingsCheck.Require(
            infected + model.Immune <= model.Population,
            "--population",
            $"{infected + model.Immune} people are infected or immune at the start. Give at least that many.");
        return model with { Parameters = Parameters(arguments, model) };
    }

    private static Option<int?> People(string name, string description) =>
        SharedOptions.Count(name, description, MostPeople, least: 0);

    private static double Value(string text, SeirParameter parameter, string place)
    {
        double most = parameter.IsShare ? 1 : parameter.Most;
        return double.TryParse(text, System.Globalization.NumberStyles.Float, null, out double value) && value >= 0
            && value <= most
            ? value
            : throw new InputException(
                place, $"'{text}' is not a value of {parameter.Name} ({parameter.Meaning}). Give a number from 0 to {most}.");
    }

    private static SeirParameter Fixed(SeirParameter parameter, string? text, string place)
    {
        double value = Value(
            text ?? throw new InputException(place, $"Give a value, as in --fix {parameter.Name}=0.5."), parameter, place);
        SettingsCheck.Require(value > 0 || parameter.Name != SeirParameter.Size.Name, place, "The size must be above 0.");
        return parameter with { Fixed = value };
    }

    private static SeirParameter Freed(SeirParameter parameter, string? text, string place)
    {
        if (text is null)
        {
            return parameter with { Fixed = null };
        }

        return text.Split(':').Select(end => Value(end, parameter, place)).ToArray() is [double low, double high]
            && low <= high && high > 0
            ? parameter with { Fixed = null, Starts = (low, high) }
            : throw new InputException(
                place, $"Give the range in which searches start, as in --estimate {parameter.Name}=0.1:0.9.");
    }

    private SeirParameter[] Parameters(ParseResult arguments, SeirModel model)
    {
        SeirParameter[] parameters = [.. model.Parameters];
        string[] names = [.. parameters.Select(parameter => parameter.Name)];
        var named = new HashSet<int>();
        foreach (Option<string[]> option in new[] { fix, estimate })
        {
            foreach (string entry in arguments.GetValue(option) ?? [])
            {
                string place = $"{option.Name} {entry}";
                string[] parts = entry.Split('=', 2, StringSplitOptions.TrimEntries);
                int i = Names.Find(names, parts[0], "parameter", place);
                SettingsCheck.Require(named.Add(i), place, $"{names[i]} is named twice. Fix it or estimate it, once.");
                SettingsCheck.Require(
                    i != model.Sigma || model.Latent,
                    place,
                    "There is no sigma without a latent stage. Remove this or --no-latent.");
                SettingsCheck.Require(
                    i != model.Size || model.Reporting == Reporting.NegativeBinomial,
                    place,
                    "Binomial reporting has no size. Remove this.");
                parameters[i] = option == fix
                    ? Fixed(parameters[i], parts.ElementAtOrDefault(1), place)
                    : Freed(parameters[i], parts.ElementAtOrDefault(1), place);
            }
        }

        return parameters;
    }
}
