using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lazaret.Randomness;

namespace Lazaret.Risk.Sampling;

/// <summary>
/// The Gibbs step: weighs every history that one person could have, given everyone else's, and draws one. A history
/// weighs the chance of its onset, times that of its course, class and length, times the likelihood of each infectious day,
/// times that of the person's coming forward or not. One chain owns it.
/// </summary>
internal sealed class HistorySampler
{
    private readonly SamplingProblem problem;
    private readonly Outbreak outbreak;
    private readonly Parameters parameters;
    private readonly DailyLikelihoods likelihoods;
    private readonly OnsetWeights onsets;
    private readonly CourseTable[] courses;
    private readonly int days;
    private readonly int levels;

    // By course, then onset, summed over lengths. Each lane is a class.
    private readonly Vector256<double>[] weights;

    public HistorySampler(SamplingProblem problem, Outbreak outbreak, Parameters parameters)
    {
        this.problem = problem;
        this.outbreak = outbreak;
        this.parameters = parameters;
        likelihoods = new DailyLikelihoods(problem, outbreak, parameters);
        onsets = new OnsetWeights(problem, outbreak, parameters, likelihoods);
        courses = problem.Disease.Courses;
        days = problem.Days;
        levels = problem.Disease.Levels.Length;
        weights = new Vector256<double>[courses.Length * Onsets];
    }

    // Each day of the window, the day after it, and all later ones as one.
    private int Onsets => days + 2;

    /// <summary>
    /// Draws a person's history anew, and returns the chances of their states at the moment of scoring. Those are far less
    /// noisy than a count of draws.
    /// </summary>
    public StateChances Update(int person, ref RandomStream random)
    {
        int recordedEnd = problem.Findings.RecordedEnd(person);
        if (recordedEnd < 0)
        {
            outbreak.Replace(person, History.Removed);
            return new StateChances(0, 0, 0, 1);
        }

        StartChances start = problem.Starts is null ? parameters.Start : problem.Starts[person];
        likelihoods.Fill(person);
        onsets.Fill(person, start);
        Totals cases = WeighCourses(person, start);
        bool isRecorded = recordedEnd != Findings.NoRecord;
        double susceptible = isRecorded ? 0 : onsets.Never;
        double removed = isRecorded ? 0 : start.Removed * likelihoods.End[0];
        double total = susceptible + removed + cases.All;
        if (!(total > 1e-300))
        {
            // Every history is too unlikely for a double, so there is nothing to choose by.
            return isRecorded ? new StateChances(0, 0, 0, 1) : ChancesOf(outbreak.Histories[person]);
        }

        // Always trying the other side, as Liu (1996) does, switches more often than a fresh draw would.
        bool wasCase = outbreak.Histories[person].IsCase;
        double stays = wasCase ? cases.All : susceptible + removed;
        double leaves = wasCase ? susceptible + removed : cases.All;
        bool isCase = wasCase != (random.Uniform() * stays < leaves);
        outbreak.Replace(
            person,
            isCase ? DrawCase(person, cases.All, ref random)
            : removed > 0 && random.Uniform() * (susceptible + removed) < removed ? History.Removed
            : History.Susceptible);

        double infectious = isRecorded ? 0 : cases.Infectious;
        double over = Math.Max(0, total - susceptible - cases.Latent - infectious);
        return new StateChances(
            (float)(susceptible / total), (float)(cases.Latent / total), (float)(infectious / total), (float)(over / total));
    }

    private StateChances ChancesOf(in History history) =>
        history == History.Susceptible ? new StateChances(1, 0, 0, 0)
        : history.Onset >= days ? new StateChances(0, 1, 0, 0)
        : history.End >= days ? new StateChances(0, 0, 1, 0)
        : new StateChances(0, 0, 0, 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Totals WeighCourses(int person, in StartChances start)
    {
        ReadOnlySpan<Finding> findings = problem.Findings.Of(person);
        int silentUntil = problem.Findings.SilentUntil(person);
        Vector256<double> classes = problem.Disease.Classes.Shares;
        Vector256<double> all = default;
        Vector256<double> onLastDay = default;
        Vector256<double> onNextDay = default;
        Vector256<double> startsNextDay = default;
        Vector256<double> startsLater = default;
        for (int kind = 0; kind < courses.Length; kind++)
        {
            CourseTable course = courses[kind];
            Ending ending = EndingOf(person, course);
            double share = problem.Disease.ShareOf(course, problem.Hosts[person]);
            Span<Vector256<double>> byOnset = weights.AsSpan(kind * Onsets, Onsets);
            for (int onset = 0; onset <= (course.IsUnderWay ? 0 : days); onset++)
            {
                double forward = 1 + (parameters.ForwardShare * parameters.ForwardGain(findings, silentUntil, course, onset));
                double prior = share * (course.IsUnderWay ? start.Infectious : onsets[onset]) * double.MaxNative(0, forward);
                Vector256<double> ended = WeighLengths(course, ending, onset, classes * prior, out Vector256<double> lasting);
                Vector256<double> endsNextDay = lasting * ending.OnNextDay(days - onset, likelihoods.End[days]);
                Vector256<double> goesOn = lasting * ending.Later(days - onset);
                byOnset[onset] = ended + endsNextDay + goesOn;
                all += byOnset[onset];
                onNextDay += goesOn;
                if (onset < days)
                {
                    onLastDay += endsNextDay + goesOn;
                }
                else
                {
                    startsNextDay += byOnset[onset];
                }
            }

            byOnset[days + 1] = course.IsUnderWay || ending.IsRecorded ? default : classes * (share * onsets[days + 1]);
            startsLater += byOnset[days + 1];
        }

        double lead = problem.LeadDays;
        bool isRecorded = problem.Findings.RecordedEnd(person) != Findings.NoRecord;
        return new Totals(
            Lanes.Sum(all + startsLater),
            isRecorded ? 0 : Lanes.Sum(startsLater + (startsNextDay * (1 - lead))),
            Lanes.Sum((onLastDay * (1 - lead)) + (onNextDay * lead)));
    }

    // Returns the weight of the courses that end within the window, and gives that of reaching its end, before the chance
    // of lasting so long. This is where the sampler spends its time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> WeighLengths(
        CourseTable course, in Ending ending, int onset, Vector256<double> prior, out Vector256<double> lasting)
    {
        int count = Math.Min(days - onset, course.ToRecord.Longest + 1);
        ReadOnlySpan<double> lengths = ending.Lengths.Chances[..count];
        ReadOnlySpan<double> ends = likelihoods.End.AsSpan(onset, count);
        ReadOnlySpan<int> levelByDay = course.LevelByDay.AsSpan(0, count);
        ReadOnlySpan<Vector256<double>> infectious = likelihoods.Infectious;
        bool hasReports = likelihoods.HasSymptomReports;
        Vector256<double> ended = default;
        Vector256<double> weight = prior;
        for (int length = 0, row = onset * levels; length < lengths.Length; length++, row += levels)
        {
            ended += weight * (lengths[length] * ends[length]);
            weight *= infectious[row + levelByDay[length]];
            if (hasReports)
            {
                weight *= SymptomRatio(course, onset, length);
            }
        }

        lasting = weight;
        return ended * ending.Share;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SymptomRatio(CourseTable course, int onset, int daysSince) =>
        1 - course.SymptomsByDay[daysSince] + (course.SymptomsByDay[daysSince] * likelihoods.Symptoms[onset + daysSince]);

    private Ending EndingOf(int person, CourseTable course) => new(
        course, course.HasSymptoms ? problem.Hosts[person].RecordedShare : 0,
        problem.Findings.RecordedEnd(person) != Findings.NoRecord);

    private History DrawCase(int person, double total, ref RandomStream random)
    {
        int entry = Lanes.Pick(weights, random.Uniform() * total);
        int kind = entry / Onsets;
        int onset = entry % Onsets;
        int lane = Lanes.Pick(weights[entry], random.Uniform() * Lanes.Sum(weights[entry]));
        CourseTable course = courses[kind];
        short infectedOn = course.IsUnderWay ? History.Earlier : onsets.DrawInfection(onset, ref random);
        int end = onset > days ? onset : DrawEnd(course, EndingOf(person, course), onset, lane, ref random);
        return new History(infectedOn, (short)onset, (short)end, (byte)kind, (byte)lane);
    }

    private int DrawEnd(CourseTable course, in Ending ending, int onset, int lane, ref RandomStream random)
    {
        Span<double> byLength = stackalloc double[days - onset + 2];
        double lasting = 1;
        double total = 0;
        for (int length = 0; length < days - onset && length <= course.ToRecord.Longest; length++)
        {
            int day = onset + length;
            total += byLength[length] = lasting * ending.Share * ending.Lengths.Exactly(length) * likelihoods.End[day];
            lasting *= likelihoods.Infectious[(day * levels) + course.LevelByDay[length]][lane]
                * SymptomRatio(course, onset, length);
        }

        total += byLength[^2] = lasting * ending.OnNextDay(days - onset, likelihoods.End[days]);
        total += byLength[^1] = lasting * ending.Later(days - onset);
        return onset + Lanes.Pick(byLength, random.Uniform() * total);
    }

    /// <summary>The weight of all histories with an infection, and of those in two states at the moment of scoring.</summary>
    private readonly record struct Totals(double All, double Latent, double Infectious);

    /// <summary>
    /// How a course may end for one person. With a record it ended in that. Without, it ended in recovery or has yet to end.
    /// </summary>
    private readonly record struct Ending(CourseTable Course, double RecordedShare, bool IsRecorded)
    {
        public DayDistribution Lengths => IsRecorded ? Course.ToRecord : Course.ToRecovery;

        public double Share => IsRecorded ? RecordedShare : 1 - RecordedShare;

        public double OnNextDay(int length, double likelihood) => Share * Lengths.Exactly(length) * likelihood;

        public double Later(int length) =>
            IsRecorded ? 0 : (Share * Course.ToRecovery.MoreThan(length)) + (RecordedShare * Course.ToRecord.MoreThan(length));
    }
}
