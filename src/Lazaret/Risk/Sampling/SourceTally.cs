namespace Lazaret.Risk.Sampling;

/// <summary>Where an infection came from.</summary>
internal enum SourceKind
{
    /// <summary>A recorded contact.</summary>
    Contact,

    /// <summary>No recorded contact.</summary>
    Background,

    /// <summary>The person was infected before the window.</summary>
    Earlier,
}

/// <summary>One possible source of a person's infection.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Chance">Its chance, given that the person had an infection in the window.</param>
/// <param name="Person">Who, for a contact.</param>
/// <param name="Day">The likeliest day of the window on which that contact passed it on.</param>
internal readonly record struct InfectionSource(SourceKind Kind, double Chance, int? Person = null, int? Day = null);

/// <summary>
/// Who infected whom in the sampled outbreaks: each infection is shared among its possible causes by their hazards. All
/// chains add to one tally, in whole numbers, so their order does not matter.
/// </summary>
internal sealed class SourceTally(SamplingProblem problem)
{
    private const int Whole = 1 << 16;

    private readonly int[] bySlot = new int[problem.Contacts.Slots];
    private readonly int[] earlier = new int[problem.People];
    private readonly int[] background = new int[problem.People];
    private readonly int[] cases = new int[problem.People];
    private int outbreaks;

    public void Add(Outbreak outbreak, Parameters parameters)
    {
        Interlocked.Increment(ref outbreaks);
        ReadOnlySpan<History> histories = outbreak.Histories;
        for (int person = 0; person < histories.Length; person++)
        {
            if (!histories[person].IsCase)
            {
                continue;
            }

            Interlocked.Increment(ref cases[person]);
            int day = histories[person].InfectedOn;
            if (day == History.Earlier)
            {
                Interlocked.Add(ref earlier[person], Whole);
                continue;
            }

            double hazard = parameters.Background + (parameters.Rate * outbreak.PressureOn(person, day, parameters));
            int slot = problem.Contacts.FirstSlot(person, day);
            int unexplained = Whole;
            foreach (Neighbour other in problem.Contacts.Met(person, day))
            {
                double own = parameters.Rate * other.Dose * problem.Disease.InfectiousnessOn(histories[other.Person], day);
                int share = (int)(Whole * Math.Min(1, own / hazard));
                if (share > 0)
                {
                    Interlocked.Add(ref bySlot[slot], share);
                }

                unexplained -= share;
                slot++;
            }

            Interlocked.Add(ref background[person], Math.Max(0, unexplained));
        }
    }

    /// <summary>The outbreaks in which a person had an infection in the window.</summary>
    public int Infections(int person) => cases[person];

    /// <summary>Their share of all outbreaks.</summary>
    public double ChanceInfected(int person) => (double)cases[person] / outbreaks;

    /// <summary>Every source of a person's infection, the likeliest first. It is empty if no outbreak infected them.</summary>
    public IEnumerable<InfectionSource> Of(int person)
    {
        double total = (double)Whole * cases[person];
        List<(int Person, int Day, int Weight)> meetings = [];
        for (int day = 0; day < problem.Days; day++)
        {
            int slot = problem.Contacts.FirstSlot(person, day);
            foreach (Neighbour other in problem.Contacts.Met(person, day))
            {
                if (bySlot[slot++] is > 0 and int weight)
                {
                    meetings.Add((other.Person, day, weight));
                }
            }
        }

        return meetings.GroupBy(meeting => meeting.Person)
            .Select(pair => new InfectionSource(
                SourceKind.Contact, pair.Sum(meeting => meeting.Weight) / total, pair.Key,
                pair.MaxBy(meeting => meeting.Weight).Day))
            .Append(new InfectionSource(SourceKind.Background, background[person] / total))
            .Append(new InfectionSource(SourceKind.Earlier, earlier[person] / total))
            .Where(source => source.Chance > 0)
            .OrderByDescending(source => source.Chance);
    }
}
