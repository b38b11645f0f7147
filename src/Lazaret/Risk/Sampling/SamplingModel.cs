using Lazaret.Diseases;
using Lazaret.NetworkWorld;
using Lazaret.Regions;

namespace Lazaret.Risk.Sampling;

/// <summary>All that the sampling estimator knows before the first day. Immutable.</summary>
/// <param name="Disease">How infections run.</param>
/// <param name="Hosts">Each person's traits.</param>
internal sealed record SamplingModel(NaturalHistory Disease, Host[] Hosts)
{
    // Nothing is certain, so that a case who keeps silent, or a record of the unlikeliest person, can still be explained.
    private const double MostShare = 0.99;
    private const double LeastShare = 1e-5;
    private const double LeastSusceptibility = 1e-3;

    // From symptoms to the sample. Simulated people join the next batch, and real ones wait and see.
    private const double SimulatedDaysToTest = 0.5;
    private const double RealDaysToTest = 2;

    public KnownParameters Known { get; init; } = new();

    /// <summary>The mean days until a recovered person is susceptible again.</summary>
    public double ImmunityDays { get; init; } = double.PositiveInfinity;

    /// <summary>The last days, whose tests may not have come back.</summary>
    public int PendingDays { get; init; }

    /// <inheritdoc cref="SamplingProblem.LeadDays"/>
    public double LeadDays { get; init; } = 0.5;

    /// <inheritdoc cref="SamplingProblem.TracesSources"/>
    public bool TracesSources { get; init; }

    /// <summary>The sweeps of each chain, if they are not to follow from the size of the input.</summary>
    public int? Sweeps { get; init; }

    /// <summary>In a simulation it knows what the other estimators know, and learns nothing. Doses are hazards.</summary>
    public static SamplingModel InSimulation(Roster people, Assumptions assumed, SamplingSettings settings)
    {
        NaturalHistory disease = Tabulate(assumed, SimulatedDaysToTest) with { TestsDetectLatent = assumed.TestsDetectExposed };
        return new SamplingModel(disease, HostsOf(people, assumed))
        {
            Known = new KnownParameters
            {
                Rate = assumed.RateFactor,
                BackgroundPerDay = assumed.BackgroundPerDay,
                ForwardShare = Math.Min(MostShare, settings.ComeForwardShare ?? assumed.ReportedShare),
                Start = new StartChances(
                    assumed.Prevalence * assumed.LatentAtStart, assumed.Prevalence * (1 - assumed.LatentAtStart),
                    (1 - assumed.Prevalence) * assumed.ImmuneShare),
            },
            ImmunityDays = assumed.ImmunityDays,
            PendingDays = assumed.ReportDays,
            LeadDays = 0,
            Sweeps = settings.Sweeps,
        };
    }

    /// <summary>On recorded evidence it learns whatever the user does not give. Doses are days of contact.</summary>
    /// <param name="people">Who is scored.</param>
    /// <param name="assumed">The disease, or if none is named only the chances of admission by age.</param>
    /// <param name="namesDisease">Whether the user chose that disease.</param>
    /// <param name="ratePerDay">The transmission rate, if the user gave it.</param>
    /// <param name="settings">The user's other settings.</param>
    public static SamplingModel OnRecords(
        Roster people, Assumptions assumed, bool namesDisease, double? ratePerDay, RiskSettings settings)
    {
        NaturalHistory disease = namesDisease ? Tabulate(assumed, RealDaysToTest) : UnknownDisease.NaturalHistory;

        // The course of the network world is a whole model. A disease that says nothing of it has unequal cases, as real ones do.
        if (assumed.Courses is not SeihrdCourses && assumed.Disease.InfectiousnessDispersion is null)
        {
            disease = disease with { Classes = InfectiousnessClasses.Usual };
        }

        return new SamplingModel(disease, HostsOf(people, assumed))
        {
            Known = new KnownParameters
            {
                Rate = ratePerDay,
                BackgroundPerDay = settings.BackgroundPerDay,
                ForwardShare = settings.Sampling.ComeForwardShare is { } share ? Math.Min(MostShare, share) : null,
                Start = settings.Prevalence is { } prevalence ? new StartChances(0, prevalence, 0) : null,
            },
            Sweeps = settings.Sampling.Sweeps,
        };
    }

    private static NaturalHistory Tabulate(Assumptions assumed, double daysToTest) =>
        CourseSample.Tabulate(assumed.Courses, assumed.ByAge.Count, assumed.Disease, daysToTest);

    // Someone of unknown age gets the population's mean.
    private static Host[] HostsOf(Roster people, Assumptions assumed)
    {
        AgeGroup[] ages = [.. assumed.ByAge.Select(band => band.Group)];
        Func<double, double> ByAge(ByGroup setting, string key)
        {
            double[] values = setting.ForAges(ages, key);
            double total = ages.Sum(group => group.Weight);
            double mean = total > 0 ? ages.Zip(values, (group, value) => group.Weight * value).Sum() / total : values.Average();
            return age => age >= ages[0].FromAge ? values[Array.FindLastIndex(ages, group => group.FromAge <= age)] : mean;
        }

        Disease disease = assumed.Disease;
        Func<double, double> susceptibility = ByAge(disease.Susceptibility, "disease.susceptibility");
        Func<double, double> asymptomatic = ByAge(disease.AsymptomaticShare, "disease.asymptomatic_share");
        return [.. assumed.OutcomesOf(people).Select((end, person) => new Host(
            (float)Math.Max(LeastSusceptibility, susceptibility(people.AgeOf(person))),
            (float)Math.Min(1 - LeastShare, asymptomatic(people.AgeOf(person))),
            (float)Math.Clamp(end.Admitted + end.DiesOutside, LeastShare, MostShare)))];
    }
}
