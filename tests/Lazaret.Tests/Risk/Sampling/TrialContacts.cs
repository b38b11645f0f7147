using System.Globalization;
using System.IO.Compression;

namespace Lazaret.Tests.Risk.Sampling;

/// <summary>Three weeks of contacts for <see cref="IndependentOutbreak"/>, read or made up without Lazaret's help.</summary>
internal sealed record TrialContacts(string Name, int People, Encounter[] Contacts)
{
    public const int Days = 21;

    /// <summary>A SocioPatterns list of 20-second contacts, repeated in whole days until it fills three weeks.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="path">A packed file of rows that begin with the time and two people.</param>
    /// <param name="firstHour">The time of day at the list's time 0.</param>
    public static TrialContacts Read(string name, string path, double firstHour = 0)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        Dictionary<string, int> people = [];
        Dictionary<(int, int), int> latest = [];
        List<Encounter> recorded = [];
        int Number(string person) => people.TryAdd(person, people.Count) ? people.Count - 1 : people[person];
        while (reader.ReadLine()?.Split([' ', '\t']) is [string time, string first, string second, ..])
        {
            double end = firstHour + (double.Parse(time, CultureInfo.InvariantCulture) / 3600), start = end - (20.0 / 3600);
            int a = Number(first), b = Number(second);
            (int, int) pair = (Math.Min(a, b), Math.Max(a, b));
            if (latest.TryGetValue(pair, out int last) && recorded[last].EndHours > start - 1e-6)
            {
                recorded[last] = recorded[last] with { EndHours = end };
            }
            else
            {
                latest[pair] = recorded.Count;
                recorded.Add(new Encounter(a, b, start, end));
            }
        }

        double origin = 24 * Math.Floor(recorded[0].StartHours / 24);
        int span = (int)Math.Ceiling((recorded.Max(contact => contact.EndHours) - origin) / 24);

        // A list of a week or more keeps its weekends in step.
        int period = span >= 7 ? 7 * ((span + 6) / 7) : span;
        return new TrialContacts(name, people.Count, [..
            from repeat in Enumerable.Range(0, (Days / period) + 1)
            from contact in recorded
            let shift = (24.0 * repeat * period) - origin
            where contact.EndHours + shift <= 24 * Days
            select contact with { StartHours = contact.StartHours + shift, EndHours = contact.EndHours + shift }]);
    }

    /// <summary>
    /// Households of one to six who spend six hours together each evening. Everyone also has an hour each weekday with each
    /// of four colleagues, and meets a stranger daily for half an hour.
    /// </summary>
    public static TrialContacts Households(int people)
    {
        var random = new Random(1);
        int[] sizes = [1, 2, 2, 3, 3, 4, 4, 5, 6];
        List<int[]> homes = [];
        for (int first = 0; first < people; first += homes[^1].Length)
        {
            homes.Add([.. Enumerable.Range(first, Math.Min(people - first, sizes[random.Next(sizes.Length)]))]);
        }

        int[] order = [.. Enumerable.Range(0, people)];
        random.Shuffle(order);
        int[][] teams = [.. order.Chunk(5)];
        List<Encounter> contacts = [];
        void Gather(IEnumerable<int[]> groups, double start, double hours) => contacts.AddRange(
            from members in groups
            from a in members
            from b in members
            where a < b
            select new Encounter(a, b, start, start + hours));
        for (int day = 0; day < Days; day++)
        {
            Gather(day % 7 < 5 ? teams : [], (24 * day) + 10, 1);
            random.Shuffle(order);
            Gather(order.Chunk(2), (24 * day) + 15, 0.5);
            Gather(homes, (24 * day) + 18, 6);
        }

        return new TrialContacts("Made-up households", people, [.. contacts]);
    }
}
