using Lazaret.Epidemics;
using Lazaret.Policies;
using Lazaret.Randomness;

namespace Lazaret.Risk;

/// <summary>Turns risks into isolation and tests. It acts on scores and records alone.</summary>
internal sealed class RiskResponse(Epidemic epidemic, RiskSettings settings)
{
    private readonly UserBase users = epidemic.World.Users;
    private readonly RandomKey complianceKey = epidemic.Key.With("follows risk"), tieKey = epidemic.Key.With("risk ties");
    private readonly int[] flaggedUntil = new int[epidemic.World.Users.Count], testableFrom = new int[epidemic.World.Users.Count];
    private readonly bool[] dead = new bool[epidemic.World.Users.Count];
    private readonly Queue<(int Day, int Person)> ordered = [];

    public IsolationSpells Spells { get; } = new();

    public void Note(IReadOnlyList<Observation> observations)
    {
        foreach (Observation seen in observations)
        {
            dead[seen.Person] |= seen.Kind == ObservationKind.Death;
        }
    }

    /// <summary>
    /// Orders isolation for everyone above the threshold, or as many of the highest as the budget has room for.
    /// </summary>
    public void Flag(float[] risk, int day)
    {
        bool Complies(int user) => settings.Compliance == 1 || complianceKey.With(users[user]).Uniform < settings.Compliance;
        IEnumerable<int> flagged = Living().Where(user => risk[user] > settings.Threshold && Complies(user));
        int room = int.MaxValue;
        if (settings.IsolationBudget is { } share)
        {
            int places = (int)(share * users.Count);
            flagged = Highest(flagged, risk, places, day);
            room = places - flaggedUntil.Count(until => until > day);
        }

        foreach (int user in flagged)
        {
            if (flaggedUntil[user] > day || room-- > 0)
            {
                flaggedUntil[user] = day + settings.IsolationDays;
                ordered.Enqueue((day + settings.DelayDays, users[user]));
            }
        }
    }

    public void StartIsolations(int day)
    {
        while (ordered.TryPeek(out (int Day, int Person) order) && order.Day <= day)
        {
            ordered.Dequeue();
            Spells.Add(order.Person, day, day + settings.IsolationDays);
            double until = Clock.StartOf(day + settings.IsolationDays);
            if (settings.IsolationOnlyProtects)
            {
                epidemic.Protection.Shelter(order.Person, until);
            }
            else
            {
                epidemic.Confinement.Isolate(order.Person, until);
            }
        }
    }

    /// <summary>Queues the highest risks for a test, leaving out known cases and those sent lately.</summary>
    public void AimTests(float[] risk, int day)
    {
        TestQueue queue = epidemic.Find<TestQueue>()!;
        bool IsTestable(int user) => testableFrom[user] <= day && epidemic.Health[users[user]].KnownUntil <= epidemic.Now;
        IEnumerable<int> open = Living().Where(user => risk[user] > 0 && IsTestable(user));
        foreach (int user in Highest(open, risk, (int)Math.Round(settings.TestSharePerDay * users.Count), day))
        {
            testableFrom[user] = day + settings.RetestDays;
            queue.Request(users[user], TestReason.Risk, risk[user]);
        }
    }

    private IEnumerable<int> Living() => Enumerable.Range(0, users.Count).Where(user => !dead[user]);

    // Ties fall at random, so that low numbers, such as health workers have, are not favoured.
    private int[] Highest(IEnumerable<int> candidates, float[] risk, int count, int day)
    {
        RandomKey ties = tieKey.With(day);
        ulong Rank(int user) => ((ulong)BitConverter.SingleToUInt32Bits(risk[user]) << 32) | (ties.With(user).Bits >> 32);
        return [.. candidates.OrderByDescending(Rank).Take(count)];
    }
}
