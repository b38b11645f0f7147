using Lazaret.Inference.Likelihood;
using Lazaret.Randomness;
using Lazaret.Risk.Ilm;

namespace Lazaret.Inference.ParticleFilters;

/// <summary>
/// The searches of one model, and the best of them scored afresh, because the best of many noisy scores is too high.
/// </summary>
internal sealed record ModelMaximum(SeirModel Model, IReadOnlyList<Search> Searches, double[] Values, FilterScore Score)
{
    public ModelScore Summary => new(
        Model.Sample is null ? "constant rate" : CovariateDesign.NameOf(Model.Form),
        Model.Estimated.Length,
        Score.LogLikelihood,
        Score.Error);
}

/// <summary>
/// A compartment model fitted to counts by iterated filtering, with profiles and the simpler models that it contains.
/// </summary>
internal sealed class CaseFit
{
    // The simpler models have fewer parameters and need fewer searches.
    private const int MostSimplerStarts = 6;
    private const int FinalEffort = 4;

    // A coefficient that starts at this share of the rate is as good as absent, but can still grow.
    private const double Slight = 0.01;

    private readonly SearchSettings settings;
    private readonly Func<CaseCount, string> nameOfDays;
    private readonly Action<double, string>? progress;
    private readonly RandomKey key;
    private readonly int pieces;
    private int piecesDone;

    /// <param name="model">The model in its free form.</param>
    /// <param name="settings">The effort.</param>
    /// <param name="nameOfDays">A count's days as the user knows them, such as "day 7".</param>
    /// <param name="progress">Hears the share that is done, from any thread.</param>
    /// <exception cref="InputException">No search found parameters at which a filter gets through the counts.</exception>
    public CaseFit(
        SeirModel model, SearchSettings settings, Func<CaseCount, string> nameOfDays, Action<double, string>? progress = null)
    {
        this.settings = settings;
        this.nameOfDays = nameOfDays;
        this.progress = progress;
        key = RandomKey.FromSeed(settings.Seed).With("fit cases");
        bool compares = model.Sample is { Design.Terms: > 1 }
            && model.Parameters.Take(model.Coefficients).All(parameter => parameter.Fixed is null);
        int simplerStarts = Math.Min(settings.Starts, MostSimplerStarts);
        pieces = settings.Starts + (compares ? (2 * simplerStarts) + 2 : 0)
            + (settings.Profiles ? 2 * (model.Estimated.Length + (compares ? 1 : 0)) : 0);
        if (compares)
        {
            None = Maximize(model.InForm(RateForm.None, [model.Parameters[0] with { Starts = null }]), simplerStarts);
            double rate = None.Values[0];
            IEnumerable<SeirParameter> quantities = model.Sample!.Design.ProductQuantities
                .Select(quantity => SeirParameter.Coefficient(quantity.Name, quantity.Meaning))
                .Select((quantity, i) => quantity with { Starts = (0, i == 0 ? rate : 3), Most = i == 0 ? 20 : 1e4 });
            Product = Maximize(model.InForm(RateForm.Product, quantities), simplerStarts, slight: Slight);
            IEnumerable<SeirParameter> coefficients = model.Parameters.Take(model.Coefficients);
            model = model.InForm(RateForm.Free, coefficients.Select(c => c with { Starts = c.Starts ?? (0, rate) }));
        }

        Full = Maximize(model, model.Estimated.Length == 0 ? 1 : settings.Starts, Slight * None?.Values[0]);
        RequireLikelihood(Full);
        Counts = FittedCount.Of(model, Full.Values, settings, key.With("counts"));
        if (settings.Profiles)
        {
            Profiles = Profile(Full, model.Estimated).Zip(model.Estimated)
                .ToDictionary(pair => model.Parameters[pair.Second].Name, pair => pair.First);
            RateProfile = None is null ? null : Profile(None, [0])[0];
        }
    }

    /// <summary>The model as it was given.</summary>
    public ModelMaximum Full { get; }

    /// <summary>The product form, if the model has covariates and estimates all their coefficients.</summary>
    public ModelMaximum? Product { get; }

    /// <summary>The model without covariates, likewise.</summary>
    public ModelMaximum? None { get; }

    /// <summary>The profile of each estimated parameter, by name.</summary>
    public IReadOnlyDictionary<string, LikelihoodProfile> Profiles { get; } = new Dictionary<string, LikelihoodProfile>();

    public IReadOnlyList<FittedCount> Counts { get; }

    /// <summary>The nested models, the simplest first.</summary>
    public IReadOnlyList<ModelScore> Models =>
        [.. new[] { None, Product, Full }.OfType<ModelMaximum>().Select(maximum => maximum.Summary)];

    /// <summary>
    /// The settings of the risk score: the product form if the counts clearly favour it, and otherwise one rate for
    /// all.
    /// </summary>
    public IlmSettings? Settings
    {
        get
        {
            ModelMaximum? chosen = None is null ? (Full.Model.Sample is { Design.Terms: 1 } ? Full : null)
                : Product!.Summary.PValueAgainst(None.Summary) < ModelScore.Significance ? Product : None;
            return chosen is null ? null
                : chosen.Model.Sample!.Design.SettingsFor(chosen.Values[..chosen.Model.Coefficients]) with
                {
                    Kernel = InfectionKernel.CloseContact,
                };
        }
    }

    /// <summary>The filters that score each maximum.</summary>
    public int FinalFilters => FinalEffort * settings.Filters;

    private LikelihoodProfile? RateProfile { get; }

    public string Explain(Collapse collapse) =>
        $"No particle could explain the count of {collapse.Count.Count} on {nameOfDays(collapse.Count)}; "
        + $"their true numbers ran from {collapse.Least} to {collapse.Most}.";

    /// <summary>The parameters, the mean chance of transmission, and the quantities of the product form.</summary>
    public IEnumerable<Estimate> Estimates()
    {
        SeirModel model = Full.Model;
        for (int i = 0; i < model.Parameters.Count; i++)
        {
            SeirParameter parameter = model.Parameters[i];
            if ((i != model.Sigma || model.Latent) && (i != model.Size || model.Reporting == ReportingNoise.NegativeBinomial))
            {
                var estimate = new Estimate(parameter.Name, parameter.Meaning, Full.Values[i])
                {
                    Note = parameter.Fixed is null ? "" : "fixed",
                };
                yield return Within(estimate, Profiles.GetValueOrDefault(parameter.Name), value => value);
            }
        }

        if (None is not null)
        {
            static double Chance(double rate) => 1 - Math.Exp(-rate);
            const string Meaning = "chance that a contact transmits, without covariates";
            yield return Within(new Estimate("chance_per_contact", Meaning, Chance(None.Values[0])), RateProfile, Chance);
            IEnumerable<SeirParameter> ofProduct = Product!.Model.Parameters.Take(Product.Model.Coefficients);
            foreach ((SeirParameter quantity, double value) in ofProduct.Zip(Product.Values))
            {
                yield return new Estimate(quantity.Name, quantity.Meaning, value) { Note = "product form; not profiled" };
            }
        }
    }

    private static Estimate Within(Estimate estimate, LikelihoodProfile? profile, Func<double, double> scale) =>
        profile is null ? estimate : estimate with
        {
            Low = double.IsNaN(profile.Low) ? 0 : scale(profile.Low),
            High = scale(profile.High),
            Note = (double.IsNaN(profile.Low), double.IsNaN(profile.High)) switch
            {
                (true, true) => "unbounded on both sides",
                (true, false) => "unbounded below",
                (false, true) => "unbounded above",
                _ => "",
            },
        };

    // With a slight value, one more search starts from the model without covariates, so that a larger model does not
    // end below it.
    private ModelMaximum Maximize(SeirModel model, int starts, double? slight = null)
    {
        RandomKey modelKey = key.With((int)model.Form);
        string status = $"searching ({CovariateDesign.NameOf(model.Form)})";
        SearchSettings withStarts = settings with { Starts = starts };
        List<Search> searches = [.. IteratedFilter.FromManyStarts(model, withStarts, modelKey, () => Advance(status))];
        if (None is not null && slight is { } small)
        {
            double[] start = [None.Values[0], .. Enumerable.Repeat(small, model.Coefficients - 1), .. None.Values.Skip(1)];
            searches.Add(IteratedFilter.Run(model, start, settings, modelKey.With("from none")));
            Advance(status);
        }

        static double LastOfTrace(Search search) => search.Trace.Count > 0 ? search.Trace[^1].LogLikelihood : 0;
        double[] best = searches.MaxBy(search => (search.Score.LogLikelihood, LastOfTrace(search)))!.Values;
        FilterScore finalScore = FilterScore.Of(settings.Parallelism.Map(FinalFilters, number =>
        {
            var filter = new ParticleFilter(model, settings.Particles, settings.Cancellation);
            return filter.Run(best, modelKey.With("final").With(number));
        }));
        return new ModelMaximum(model, searches, best, finalScore);
    }

    private LikelihoodProfile[] Profile(ModelMaximum maximum, int[] parameters)
    {
        if (!double.IsFinite(maximum.Score.LogLikelihood))
        {
            return [.. parameters.Select(_ => new LikelihoodProfile([], double.NaN, double.NaN, double.NaN))];
        }

        RandomKey profileKey = key.With("profile").With((int)maximum.Model.Form);
        void OnStep() => Advance("profiling");
        return LikelihoodProfile.Of(maximum.Model, parameters, maximum.Values, maximum.Score, settings, profileKey, OnStep);
    }

    private void RequireLikelihood(ModelMaximum maximum)
    {
        if (double.IsNegativeInfinity(maximum.Score.LogLikelihood))
        {
            string looser = maximum.Model.Reporting == ReportingNoise.Binomial ? "negative-binomial reporting, " : "";
            throw new InputException(
                nameOfDays(maximum.Score.Collapses[0].Count),
                $"The particle filter collapsed. {Explain(maximum.Score.Collapses[0])} Check that count, "
                + $"or try {looser}more people infected at the start, an earlier start or more particles.");
        }
    }

    private void Advance(string status) =>
        progress?.Invoke(Math.Min(1, (double)Interlocked.Increment(ref piecesDone) / pieces), status);
}
