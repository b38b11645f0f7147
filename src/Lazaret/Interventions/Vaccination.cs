using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Randomness;
using Lazaret.Settings;

namespace Lazaret.Policies;

/// <summary>
/// One vaccination campaign in one rollout. The dead and those in hospital miss their turn, and with it their later
/// doses.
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
    private int phase, position, supply;

    public Vaccination(Epidemic epidemic, int number)
    {
        this.epidemic = epidemic;
        this.number = number;
        campaign = epidemic.Scenario.Vaccination[number];
        period = Period.Of(campaign.From, campaign.To, epidemic.Scenario);
        supply = campaign.Supply ?? int.MaxValue;
        key = epidemic.Key.With("vaccination").With(number);
        waiting = [.. campaign.Doses.Select(_ => new Queue<(int, int)>())];
        uptake = SettingsCheck.Under($"vaccination[{number + 1}]", () =>
        {
            bool[] eligible = epidemic.People.AgeGroupsBetween(campaign.MinAge, campaign.MaxAge);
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
        int left = period.Contains(day) ? Math.Min(campaign.DosesPerDay, supply) : 0;
        for (int dose = waiting.Length - 1; dose >= 0; dose--)
        {
            while (left > 0 && waiting[dose].TryPeek(out (int Person, int DueDay) next) && next.DueDay <= day)
            {
                left -= Give(waiting[dose].Dequeue().Person, dose);
            }
        }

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
        if (epidemic.StateOf(person) is DiseaseState.Dead or DiseaseState.Hospitalized)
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
