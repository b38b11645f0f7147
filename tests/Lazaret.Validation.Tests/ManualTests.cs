using System.Xml.Linq;

namespace Lazaret.Validation.Tests;

public sealed class ManualTests : IDisposable
{
    private const string Page = "docs/validation/page.md";

    private readonly TempFolder folder = new();
    private readonly Findings findings = new() { Blocks = { ["table"] = Markdown.Table(["a", "b"], [["$1", "x|y"]]) } };

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Only_the_studys_own_blocks_are_replaced()
    {
        findings.Blocks["number"] = "7";
        const string Other = "<!-- other/table -->\nkept\n<!-- end -->\n";

        Write($"Of <!-- trial/number -->old<!-- end --> people:\n\n<!-- trial/table -->\nold\n<!-- end -->\n\n{Other}");

        Assert.Equal(
            "Of <!-- trial/number -->7<!-- end --> people:\n\n"
                + $"<!-- trial/table -->\n\n| a | b |\n|---|---|\n| $1 | x\\|y |\n\n<!-- end -->\n\n{Other}",
            File.ReadAllText(folder[Page]));
    }

    [Theory]
    [InlineData("Prose.", "Add <!-- trial/table -->")]
    [InlineData("<!-- trial/table -->\nProse.\n<!-- other/table -->\n<!-- end -->", "Add <!-- trial/table -->")]
    [InlineData("<!-- trial/table -->\n<!-- end -->\n<!-- trial/old -->\n<!-- end -->", "Remove <!-- trial/old -->")]
    public void A_page_with_other_markers_is_refused_and_left_alone(string page, string hint)
    {
        Assert.Contains(hint, Assert.Throws<InputException>(() => Write(page)).Message);
        Assert.Equal(page, File.ReadAllText(folder[Page]));
    }

    [Fact]
    public void A_figure_is_valid_with_gaps_and_zeros_on_a_logarithmic_axis()
    {
        Panel panel = new Panel("β < ξ & 0.125", "Day", "Cases") { LogY = true }
            .Line("Line", [0, new Interval(1, -1, 3), double.NaN, new Interval(10, 5, 20)])
            .Points("Points", [new Interval(2, double.NaN, double.NaN), new Interval(2, 0, 4)]);

        string svg = new Figure("", [panel, panel with { LogY = false, Categories = ["a", "b", "c", "d"] }]).ToSvg();

        Assert.Equal(
            2, XDocument.Parse(svg).Descendants().Count(element => element.Value == panel.Title && !element.HasElements));
        Assert.DoesNotMatch("NaN|∞|Infinity", svg);
    }

    private void Write(string page)
    {
        folder.Write(Page, page);
        new Manual(folder.Path).Write(new Trial(), findings);
    }

    private sealed class Trial() : Study("trial", "page", "")
    {
        public override void Run(StudyContext context) => throw new NotSupportedException();
    }
}
