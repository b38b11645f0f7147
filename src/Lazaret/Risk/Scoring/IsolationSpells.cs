using Lazaret.Experiments;

namespace Lazaret.Risk;

/// <summary>How long people isolate for their risk without a break, for one rollout's <c>isolation_lengths.csv</c>.</summary>
internal sealed class IsolationSpells
{
    private readonly Dictionary<int, (int From, int Until)> latest = [];
    private readonly List<int> earlierLengths = [];

    /// <summary>Notes an order to isolate from one day until the start of another. Orders come in order of time.</summary>
    public void Add(int person, int from, int until)
    {
        bool hadSpell = latest.TryGetValue(person, out (int From, int Until) spell);
        bool goesOn = hadSpell && spell.Until >= from;
        if (hadSpell && !goesOn)
        {
            earlierLengths.Add(spell.Until - spell.From);
        }

        latest[person] = (goesOn ? spell.From : from, until);
    }

    /// <summary>The number of spells of each length: those that ended, and those that the last day cut short.</summary>
    public ResultTable Table(int days)
    {
        IEnumerable<(int Days, bool Ended)> spells = latest.Values
            .Select(spell => (Math.Min(spell.Until, days) - spell.From, spell.Until < days))
            .Concat(earlierLengths.Select(length => (length, true)));
        IGrouping<int, bool>[] lengths = [.. spells.GroupBy(spell => spell.Days, spell => spell.Ended).OrderBy(same => same.Key)];
        return new ResultTable(
            "isolation_lengths",
            [
                new ResultColumn("days", [.. lengths.Select(same => (double)same.Key)]),
                new ResultColumn("spells", [.. lengths.Select(same => (double)same.Count(ended => ended))]),
                new ResultColumn("unfinished", [.. lengths.Select(same => (double)same.Count(ended => !ended))]),
            ]);
    }
}
