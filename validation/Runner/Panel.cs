namespace Lazaret.Validation;

/// <summary>One plot of a figure. Series of one name share a colour and a key in the legend; "" is grey, with none.</summary>
internal sealed record Panel(string Title, string XLabel, string YLabel)
{
    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>The range of an axis. By default it holds all that is drawn.</summary>
    public (double Min, double Max)? XRange { get; init; }

    /// <inheritdoc cref="XRange"/>
    public (double Min, double Max)? YRange { get; init; }

    /// <summary>Names for x = 0, 1, … Series of points stand side by side at each.</summary>
    public string[]? Categories { get; init; }

    /// <summary>If set, x counts days from this date, and the axis shows dates.</summary>
    public DateOnly? Start { get; init; }

    public IReadOnlyList<Trace> Traces { get; private init; } = [];

    /// <summary>Adds a line, with a band where the values have intervals.</summary>
    public Panel Line(string name, IEnumerable<Interval> y, IEnumerable<double>? x = null) => With(name, Mark.Line, y, x);

    public Panel Line(string name, IEnumerable<double> y, IEnumerable<double>? x = null) => Line(name, Exact(y), x);

    /// <summary>Adds a dashed line, for a reference.</summary>
    public Panel Dashed(string name, IEnumerable<double> y, IEnumerable<double>? x = null) =>
        With(name, Mark.Dashed, Exact(y), x);

    /// <summary>Adds points, with bars where the values have intervals.</summary>
    public Panel Points(string name, IEnumerable<Interval> y, IEnumerable<double>? x = null) => With(name, Mark.Points, y, x);

    public Panel Points(string name, IEnumerable<double> y, IEnumerable<double>? x = null) => Points(name, Exact(y), x);

    /// <summary>Adds a dotted level across the panel.</summary>
    public Panel Level(double y, string name = "") => With(name, Mark.Level, [y], null);

    private static IEnumerable<Interval> Exact(IEnumerable<double> values) => values.Select(value => (Interval)value);

    private Panel With(string name, Mark mark, IEnumerable<Interval> y, IEnumerable<double>? x)
    {
        Interval[] values = [.. y];
        double[] places = [.. x ?? Enumerable.Range(0, values.Length).Select(index => (double)index)];
        return places.Length == values.Length
            ? this with { Traces = [.. Traces, new Trace(name, mark, places, values)] }
            : throw new ArgumentException($"'{name}' has {places.Length} values of x and {values.Length} of y.");
    }
}

internal enum Mark
{
    Line,
    Dashed,
    Points,
    Level,
}

internal sealed record Trace(string Name, Mark Mark, double[] X, Interval[] Y);
