using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Lazaret.Server.Workbench.Toml;

namespace Lazaret.Server.Workbench;

/// <summary>A change that a form makes to the scenario. Without a value, the key is removed.</summary>
internal sealed record Edit(JsonElement[] Path, JsonNode? Value = null);

/// <summary>A draft to keep, after some edits to its scenario.</summary>
/// <param name="Draft">The draft.</param>
/// <param name="Edits">The edits, in order.</param>
/// <param name="Tab">Names the page that sends it.</param>
/// <param name="Number">Counts that page's changes, since its last may overtake the one before when it is closed.</param>
internal sealed record DraftChange(Draft Draft, Edit[] Edits, string Tab = "", long Number = 0) : IJsonOnDeserialized
{
    void IJsonOnDeserialized.OnDeserialized() => Json.RefuseNulls(Edits);
}

/// <summary>A draft as a page shows it.</summary>
/// <param name="Draft">The draft.</param>
/// <param name="Values">What its TOML says, or null if that is not TOML.</param>
/// <param name="Refusal">Why an edit was not made, if one was not.</param>
internal sealed record DraftView(Draft Draft, JsonObject? Values, string? Refusal = null);

/// <summary>Keeps each question's draft in the working directory, where it outlasts the page, the port and the key.</summary>
internal sealed class Drafts(WorkingDirectory folder)
{
    private readonly Lock gate = new();
    private readonly Dictionary<Question, (string Tab, long Number)> latest = [];

    public bool Has(Question question) => File.Exists(folder[NameOf(question)]);

    public DraftView Read(Question question)
    {
        Draft draft = StoredDraft.Read(folder, NameOf(question))?.Draft ?? Starters.Blank(question);
        return new DraftView(draft, TomlOutline.Of(draft.Toml)?.Values);
    }

    public DraftView Save(Question question, DraftChange change)
    {
        DraftView edited = Edited(change.Draft with { Toml = change.Draft.Toml.Replace("\r\n", "\n") }, change.Edits);
        lock (gate)
        {
            (string tab, long number) = latest.GetValueOrDefault(question);
            if (tab != change.Tab || number <= change.Number)
            {
                // A draft that this version cannot read is never written over.
                StoredDraft.Read(folder, NameOf(question));
                new StoredDraft(StoredDraft.Newest, question, edited.Draft).Write(folder, NameOf(question));
                latest[question] = (change.Tab, change.Number);
            }
        }

        return edited;
    }

    private static string NameOf(Question question) => $".lazaret/drafts/{Json.NameOf(question)}.json";

    private static DraftView Edited(Draft draft, Edit[] edits)
    {
        if (TomlOutline.Of(draft.Toml) is not { } outline)
        {
            return new DraftView(draft, null, edits.Length > 0 ? "Mend the scenario's text first." : null);
        }

        string? refusal = null;
        foreach (Edit edit in edits)
        {
            try
            {
                outline = TomlRewriter.Apply(outline, KeyPath.From(edit.Path) ?? throw new FormatException(), edit.Value);
            }
            catch (FormatException)
            {
                refusal = "The form cannot make this change to the scenario as it is written. Make it in the text.";
            }
        }

        return new DraftView(draft with { Toml = outline.Text }, outline.Values, refusal);
    }
}
