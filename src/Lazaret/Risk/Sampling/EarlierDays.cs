namespace Lazaret.Risk.Sampling;

/// <summary>
/// What is kept of the days that have left the window: each person's chances, and when they became a known case.
/// </summary>
internal sealed class EarlierDays
{
    /// <summary>The numbers of one person in a summary.</summary>
    public const int Width = 5;

    // For this long after a record or a positive test, further ones belong to the same infection.
    private const int DaysOfOneInfection = 60;
    private const int Never = -1_000_000;

    // No state is ruled out, so that later evidence can always be explained.
    private const double LeastChance = 1e-8;

    private readonly int[] confirmedOn;
    private readonly int[] recordedOn;

    public EarlierDays(int people)
    {
        Starts = new StartChances[people];
        confirmedOn = new int[people];
        recordedOn = new int[people];
        Array.Fill(confirmedOn, Never);
        Array.Fill(recordedOn, Never);
    }

    public StartChances[] Starts { get; }

    /// <summary>People who have joined since are as likely to be infected as the others are on average.</summary>
    public static EarlierDays From(RiskSummary summary, int people)
    {
        summary.RequireWidth(Width);
        var earlier = new EarlierDays(people);
        double latent = 0;
        double infectious = 0;
        for (int person = 0; person < summary.People; person++)
        {
            Span<float> own = summary.Of(person);
            earlier.Starts[person] = new StartChances(own[0], own[1], own[2]);
            earlier.confirmedOn[person] = (int)own[3];
            earlier.recordedOn[person] = (int)own[4];
            latent += own[0] / summary.People;
            infectious += own[1] / summary.People;
        }

        earlier.Starts.AsSpan(summary.People).Fill(new StartChances(latent, infectious, 0));
        return earlier;
    }

    public RiskSummary ToSummary(int day)
    {
        var summary = new RiskSummary(day, Width, new float[Starts.Length * Width]);
        foreach ((int person, StartChances start) in Starts.Index())
        {
            ReadOnlySpan<float> own =
                [(float)start.Latent, (float)start.Infectious, (float)start.Removed, confirmedOn[person], recordedOn[person]];
            own.CopyTo(summary.Of(person));
        }

        return summary;
    }

    /// <summary>
    /// Takes the chances at the end of a block, in the precision of a summary, so that saving one changes nothing.
    /// </summary>
    public void Replace(HistoryPosterior block, double staysImmune)
    {
        static float Possible(double chance) => (float)((chance * (1 - 1e-6)) + LeastChance);
        for (int person = 0; person < Starts.Length; person++)
        {
            StateChances end = block.ChancesOf(person);
            Starts[person] =
                new StartChances(Possible(end.Exposed), Possible(end.Infectious), Possible(end.Removed * staysImmune));
        }
    }

    public void NoteCases(IEnumerable<Observation> observations)
    {
        foreach (Observation seen in observations)
        {
            if (seen is { Positive: true, Kind: ObservationKind.Hospital or ObservationKind.Death })
            {
                recordedOn[seen.Person] = seen.Day;
            }
            else if (seen.ConfirmsCase)
            {
                confirmedOn[seen.Person] = seen.Day;
            }
        }
    }

    /// <summary>The cases that still bear on a window, as observations from just before it.</summary>
    public IEnumerable<Observation> CasesBefore(int firstDay)
    {
        for (int person = 0; person < Starts.Length; person++)
        {
            if (firstDay - recordedOn[person] < DaysOfOneInfection)
            {
                yield return new Observation(person, -1, ObservationKind.Hospital, Positive: true);
            }
            else if (firstDay - confirmedOn[person] < DaysOfOneInfection)
            {
                yield return new Observation(person, -1, ObservationKind.Test, Positive: true);
            }
        }
    }
}
