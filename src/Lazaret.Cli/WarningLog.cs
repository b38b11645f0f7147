using System.Text.Json.Nodes;
using Lazaret.Formats.Results;

namespace Lazaret.Cli;

/// <summary>Prints a command's warnings as they arise, and keeps them for <c>run.json</c> and the report.</summary>
internal sealed class WarningLog(Terminal terminal)
{
    private readonly List<string> warnings = [];

    public void Add(string warning)
    {
        lock (warnings)
        {
            if (!warnings.Contains(warning))
            {
                warnings.Add(warning);
                terminal.Warn(warning);
            }
        }
    }

    public void Add(Notice warning) => Add(Flags.Word(warning));

    public void AddRange(IEnumerable<Notice> more) => more.ToList().ForEach(Add);

    public void RecordIn(ResultFolder folder) =>
        folder.Record["warnings"] = new JsonArray([.. warnings.Select(warning => JsonValue.Create(warning))]);
}
