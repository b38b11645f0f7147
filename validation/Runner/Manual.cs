using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Lazaret.Formats.Results;

namespace Lazaret.Validation;

/// <summary>The pages of validation under a root, whose blocks lie between <c>&lt;!-- study/name --&gt;</c> and an end.</summary>
internal sealed partial class Manual(string root)
{
    private const string Index = "docs/validation.md";
    private const string Pages = "docs/validation";
    private const string ClaimFiles = "validation/claims";
    private const string ClaimsBlock = "claims";

    private static readonly JsonSerializerOptions Json = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter() },
    };

    public string Folder => Path.GetFullPath(Path.Combine(root, "docs"));

    /// <summary>A copy of the checkout's pages, without their figures and claims.</summary>
    public static Manual CopyIn(string folder)
    {
        foreach (string page in Directory.GetFiles(Pages, "*.md").Append(Index))
        {
            AtomicFile.WriteText(Path.Combine(folder, page), File.ReadAllText(page));
        }

        return new Manual(folder);
    }

    /// <summary>The names of a page's blocks.</summary>
    public static IEnumerable<string> BlocksIn(string text) => Block().Matches(text).Select(block => block.Groups["name"].Value);

    /// <summary>The anchor that GitHub gives the line of a heading.</summary>
    public static string AnchorOf(string heading) =>
        "#" + Punctuation().Replace(heading.ToLowerInvariant(), "").Trim().Replace(' ', '-');

    /// <summary>Replaces a study's blocks, figures and claims. Its page must have just the blocks that it fills.</summary>
    public void Write(Study study, Findings findings)
    {
        string FileOf(string figure) => $"figures/{study.Name}-{figure}.svg";
        Dictionary<string, string> blocks = findings.Blocks
            .Concat(findings.Figures.Select(figure =>
                KeyValuePair.Create(figure.Key, $"![{figure.Value.Description}]({FileOf(figure.Key)})")))
            .ToDictionary(block => $"{study.Name}/{block.Key}", block => block.Value);
        string page = PathOf(study.Page);
        RequireMarkers(page, study, blocks);
        foreach ((string name, Figure figure) in findings.Figures)
        {
            AtomicFile.WriteText(Path.Combine(root, Pages, FileOf(name)), figure.ToSvg());
        }

        Fill(page, blocks);
        if (findings.Claims.Count > 0)
        {
            AtomicFile.WriteText(ClaimsOf(study), JsonSerializer.Serialize(findings.Claims, Json) + "\n");
        }
        else if (File.Exists(ClaimsOf(study)))
        {
            File.Delete(ClaimsOf(study));
        }
    }

    /// <summary>Writes the opening table, and each page's own with the rules, from every study's last claims.</summary>
    public void AssembleClaims()
    {
        // Pages come in the order in which the index links to them, outside its table.
        string index = Path.Combine(root, Index);
        string prose = Block().Replace(File.ReadAllText(index), "");
        List<string[]> opening = [];
        foreach (IGrouping<string, Study> studies in Study.All.GroupBy(study => study.Page)
            .OrderBy(page => (uint)prose.IndexOf($"(validation/{page.Key}.md", StringComparison.Ordinal)))
        {
            string page = PathOf(studies.Key);
            string text = File.Exists(page) ? File.ReadAllText(page) : "";
            int PlaceOf(Study study) => text.IndexOf($"<!-- {study.Name}/", StringComparison.Ordinal);
            List<string[]> own = [];
            foreach (Study study in studies.Where(study => File.Exists(ClaimsOf(study))).OrderBy(PlaceOf))
            {
                string link = $"validation/{study.Page}.md{AnchorBefore(text, PlaceOf(study))}";
                foreach (Claim claim in JsonSerializer.Deserialize<Claim[]>(File.ReadAllText(ClaimsOf(study)), Json)!)
                {
                    string verdict = Markdown.BoldIf(claim.Verdict != Verdict.Agrees, $"{claim.Verdict}");
                    opening.Add([claim.Statement, claim.Published, claim.Ours, $"[{verdict}]({link})"]);
                    own.Add([claim.Statement, verdict, claim.Rule]);
                }
            }

            if (text != "")
            {
                Fill(page, new() { [ClaimsBlock] = Markdown.Table(["Claim", "Verdict", "Rule"], own) });
            }
        }

        Fill(index, new() { [ClaimsBlock] = Markdown.Table(["Claim", "Published", "Ours", "Verdict"], opening) });
    }

    private static void RequireMarkers(string page, Study study, Dictionary<string, string> blocks)
    {
        string[] marked = [.. BlocksIn(File.Exists(page) ? File.ReadAllText(page) : "")
            .Where(name => name.StartsWith($"{study.Name}/", StringComparison.Ordinal))];
        string[] problems =
        [
            .. blocks.Keys.Except(marked).Select(name => $"Add <!-- {name} --> and <!-- end -->."),
            .. marked.Except(blocks.Keys).Select(name => $"Remove <!-- {name} -->, which the study does not fill."),
        ];
        if (problems.Length > 0)
        {
            throw new InputException(Codes.BadValue, $"{Pages}/{study.Page}.md", string.Join(' ', problems));
        }
    }

    private static void Fill(string page, Dictionary<string, string> blocks)
    {
        string before = File.ReadAllText(page);
        string after = Block().Replace(before, block =>
        {
            string name = block.Groups["name"].Value;
            bool standsAlone = block.Index == 0 || before[block.Index - 1] == '\n';
            string gap = standsAlone ? "\n\n" : "";
            return blocks.TryGetValue(name, out string? text) ? $"<!-- {name} -->{gap}{text}{gap}<!-- end -->" : block.Value;
        });
        if (after != before)
        {
            AtomicFile.WriteText(page, after);
        }
    }

    private static string AnchorBefore(string text, int place) =>
        Heading().Matches(text[..Math.Max(0, place)]) is [.., var heading] ? AnchorOf(heading.Value) : "";

    // A block never holds a comment, so one without its end cannot swallow the prose up to the next.
    [GeneratedRegex(@"<!-- (?<name>claims|[\w-]+/[\w.-]+) -->(?:(?!<!--).)*<!-- end -->", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^##+ .+$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    private string PathOf(string page) => Path.Combine(root, Pages, $"{page}.md");

    private string ClaimsOf(Study study) => Path.Combine(root, ClaimFiles, $"{study.Name}.json");
}
