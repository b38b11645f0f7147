using System.Security.Cryptography;
using System.Text;

namespace Lazaret.Server.Service.Storage;

/// <summary>Turns identifiers into the numbers that all other tables use, within one writing transaction.</summary>
internal sealed class PeopleTable(Session session)
{
    private readonly Dictionary<string, long> numbers = [];
    private byte[]? salt;

    public long this[string name] => numbers[name];

    public bool Has(string name) => numbers.ContainsKey(name);

    /// <summary>Looks people up, and returns those among them who were erased.</summary>
    public async Task<HashSet<string>> FindAsync(IEnumerable<string> names)
    {
        string[] distinct = [.. names.Distinct()];
        await LoadAsync(distinct);
        Dictionary<string, string> unknown = [];
        foreach (string name in distinct.Where(name => !Has(name)))
        {
            unknown[await MarkOfAsync(name)] = name;
        }

        HashSet<string> erased = [];
        if (unknown.Count > 0)
        {
            await session.ForEachAmongAsync(
                "SELECT hash FROM erased WHERE hash", [.. unknown.Keys], row => erased.Add(unknown[row.GetString(0)]));
        }

        return erased;
    }

    /// <summary>Numbers those whom <see cref="FindAsync"/> did not find.</summary>
    public async Task AddAsync(IEnumerable<string> names)
    {
        // All writers take their rows in one order, so that none waits for another in a circle.
        string[] unknown = [.. names.Where(name => !Has(name)).Distinct().Order(StringComparer.Ordinal)];
        if (unknown.Length > 0)
        {
            await session.InsertAsync("people", new() { ["name"] = unknown }, "ON CONFLICT (name) DO NOTHING");
            await LoadAsync(unknown);
        }
    }

    /// <summary>What is kept of an erased identifier, to know it again. It differs from store to store.</summary>
    public async Task<string> MarkOfAsync(string name)
    {
        salt ??= await session.FirstAsync($"SELECT salt FROM state", row => Convert.FromHexString(row.GetString(0)));
        return Convert.ToHexStringLower(HMACSHA256.HashData(salt!, Encoding.UTF8.GetBytes(name)));
    }

    private Task LoadAsync(string[] names) => session.ForEachAmongAsync(
        "SELECT name, id FROM people WHERE name", names, row => numbers[row.GetString(0)] = row.GetInt64(1));
}
