namespace Lazaret.Risk.Sampling;

/// <summary>A few people who spend much time together, such as a household.</summary>
/// <param name="People">Its members.</param>
/// <param name="DosePerDay">The daily dose of its closest pair.</param>
internal sealed record CloseGroup(int[] People, double DosePerDay);

/// <summary>
/// Finds the groups whose histories are redrawn together, by joining the closest pairs first. People with a positive
/// finding or a record are left out, because a blind proposal would hardly ever fit them.
/// </summary>
internal static class CloseGroups
{
    private const int MostMembers = 6;
    private const int LeastDaysMet = 3;

    public static CloseGroup[] Of(SamplingProblem problem)
    {
        var groups = new CloseGroup?[problem.People];
        foreach (PairDay tie in Ties(problem).OrderByDescending(tie => tie.Dose))
        {
            CloseGroup? first = groups[tie.A];
            CloseGroup? second = groups[tie.B];
            if ((first is null || first != second) && (first?.People.Length ?? 1) + (second?.People.Length ?? 1) <= MostMembers)
            {
                double dose = Math.Max(tie.Dose, Math.Max(first?.DosePerDay ?? 0, second?.DosePerDay ?? 0));
                var joined = new CloseGroup([.. first?.People ?? [tie.A], .. second?.People ?? [tie.B]], dose);
                Array.ForEach(joined.People, person => groups[person] = joined);
            }
        }

        return [.. groups.Where((group, person) => group?.People[0] == person).OfType<CloseGroup>()];
    }

    // The pairs who keep meeting, with their mean daily dose.
    private static List<PairDay> Ties(SamplingProblem problem)
    {
        List<PairDay> ties = [];
        var totals = new (int Days, float Dose)[problem.People];
        for (int person = 0; person < problem.People; person++)
        {
            ReadOnlySpan<Neighbour> met = problem.Findings.IsSuspect(person) ? [] : problem.Contacts.EverMet(person);
            foreach (Neighbour other in met)
            {
                totals[other.Person].Days++;
                totals[other.Person].Dose += other.Dose;
            }

            foreach (Neighbour other in met)
            {
                (int days, float dose) = totals[other.Person];
                totals[other.Person] = default;
                if (days >= LeastDaysMet && other.Person > person && !problem.Findings.IsSuspect(other.Person))
                {
                    ties.Add(new PairDay(person, other.Person, dose / problem.Days));
                }
            }
        }

        return ties;
    }
}
