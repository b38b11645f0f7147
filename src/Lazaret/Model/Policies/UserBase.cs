using Lazaret.Randomness;

namespace Lazaret.Policies;

/// <summary>The users of one run, numbered from 0 in the order of the population. Immutable.</summary>
internal sealed class UserBase
{
    private readonly int[]? people;
    private readonly int[]? userOf;

    /// <summary>Everyone.</summary>
    public UserBase(int population) => Count = population;

    public UserBase(int population, IEnumerable<int> users)
    {
        people = [.. users.Order()];
        Count = people.Length;
        userOf = new int[population];
        Array.Fill(userOf, -1);
        for (int user = 0; user < Count; user++)
        {
            userOf[people[user]] = user;
        }
    }

    public int Count { get; }

    /// <summary>The person who is this user.</summary>
    public int this[int user] => people?[user] ?? user;

    public static UserBase AtRandom(int population, double share, RandomKey runKey)
    {
        var order = new RandomOrder(runKey.With("users"), population);
        IEnumerable<int> users = Enumerable.Range(0, (int)Math.Round(share * population)).Select(position => order[position]);
        return share == 1 ? new UserBase(population) : new UserBase(population, users);
    }

    /// <summary>A person's number as a user, or −1 if they are none.</summary>
    public int UserOf(int person) => userOf?[person] ?? person;
}
