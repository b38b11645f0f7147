using Lazaret.Randomness;

namespace Lazaret.Risk.Sampling;

/// <summary>
/// Draws the rate, the background and the prevalence at the start, given everyone's history, by Metropolis steps on the
/// log scale. Their priors are log-normal and wide. One chain owns it.
/// </summary>
internal sealed class TransmissionSampler
{
    /// <summary>
    /// Without this limit and that on the prevalence, people who were recruited through a case are explained by the
    /// background and not by the case.
    /// </summary>
    public const double MostBackground = 0.005;

    private const double PriorSigma = 1.5;
    private const int Steps = 4;

    // The rate's prior is centred on the one at which a case would cause this many infections.
    private const double UsualReproduction = 1.5;
    private const double UsualPrevalence = 0.005;
    private const double MostPrevalence = 0.05;
    private const double LeastBackground = 1e-9;

    private readonly SamplingProblem problem;
    private readonly Outbreak outbreak;
    private readonly Parameters parameters;
    private readonly double usualRate;
    private readonly double usualBackground;
    private readonly double latentPerInfectious;
    private readonly List<(double Susceptibility, double Pressure)> infections = [];
    private double escapedPressure;
    private double escapedDays;
    private int seeds;

    /// <param name="problem">What is known.</param>
    /// <param name="outbreak">The chain's histories.</param>
    /// <param name="parameters">The chain's parameters, which are set to their starting values.</param>
    /// <param name="rateFactor">Where the rate starts, against its prior's median.</param>
    public TransmissionSampler(SamplingProblem problem, Outbreak outbreak, Parameters parameters, double rateFactor)
    {
        this.problem = problem;
        this.outbreak = outbreak;
        this.parameters = parameters;
        NaturalHistory disease = problem.Disease;
        double dosePerDay = problem.Contacts.TotalDose / problem.People / problem.Days;
        usualRate = UsualReproduction / disease.MeanTransmissionDays / (dosePerDay > 0 ? dosePerDay : 1);
        usualBackground = Math.Min(MostBackground, UsualPrevalence / disease.MeanInfectiousDays);
        latentPerInfectious = Math.Min(10, disease.MeanLatentDays / disease.MeanInfectiousDays);

        KnownParameters known = problem.Known;
        parameters.Rate = known.Rate ?? (usualRate * rateFactor);
        parameters.Background =
            known.BackgroundPerDay is { } chance ? Math.Max(LeastBackground, -Math.Log(1 - chance)) : usualBackground;
        parameters.Start = known.Start ?? Steady(UsualPrevalence);
    }

    private enum Unknown
    {
        Rate,
        Background,
        Prevalence,
    }

    public void Update(ref RandomStream random)
    {
        KnownParameters known = problem.Known;
        bool learnsStart = known.Start is null && problem.Starts is null;
        if (known.Rate is null || known.BackgroundPerDay is null || learnsStart)
        {
            Count();
        }

        if (known.Rate is null)
        {
            parameters.Rate = Walk(Unknown.Rate, parameters.Rate, infections.Count, ref random);
        }

        if (known.BackgroundPerDay is null)
        {
            int unexplained = infections.Count(infection => infection.Pressure < 1e-12);
            parameters.Background = Walk(Unknown.Background, parameters.Background, unexplained, ref random);
        }

        if (learnsStart)
        {
            parameters.Start = Steady(Walk(Unknown.Prevalence, parameters.Start.Infectious, seeds, ref random));
        }
    }

    private static double LogPrior(double value, double median) => -0.5 * Math.Pow(Math.Log(value / median) / PriorSigma, 2);

    private StartChances Steady(double prevalence) => new(prevalence * latentPerInfectious, prevalence, 0);

    // The likelihood needs only what was escaped in all, and the pressure at each infection.
    private void Count()
    {
        infections.Clear();
        escapedPressure = 0;
        escapedDays = 0;
        seeds = 0;
        ReadOnlySpan<History> histories = outbreak.Histories;
        for (int person = 0; person < histories.Length; person++)
        {
            History history = histories[person];
            double susceptibility = problem.Hosts[person].Susceptibility;
            int escaped = Math.Clamp((int)history.InfectedOn, 0, problem.Days);
            escapedDays += susceptibility * escaped;
            for (int day = 0; day < escaped && problem.OutsideDose.Length > 0; day++)
            {
                double dose = problem.OutsideDose[problem.Contacts.Cell(person, day)];
                escapedPressure += susceptibility * dose * parameters.MeanInfectiousness[day];
            }

            if (!history.IsCase)
            {
                continue;
            }

            ReadOnlySpan<Surroundings> around = outbreak.Around(person);
            for (int day = history.Onset; day < Math.Min(history.End, problem.Days); day++)
            {
                escapedPressure += problem.Disease.InfectiousnessOn(history, day) * Math.Max(0, around[day].Escaping);
            }

            if (history.InfectedOn == History.Earlier)
            {
                seeds++;
            }
            else
            {
                infections.Add((susceptibility, outbreak.PressureOn(person, history.InfectedOn, parameters)));
            }
        }
    }

    // The step shrinks with the events that bear on the number, as its posterior does. They do not depend on its value.
    private double Walk(Unknown unknown, double value, int events, ref RandomStream random)
    {
        double step = 2 / Math.Sqrt(1.0 + events);
        double density = LogDensity(unknown, value);
        for (int i = 0; i < Steps; i++)
        {
            double proposal = value * Math.Exp(step * random.Normal());
            double proposed = LogDensity(unknown, proposal);
            if (proposed - density > -random.Exponential())
            {
                value = proposal;
                density = proposed;
            }
        }

        return value;
    }

    private double LogDensity(Unknown unknown, double value) => unknown switch
    {
        Unknown.Rate => LogPrior(value, usualRate) + LogLikelihood(value, parameters.Background),
        Unknown.Background when value is >= LeastBackground and <= MostBackground =>
            LogPrior(value, usualBackground) + LogLikelihood(parameters.Rate, value),
        Unknown.Prevalence when value <= MostPrevalence => LogPrior(value, UsualPrevalence) + (seeds * Math.Log(value))
            + ((problem.People - seeds) * Math.Log(1 - (value * (1 + latentPerInfectious)))),
        _ => double.NegativeInfinity,
    };

    private double LogLikelihood(double rate, double background)
    {
        var product = new LogProduct();
        foreach ((double susceptibility, double pressure) in infections)
        {
            product.Multiply(1 - Math.Exp(-susceptibility * (background + (rate * pressure))));
        }

        return product.Log - (rate * escapedPressure) - (background * escapedDays);
    }
}
