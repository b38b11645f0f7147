using Lazaret.Mobility;
using Lazaret.Randomness;

namespace Lazaret.NetworkWorld;

/// <summary>Recorded contacts by edge and day, cut at midnights. The first recorded day is day 0. Immutable.</summary>
internal sealed class RecordedNetwork
{
    private readonly (int Edge, int Day, float Start, float End)[] pieces;
    private readonly int[] firstPiece;

    public RecordedNetwork(ContactLog log)
    {
        static bool IsReal(RecordedContact contact) => contact.A != contact.B && contact.EndHours > contact.StartHours;
        RecordedContact[] contacts = [.. log.Contacts.ToArray().Where(IsReal)];
        if (contacts.Length == 0)
        {
            throw new InputException("network.contacts", "No contact has any length. Give a file with at least one.");
        }

        Graph = new ContactGraph(log.People.Count, [.. contacts.Select(contact => (contact.A, contact.B))]);
        double origin = 24 * Math.Floor(contacts.Min(contact => contact.StartHours) / 24);
        double span = Math.Ceiling((contacts.Max(contact => contact.EndHours) - origin) / 24);
        Days = span <= Scenario.MostDays ? (int)span : throw new InputException(
            "network.contacts",
            $"The contacts span {span:N0} days; the most is {Scenario.MostDays:N0}. Check the unit of their times.");
        List<(int Edge, int Day, float, float)> cut = [];
        foreach (RecordedContact contact in contacts)
        {
            double start = contact.StartHours - origin;
            double end = contact.EndHours - origin;
            for (int day = (int)(start / 24); 24 * day < end; day++)
            {
                float from = (float)Math.Max(0, start - (24 * day));
                float to = (float)Math.Min(24, end - (24 * day));
                cut.Add((Graph.EdgeBetween(contact.A, contact.B), day, from, to));
            }
        }

        pieces = [.. cut.Order()];
        firstPiece = Regions.Buckets.Sort([.. pieces.Select(piece => piece.Edge)], Graph.Edges.Length).First;
    }

    public ContactGraph Graph { get; }

    public int Days { get; }

    public ReadOnlySpan<(int Edge, int Day, float Start, float End)> From(int edge, int day)
    {
        var own = pieces.AsSpan(firstPiece[edge], firstPiece[edge + 1] - firstPiece[edge]);
        return own[~own.BinarySearch((edge, day, -1f, 0f))..];
    }
}

/// <summary>Replays recorded contacts. Limits and isolation remove the same share of them as of the daily cycle's.</summary>
internal sealed class RecordedActivity(RecordedNetwork network, bool repeat, DailyCycle cycle) : IEdgeActivity
{
    public Span<Spell> Spells(RandomKey dayKey, int day, long edge, ref Spell[] buffer)
    {
        int recordedDay = repeat ? day % network.Days : day, count = 0;
        foreach ((_, int pieceDay, float start, float end) in network.From((int)edge, recordedDay))
        {
            if (pieceDay != recordedDay)
            {
                break;
            }

            if (count == buffer.Length)
            {
                Array.Resize(ref buffer, (2 * count) + 16);
            }

            buffer[count] = cycle.Recorded(start, end, dayKey.With(edge).With(count));
            count++;
        }

        return buffer.AsSpan(0, count);
    }
}
