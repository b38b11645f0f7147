using Lazaret.Risk.Ilm;

namespace Lazaret.Inference.Likelihood;

/// <summary>Observed and expected infections in a group of trials.</summary>
/// <param name="By">What the groups are: "covariates" or "weight".</param>
/// <param name="Group">This one, in words.</param>
/// <param name="Trials">Its size.</param>
/// <param name="Infected">Its infections.</param>
/// <param name="Expected">Those expected under the free form.</param>
/// <param name="ExpectedProduct">Those expected under the product form.</param>
internal sealed record TrialGroup(string By, string Group, int Trials, int Infected, double Expected, double ExpectedProduct);

/// <summary>
/// The individual-level model fitted to the outcomes of contacts, in its free and product forms and without covariates.
/// </summary>
internal sealed class ContactFit
{
    private const int MostListedCells = 32;
    private const int MostWarnedCells = 5;
    private const int WeightGroups = 8;

    private readonly ContactOutcomes outcomes;
    private readonly CovariateDesign design;
    private readonly bool sparks;
    private readonly ContactMaximum free;
    private readonly ContactMaximum product;

    /// <param name="outcomes">
    /// At least one trial. Every contact has a positive weight, and without sparks every trial has a contact.
    /// </param>
    /// <param name="sparks">Whether to estimate a hazard that every trial has besides its contacts.</param>
    public ContactFit(ContactOutcomes outcomes, bool sparks = false)
    {
        this.outcomes = outcomes;
        design = outcomes.Design;
        this.sparks = sparks;
        free = new ContactMaximum(outcomes, RateForm.Free, sparks);
        product = new ContactMaximum(outcomes, RateForm.Product, sparks);
        ModelScore none = new ContactMaximum(outcomes, RateForm.None, sparks).Score;
        Models = design.Terms == 1 ? [none] : [none, product.Score, free.Score];

        Estimate[] quantities = product.ProductQuantities(design);
        Estimate OfTerm(int term) => free.Parameter(term, design.NameOfTerm(term), design.MeaningOfTerm(term), rate: term == 0);
        Estimate[] ofTerms = [.. Enumerable.Range(0, design.Terms).Select(OfTerm)];
        Estimate[] ofSparks = sparks
            ? [free.Parameter(design.Terms, "sparks", "hazard of a trial besides its contacts", rate: true)]
            : [];
        Estimates = [.. ofTerms, .. ofSparks, .. design.Terms == 1 ? [] : quantities];
        Settings = !double.IsFinite(quantities[0].Value) || quantities[0].Value == 0 ? null
            : design.SettingsFor([.. quantities.Select(quantity => quantity.Value)]) with
            {
                Kernel = outcomes.Kernel,
                SparksPerDay = sparks && !product.AtZero[^1] ? product.Rates[^1] : 0,
            };
    }

    /// <summary>The c, the sparks, and the quantities of the product form.</summary>
    public IReadOnlyList<Estimate> Estimates { get; }

    /// <summary>The nested models, the simplest first.</summary>
    public IReadOnlyList<ModelScore> Models { get; }

    /// <summary>The product form as settings of the risk score, or null if its rate is zero or not determined.</summary>
    public IlmSettings? Settings { get; }

    /// <summary>What the comparison of the models says, in sentences.</summary>
    public IEnumerable<string> Findings()
    {
        if (Models is [ModelScore only])
        {
            yield return "No covariates were read, so all contacts share one rate. "
                + $"The log-likelihood is {only.LogLikelihood:0.00}.";
        }
        else if (Models is [ModelScore none, ModelScore productForm, ModelScore freeForm])
        {
            double covariates = freeForm.PValueAgainst(none);
            double interaction = freeForm.PValueAgainst(productForm);
            if (!double.IsNaN(covariates))
            {
                yield return covariates < ModelScore.Significance
                    ? "The covariates matter: they raise the log-likelihood by "
                    + $"{freeForm.LogLikelihood - none.LogLikelihood:0.0} ({ModelScore.Stated(covariates)})."
                    : $"These contacts show no clear effect of the covariates ({ModelScore.Stated(covariates)}).";
            }

            if (!double.IsNaN(interaction))
            {
                string stated = ModelScore.Stated(interaction);
                yield return interaction < ModelScore.Significance
                    ? $"The product form, which the risk score uses, fits worse than the free form ({stated})."
                    : $"The product form, which the risk score uses, is not clearly worse than the free form ({stated}).";
            }
        }
    }

    /// <summary>The cells that leave estimates open, and the estimates that they leave open.</summary>
    public IEnumerable<Notice> Warnings()
    {
        IEnumerable<string> Cells(bool[] flagged) => Enumerable.Range(0, design.Cells.Count)
            .Where(cell => flagged[cell])
            .Take(MostWarnedCells)
            .Select(cell => design.Describe(cell));
        static string Empty(string cell) => $"Empty cell: no contact has ({cell}).";
        static string Saturated(string cell) =>
            $"Perfect separation: every contact in the cell ({cell}) ended in infection, so its rate has no upper bound.";
        static string AtZero(string cell) =>
            $"Perfect separation: no infection is put down to the cell ({cell}), so its rate is 0 and has no standard error.";
        List<string> sentences =
        [
            .. design.EmptyCells().Take(MostWarnedCells).Select(Empty),
            .. Cells(free.Saturated).Select(Saturated),
            .. Cells(free.AtZero).Select(AtZero),
        ];
        string[] open = [.. Estimates.Where(estimate => double.IsNaN(estimate.Value)).Select(estimate => estimate.Parameter)];
        if (open.Length > 0)
        {
            string names = string.Join(", ", open);
            sentences.Add($"These contacts do not determine {names}, left empty. Add contacts or drop a covariate.");
        }

        return sentences.Select(sentence => new Notice(Codes.NotIdentified, null, sentence));
    }

    /// <summary>The fit against the data: by cell if there are few, and by kernel weight if it varies.</summary>
    public IEnumerable<TrialGroup> Groups()
    {
        var groups = new List<TrialGroup>();
        if (design.Cells.Count <= MostListedCells)
        {
            // The cell of all of a trial's contacts, or −1.
            static int OnlyCell(Trial trial) =>
                trial.Contacts is [var first, ..] && trial.Contacts.All(contact => contact.Cell == first.Cell) ? first.Cell : -1;
            groups.AddRange(outcomes.Trials
                .GroupBy(OnlyCell)
                .Select(cell => Tally("covariates", cell.Key < 0 ? "mixed or no contacts" : design.Describe(cell.Key), [.. cell]))
                .OrderBy(group => group.Group, StringComparer.Ordinal));
        }

        double[] weights = [.. outcomes.Trials.Select(trial => trial.Weight).Order()];
        if (weights[0] < weights[^1] || groups.Count == 0)
        {
            double LowerEdge(int group) => weights[(int)((long)group * weights.Length / WeightGroups)];
            double[] edges = [.. Enumerable.Range(0, WeightGroups).Select(LowerEdge)];
            static string Range(IEnumerable<double> values) => $"{values.Min():G3} to {values.Max():G3}";
            groups.AddRange(outcomes.Trials
                .GroupBy(trial => Array.FindLastIndex(edges, edge => edge <= trial.Weight))
                .OrderBy(band => band.Key)
                .Select(band => Tally("weight", Range(band.Select(trial => trial.Weight)), [.. band])));
        }

        return groups;
    }

    private TrialGroup Tally(string by, string name, Trial[] trials)
    {
        double Hazard(Trial trial, double[] rates) =>
            trial.Contacts.Sum(contact => contact.Weight * rates[contact.Cell]) + (sparks ? rates[^1] : 0);
        double Expected(double[] rates) => trials.Sum(trial => 1 - Math.Exp(-Hazard(trial, rates)));
        int infected = trials.Count(trial => trial.Infected);
        return new TrialGroup(by, name, trials.Length, infected, Expected(free.Rates), Expected(product.Rates));
    }
}
