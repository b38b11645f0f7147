using Lazaret.Risk.Ilm;

namespace Lazaret.Inference.Likelihood;

/// <summary>How covariates enter the rate of transmission in a contact.</summary>
internal enum RateForm
{
    /// <summary>One rate for all: c₀₀.</summary>
    None,

    /// <summary>(a₀ + Σ aₙXₙ)(b₀ + Σ bₘYₘ), eq. 19 of Colubri et al.</summary>
    Product,

    /// <summary>Σ cₙₘXₙYₘ with X₀ = Y₀ = 1, their eq. 28.</summary>
    Free,
}

/// <summary>
/// The covariates of a fit, and each combination of their values ("cell") that the contacts have. Terms are the
/// products XₙYₘ, numbered n × (M + 1) + m.
/// </summary>
/// <param name="susceptibility">The names of X₁, X₂, ….</param>
/// <param name="transmissibility">The names of Y₁, Y₂, ….</param>
internal sealed class CovariateDesign(IReadOnlyList<string> susceptibility, IReadOnlyList<string> transmissibility)
{
    public const int MostTerms = 100;

    private readonly Dictionary<double[], int> numbers = new(new ByValues());
    private readonly List<double[]> cells = [];

    public IReadOnlyList<string> Susceptibility => susceptibility;

    public IReadOnlyList<string> Transmissibility => transmissibility;

    /// <summary>The column of areas, if the last of the X are indicators of areas.</summary>
    public string? Area { get; init; }

    /// <summary>The areas that those indicators stand for. The reference area is not among them.</summary>
    public IReadOnlyList<string> Areas { get; init; } = [];

    public int Terms => (susceptibility.Count + 1) * Stride;

    /// <summary>Each cell's value of each term.</summary>
    public IReadOnlyList<double[]> Cells => cells;

    /// <summary>The identifiable quantities of the product form: a₀b₀, each aₙ/a₀ and each bₘ/b₀.</summary>
    public IEnumerable<(string Name, string Meaning)> ProductQuantities =>
    [
        ("a0_b0", "rate with all covariates at 0"),
        .. susceptibility.Select((name, n) => ($"a{n + 1}_over_a0", $"relative rise in susceptibility with {name}")),
        .. transmissibility.Select((name, m) => ($"b{m + 1}_over_b0", $"relative rise in transmissibility with {name}")),
    ];

    private int Stride => transmissibility.Count + 1;

    public static string NameOf(RateForm form) => form switch
    {
        RateForm.None => "no covariates",
        RateForm.Product => "product",
        _ => "free",
    };

    /// <summary>The number of the cell with these values of the X and then the Y, which is added if it is new.</summary>
    public int CellOf(double[] covariates)
    {
        if (!numbers.TryGetValue(covariates, out int cell))
        {
            double[] x = [1, .. covariates[..susceptibility.Count]];
            double[] y = [1, .. covariates[susceptibility.Count..]];
            numbers.Add([.. covariates], cell = cells.Count);
            cells.Add([.. x.SelectMany(first => y.Select(second => first * second))]);
        }

        return cell;
    }

    /// <summary>The numbers n and m of a term's two covariates.</summary>
    public (int X, int Y) FactorsOf(int term) => Math.DivRem(term, Stride);

    public string NameOfTerm(int term)
    {
        (int n, int m) = FactorsOf(term);
        return susceptibility.Count < 10 && transmissibility.Count < 10 ? $"c{n}{m}" : $"c{n}_{m}";
    }

    public string MeaningOfTerm(int term) => FactorsOf(term) switch
    {
        (0, 0) => Terms == 1 ? "rate" : "rate with all covariates at 0",
        (int n, 0) => $"added by {susceptibility[n - 1]} in the susceptible person",
        (0, int m) => $"added by {transmissibility[m - 1]} in the infector",
        (int n, int m) => $"added by {susceptibility[n - 1]} and {transmissibility[m - 1]} together",
    };

    /// <summary>A cell in words, such as "frail = 1; infector symptomatic = 0".</summary>
    public string Describe(int cell) => Describe(cells[cell]);

    /// <summary>The combinations that no contact has, in words, if the covariates are a few that are all 0 or 1.</summary>
    public IEnumerable<string> EmptyCells()
    {
        int count = susceptibility.Count + transmissibility.Count;
        if (count > 4 || Areas.Count > 0 || cells.Any(cell => cell.Any(value => value is not (0 or 1))))
        {
            return [];
        }

        var all = new CovariateDesign(susceptibility, transmissibility);
        return Enumerable.Range(0, 1 << count)
            .Select(bits => Enumerable.Range(0, count).Select(i => (double)((bits >> i) & 1)).ToArray())
            .Where(values => !numbers.ContainsKey(values))
            .Select(values => all.Describe(all.CellOf(values)));
    }

    /// <summary>
    /// The settings of the risk score for values of the <see cref="ProductQuantities"/>. Unknown ratios count as 0.
    /// </summary>
    public IlmSettings SettingsFor(IReadOnlyList<double> product)
    {
        double Ratio(int i) => i < product.Count && double.IsFinite(product[i]) ? product[i] : 0;
        int own = susceptibility.Count - Areas.Count;
        var settings = new IlmSettings
        {
            Susceptibility = Table(product[0], susceptibility.Take(own).Select((name, n) => (name, product[0] * Ratio(1 + n)))),
            Transmissibility = Table(1, transmissibility.Select((name, m) => (name, Ratio(1 + susceptibility.Count + m)))),
        };
        return Area is null ? settings : settings with
        {
            Area = Area,
            AreaSusceptibility = new ByGroup(Areas.Select((area, k) => (area, product[0] * Ratio(1 + own + k)))),
        };
    }

    private static ByGroup Table(double constant, IEnumerable<(string Name, double Value)> terms) =>
        new([(IlmSettings.Base, constant), .. terms.Where(term => term.Value != 0)]);

    private string Describe(double[] terms)
    {
        IEnumerable<string> ofExposed = susceptibility.Select((name, n) => $"{name} = {terms[(n + 1) * Stride]}");
        IEnumerable<string> ofInfector = transmissibility.Select((name, m) => $"infector {name} = {terms[m + 1]}");
        return Terms == 1 ? "all" : string.Join("; ", ofExposed.Concat(ofInfector));
    }

    private sealed class ByValues : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] obj) => obj.Aggregate(0, HashCode.Combine);
    }
}
