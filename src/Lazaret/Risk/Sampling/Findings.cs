namespace Lazaret.Risk.Sampling;

/// <summary>What an observation looks for.</summary>
internal enum Sought : byte
{
    Infectious,

    /// <summary>Infectious, or infected and not yet so.</summary>
    Infected,
    Symptoms,
    Recovered,
}

/// <summary>One fallible observation.</summary>
/// <param name="Ratio">Its likelihood if the person has what it looks for, over that if not.</param>
/// <param name="Day">Its day in the window.</param>
/// <param name="Sought">What it looks for.</param>
/// <param name="IsTest">Whether it is the day's first test for the pathogen, and so may have been asked for.</param>
internal readonly record struct Finding(double Ratio, short Day, Sought Sought, bool IsTest);

/// <summary>Each person's observations in a window, as likelihood ratios by day and then by kind. Immutable.</summary>
internal sealed class Findings
{
    /// <summary>Stands for the day of a record, where there is none.</summary>
    public const short NoRecord = short.MaxValue;

    // No result is infallible, so that results which contradict each other can still be weighed.
    private const double LeastLikelihood = 1e-8;

    // A person's ratios are multiplied in doubles, so together they are kept below e to this power.
    private const double MostLogRatio = 200;

    private readonly int[] starts;
    private readonly Finding[] findings;
    private readonly short[] recordedEnd;
    private readonly short[] silentUntil;
    private readonly bool[] isSuspect;

    /// <param name="people">How many people there are.</param>
    /// <param name="days">The window's length.</param>
    /// <param name="observations">Their times count from the window's start, and are negative before it.</param>
    /// <param name="testsDetectLatent">Whether a laboratory test finds an infection that is not yet infectious.</param>
    /// <param name="pendingDays">The last days, whose tests may not have come back.</param>
    public Findings(int people, int days, IEnumerable<Observation> observations, bool testsDetectLatent, int pendingDays = 0)
    {
        starts = new int[people + 1];
        recordedEnd = new short[people];
        silentUntil = new short[people];
        isSuspect = new bool[people];
        Array.Fill(recordedEnd, NoRecord);
        Array.Fill(silentUntil, (short)(days - 1 - Math.Min(days, pendingDays)));
        Observation[] sorted = [.. observations.OrderBy(seen => seen.Person).ThenBy(seen => seen.Day).ThenBy(seen => seen.Kind)];
        foreach (Observation seen in sorted)
        {
            NoteCase(seen, days);
        }

        List<Finding> kept = [];
        (int Person, int Day) lastTest = (-1, -1);
        foreach (Observation seen in sorted)
        {
            // Antibodies last, so a result from before the window still speaks of its first day.
            int day = seen.Kind == ObservationKind.Serology ? Math.Max(0, DayOf(seen, days)) : DayOf(seen, days);
            if (IsRecord(seen) || day < 0 || day >= recordedEnd[seen.Person])
            {
                continue;
            }

            bool isTest = seen.Kind is ObservationKind.Test or ObservationKind.Antigen
                && day <= silentUntil[seen.Person] && lastTest != (seen.Person, day);
            lastTest = isTest ? (seen.Person, day) : lastTest;
            kept.Add(new Finding(RatioOf(seen), (short)day, SoughtBy(seen.Kind, testsDetectLatent), isTest));
            starts[seen.Person + 1]++;
            isSuspect[seen.Person] |= kept[^1].Ratio > 1;
        }

        findings = [.. kept];
        for (int person = 0; person < people; person++)
        {
            starts[person + 1] += starts[person];
            Temper(findings.AsSpan(starts[person]..starts[person + 1]));
        }
    }

    public ReadOnlySpan<Finding> Of(int person) => findings.AsSpan(starts[person], starts[person + 1] - starts[person]);

    /// <summary>
    /// The first day whose noon came after the person's admission or death: −1 if that was before the window, or
    /// <see cref="NoRecord"/>.
    /// </summary>
    public int RecordedEnd(int person) => recordedEnd[person];

    /// <summary>
    /// The last day on which it tells something whether the person was tested: that on which they became a known case,
    /// or else the last whose results are in. It is negative if there is none.
    /// </summary>
    public int SilentUntil(int person) => silentUntil[person];

    /// <summary>Whether the person has a record, or any finding that speaks for an infection.</summary>
    public bool IsSuspect(int person) => isSuspect[person] || recordedEnd[person] != NoRecord;

    private static bool IsRecord(in Observation seen) => seen.Kind is ObservationKind.Hospital or ObservationKind.Death;

    private static int DayOf(in Observation seen, int days) => seen.TimeHours < 0 ? -1 : Math.Min(seen.Day, days - 1);

    private static Sought SoughtBy(ObservationKind kind, bool testsDetectLatent) => kind switch
    {
        ObservationKind.Test when testsDetectLatent => Sought.Infected,
        ObservationKind.Serology => Sought.Recovered,
        ObservationKind.Symptoms => Sought.Symptoms,
        _ => Sought.Infectious,
    };

    private static double RatioOf(in Observation seen)
    {
        double ifPresent = seen.Positive ? seen.Sensitivity : 1.0 - seen.Sensitivity;
        double ifAbsent = seen.Positive ? 1.0 - seen.Specificity : seen.Specificity;
        return Math.Max(ifPresent, LeastLikelihood) / Math.Max(ifAbsent, LeastLikelihood);
    }

    private static void Temper(Span<Finding> own)
    {
        double logRatio = 0;
        foreach (Finding finding in own)
        {
            logRatio += finding.Ratio > 1 ? Math.Log(finding.Ratio) : 0;
        }

        for (int i = 0; i < own.Length && logRatio > MostLogRatio; i++)
        {
            own[i] = own[i] with { Ratio = Math.Pow(own[i].Ratio, MostLogRatio / logRatio) };
        }
    }

    private void NoteCase(in Observation seen, int days)
    {
        if (seen.Positive && IsRecord(seen))
        {
            int end = seen.TimeHours < 0 ? -1 : Math.Min(days, (int)Math.Ceiling((seen.TimeHours - 12) / 24));
            recordedEnd[seen.Person] = (short)Math.Min(recordedEnd[seen.Person], end);
            silentUntil[seen.Person] = (short)Math.Min(silentUntil[seen.Person], end - 1);
        }
        else if (seen.ConfirmsCase)
        {
            silentUntil[seen.Person] = (short)Math.Min(silentUntil[seen.Person], DayOf(seen, days));
        }
    }
}
