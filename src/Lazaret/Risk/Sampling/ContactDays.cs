namespace Lazaret.Risk.Sampling;

/// <summary>All contact of two people on one day.</summary>
/// <param name="A">One person.</param>
/// <param name="B">The other.</param>
/// <param name="Dose">Their time together times its factor, in the unit that the transmission rate is per.</param>
internal readonly record struct PairDay(int A, int B, float Dose);

/// <summary>One side of a <see cref="PairDay"/>.</summary>
internal readonly record struct Neighbour(int Person, float Dose);

/// <summary>
/// Whom each person met on each day. A person's days lie together, because an update reads them all. Immutable.
/// </summary>
internal sealed class ContactDays
{
    private readonly int[] starts;
    private readonly Neighbour[] neighbours;

    /// <param name="people">How many people there are.</param>
    /// <param name="days">Each day's pairs, each pair once.</param>
    public ContactDays(int people, IReadOnlyList<PairDay[]> days)
    {
        People = people;
        Days = days.Count;
        starts = new int[checked((people * Days) + 2)];
        neighbours = new Neighbour[checked((int)days.Sum(day => 2L * day.Length))];

        // A counting sort. Counts stand two places on, so that filling moves each start into its own place.
        for (int day = 0; day < Days; day++)
        {
            foreach (PairDay pair in days[day])
            {
                starts[Cell(pair.A, day) + 2]++;
                starts[Cell(pair.B, day) + 2]++;
                TotalDose += 2.0 * pair.Dose;
            }
        }

        for (int cell = 1; cell < starts.Length; cell++)
        {
            starts[cell] += starts[cell - 1];
        }

        for (int day = 0; day < Days; day++)
        {
            foreach (PairDay pair in days[day])
            {
                neighbours[starts[Cell(pair.A, day) + 1]++] = new Neighbour(pair.B, pair.Dose);
                neighbours[starts[Cell(pair.B, day) + 1]++] = new Neighbour(pair.A, pair.Dose);
            }
        }
    }

    public int People { get; }

    public int Days { get; }

    /// <summary>The length of a table with an entry for each neighbour of each person on each day.</summary>
    public int Slots => neighbours.Length;

    /// <summary>The sum of everyone's doses.</summary>
    public double TotalDose { get; }

    /// <summary>The place of a person's day in a table of people by days.</summary>
    public int Cell(int person, int day) => (person * Days) + day;

    /// <summary>The slot of the first of <see cref="Met"/>.</summary>
    public int FirstSlot(int person, int day) => starts[Cell(person, day)];

    /// <summary>A person's neighbours of all days, day after day.</summary>
    public ReadOnlySpan<Neighbour> EverMet(int person) => neighbours.AsSpan(FirstSlot(person, 0)..FirstSlot(person, Days));

    public ReadOnlySpan<Neighbour> Met(int person, int day)
    {
        int cell = Cell(person, day);
        return neighbours.AsSpan(starts[cell], starts[cell + 1] - starts[cell]);
    }
}
