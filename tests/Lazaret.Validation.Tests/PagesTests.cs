using System.Text.RegularExpressions;

namespace Lazaret.Validation.Tests;

/// <summary>The pages as they are committed.</summary>
public sealed partial class PagesTests
{
    private static readonly string Index = Path.Combine(Needs.Checkout, "docs", "validation.md");
    private static readonly string ClaimFiles = Path.Combine(Needs.Checkout, "validation", "claims");
    private static readonly string[] Pages = Directory.GetFiles(Path.Combine(Needs.Checkout, "docs", "validation"), "*.md");

    [Fact]
    public void Every_marker_has_a_study_and_every_study_a_marker() => Assert.Equal(
        Study.All.Select(study => $"{study.Page}: {study.Name}").Order(),
        Pages.SelectMany(page => Manual.BlocksIn(File.ReadAllText(page))
            .Where(block => block != "claims")
            .Select(block => $"{Path.GetFileNameWithoutExtension(page)}: {block.Split('/')[0]}")).Distinct().Order());

    [Fact]
    public void Every_block_is_closed_and_filled() => Assert.All(Pages.Append(Index).Select(File.ReadAllText), text =>
    {
        Assert.Equal(2 * Manual.BlocksIn(text).Count(), text.Split("<!--").Length - 1);
        Assert.DoesNotMatch(@"-->\s*<!-- end", text);
    });

    [Fact]
    public void The_index_links_to_every_page() =>
        Assert.All(Pages, page => Assert.Contains($"(validation/{Path.GetFileName(page)})", File.ReadAllText(Index)));

    [Fact]
    public void The_tables_of_claims_are_those_of_the_studies_files()
    {
        using var copy = new TempFolder();
        string[] files = [Index, .. Pages, .. Directory.GetFiles(ClaimFiles)];
        string[] copies =
            [.. files.Select(file => copy.Write(Path.GetRelativePath(Needs.Checkout, file), File.ReadAllText(file)))];

        new Manual(copy.Path).AssembleClaims();

        Assert.Equal(files.Select(File.ReadAllText), copies.Select(File.ReadAllText));
        Assert.Empty(
            Directory.GetFiles(ClaimFiles).Select(Path.GetFileNameWithoutExtension).Except(Study.All.Select(one => one.Name)));
    }

    [Fact]
    public void Links_to_sections_of_the_pages_find_them()
    {
        IEnumerable<string> broken =
            from page in Directory.GetFiles(Path.Combine(Needs.Checkout, "docs"), "*.md", SearchOption.AllDirectories)
                .Concat(Directory.GetFiles(Needs.Checkout, "*.md"))
            from link in SectionLink().Matches(File.ReadAllText(page))
            let target = link.Groups[1].Value == "" ? page : Path.GetFullPath(link.Groups[1].Value, Path.GetDirectoryName(page)!)
            where target == Index || Pages.Contains(target)
            where !File.ReadLines(target).Any(line => line.StartsWith('#') && Manual.AnchorOf(line) == link.Groups[2].Value)
            select $"{Path.GetFileName(page)}: {link.Value}";

        Assert.Empty(broken);
    }

    [Fact]
    public void No_two_names_differ_by_letter_case_alone()
    {
        string[] names =
            Directory.GetFileSystemEntries(Path.Combine(Needs.Checkout, "validation"), "*", SearchOption.AllDirectories);

        Assert.Equal(names, names.Distinct(StringComparer.OrdinalIgnoreCase));
    }

    [GeneratedRegex(@"\]\(([^):#]*)(#[^)]+)\)")]
    private static partial Regex SectionLink();
}
