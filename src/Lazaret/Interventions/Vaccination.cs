using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Randomness;
using Lazaret.Settings;

namespace Lazaret.Policies;

/// <summary>
/// One vaccination campaign in one rollout. The dead and those in hospital miss their turn, and with it their later
/// doses. All campaigns read one record of doses, so none repeats what another has given.
/// </summary>
internal sealed class Vaccination : Intervention
{
    private readonly Epidemic epidemic;
    private readonly VaccinationCampaign campaign;
    private readonly int number;
    private readonly Period period;
    private readonly double[] uptake;
    private readonly List<bool[]> phases = [];
    private readonly RandomKey key;

    // For each dose, who waits for it and from which day. The first dose has a queue only in a ring.
    private readonly Queue<(int Person, int DueDay)>[] waiting;
    private readonly HashSet<int> inRing = [];
    private readonly (int Day, int DosesPerDay)[] schedule;
    private readonly bool[] eligible;
    private readonly IReadOnlyList<Vaccination> campaigns;

    // For a booster, the last doses of the courses that it may follow, by phase and then at random.
    private readonly PriorityQueue<int, (int Phase, ulong Lot)> boostable = new();
    private int phase, position, supply, dosesRead;

    /// <param name="epidemic">The rollout.</param>
    /// <param name="number">The campaign's position in the scenario.</param>
    /// <param name="campaigns">All campaigns of the rollout, by the time that it starts.</param>
    public Vaccination(Epidemic epidemic, int number, IReadOnlyList<Vaccination> campaigns)
    {
        this.epidemic = epidemic;
        this.number = number;
        this.campaigns = campaigns;
        campaign = epidemic.Scenario.Vaccination[number];
        period = Period.Of(campaign.From, campaign.To, epidemic.Scenario);
        supply = campaign.Supply ?? int.MaxValue;
        schedule = [.. campaign.Schedule
            .Select(change => (change.From.Since(epidemic.Scenario.Start), change.DosesPerDay))
            .Order()];

        // Campaigns of one round find the same people willing, and call them in the same order.
        key = epidemic.Key.With("vaccination").With(campaign.Round);
        waiting = [.. campaign.Doses.Select(_ => new Queue<(int, int)>())];
        string path = $"vaccination[{number + 1}]";
        eligible = SettingsCheck.Under(path, () => epidemic.People.AgeGroupsBetween(campaign.MinAge, campaign.MaxAge));
        uptake = SettingsCheck.Under(path, () =>
        {
            double[] shares = campaign.Uptake.ForAges(epidemic.People.AgeGroups, eligible, "uptake");
            PlanPhases(shares);
            return shares;
        });
    }

    public bool IsRing => campaign.Ring;

    /// <summary>Puts someone in a ring's queue, once, if they are eligible and willing.</summary>
    public void Offer(int person)
    {
        if (period.Contains(epidemic.Today) && Accepts(person) && epidemic.Health[person].KnownUntil <= epidemic.Now
            && inRing.Add(person))
        {
            waiting[0].Enqueue((person, epidemic.Today));
        }
    }

    public override void OnResult(in TestResult result)
    {
        if (campaign.Ring && result.IsNewCase)
        {
            foreach (int member in epidemic.People.HousematesOf(result.Person))
            {
                Offer(member);
            }
        }
    }

    public override void OnMidnight(int day)
    {
        int left = period.Contains(day) ? Math.Min(DosesOn(day), supply) : 0;
        for (int dose = waiting.Length - 1; dose >= 0 && left > 0; dose--)
        {
            for (int i = 0; i < campaigns.Count; i++)
            {
                left = TakesOverFrom(campaigns[i], dose) ? Serve(campaigns[i].waiting[dose], dose, left) : left;
            }

            left = Serve(waiting[dose], dose, left);
        }

        if (campaign.Round == 0)
        {
            CallUnvaccinated(left);
        }
        else if (left > 0)
        {
            CallForBooster(left);
        }
    }

    private int DosesOn(int day)
    {
        int doses = campaign.DosesPerDay;
        foreach ((int from, int changed) in schedule)
        {
            doses = from <= day ? changed : doses;
        }

        return doses;
    }

    // Those who still wait when a campaign is over turn to another that has their vaccine and is open to their ages.
    private bool TakesOverFrom(Vaccination other, int dose) =>
        other != this && (other.period.Last < epidemic.Today || other.supply == 0) && (dose > 0 || campaign.Ring)
        && campaign.HasVaccineOf(other.campaign) && other.eligible.Zip(eligible).All(age => !age.First || age.Second);

    // Returns the doses left.
    private int Serve(Queue<(int Person, int DueDay)> queue, int dose, int left)
    {
        while (left > 0 && queue.TryPeek(out (int Person, int DueDay) next) && next.DueDay <= epidemic.Today)
        {
            left -= Give(queue.Dequeue().Person, dose);
        }

        return left;
    }

    private void CallForBooster(int left)
    {
        IReadOnlyList<GivenDose> doses = epidemic.Protection.Doses;
        RandomKey orderKey = key.With("order");
        int latestDay = epidemic.Today - campaign.Doses[0].IntervalDays;
        for (; dosesRead < doses.Count && doses[dosesRead].Day <= latestDay; dosesRead++)
        {
            GivenDose given = doses[dosesRead];
            VaccinationCampaign earlier = epidemic.Scenario.Vaccination[given.Campaign];
            if (earlier.Round < campaign.Round && given.Dose == earlier.Doses.Count - 1 && Accepts(given.Person))
            {
                boostable.Enqueue(dosesRead, (PhaseOf(given.Person), orderKey.With(given.Person).Bits));
            }
        }

        while (left > 0 && boostable.TryDequeue(out int last, out _))
        {
            int person = doses[last].Person;
            left -= epidemic.Health[person].LastDose == last ? Give(person, 0) : 0;
        }
    }

    // Everyone who accepts is in a phase.
    private int PhaseOf(int person)
    {
        int found = 0;
        while (!phases[found][epidemic.People.AgeGroupOf(person)])
        {
            found++;
        }

        return found;
    }

    private void CallUnvaccinated(int left)
    {
        // Each phase walks the same shuffle of the population and calls those of its ages.
        var order = new RandomOrder(key.With("order"), epidemic.People.Count);
        while (left > 0 && phase < phases.Count)
        {
            int person = order[position];
            left -= phases[phase][epidemic.People.AgeGroupOf(person)] && Accepts(person) ? Give(person, 0) : 0;
            position++;
            if (position == epidemic.People.Count)
            {
                phase++;
                position = 0;
            }
        }
    }

    private void PlanPhases(double[] shares)
    {
        string[] names = [.. epidemic.People.AgeGroups.Select(group => group.Name)];
        int[] first = [.. campaign.Priority.Select(name => Names.Find(names, name, "age group", "priority")).Distinct()];
        int[] rest = [.. Enumerable.Range(0, names.Length).Except(first).Where(age => shares[age] > 0)];
        IEnumerable<int[]> later = campaign.Order switch
        {
            VaccinationOrder.OldestFirst => rest.OrderDescending().Chunk(1),
            VaccinationOrder.YoungestFirst => rest.Chunk(1),
            _ => [rest],
        };
        if (!campaign.Ring)
        {
            bool[] Covering(int[] ages) => [.. names.Select((_, age) => ages.Contains(age))];
            phases.AddRange(first.Chunk(1).Concat(later).Select(Covering));
        }
    }

    private bool Accepts(int person) => key.With(person).Uniform < uptake[epidemic.People.AgeGroupOf(person)];

    // Returns the doses used.
    private int Give(int person, int dose)
    {
        bool isServed = dose == 0 && campaign.Round == 0 && epidemic.Health[person].LastDose >= 0;
        if (isServed || epidemic.StateOf(person) is DiseaseState.Dead or DiseaseState.Hospitalized)
        {
            return 0;
        }

        epidemic.Protection.Vaccinate(person, number, dose);
        supply--;
        if (dose + 1 < waiting.Length)
        {
            waiting[dose + 1].Enqueue((person, epidemic.Today + campaign.Doses[dose + 1].IntervalDays));
        }

        return 1;
    }
}
