using Lazaret.Randomness;
using Lazaret.Settings;

namespace Lazaret.Policies;

/// <summary>How users are chosen.</summary>
public enum UserSelection
{
    /// <summary>Uniformly at random.</summary>
    Random,

    /// <summary>Whole neighbourhoods of a contact network, grown outwards from one person.</summary>
    Neighborhood,
}

/// <summary>The people who take part in random testing and risk scoring.</summary>
public sealed record UserSettings : IChecked
{
    /// <summary>Their share of the population.</summary>
    [Within(0, 1)]
    public double Share { get; init; } = 1;

    /// <summary>How they are chosen.</summary>
    public UserSelection Selection { get; init; }

    void IChecked.Check(Scenario scenario) => SettingsCheck.Require(
        Selection == UserSelection.Random || scenario.Model == Model.Network,
        "selection",
        "Neighbourhoods exist only in model = \"network\". Use \"random\".");
}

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
        return share == 1
            ? new UserBase(population)
            : new UserBase(
                population, Enumerable.Range(0, (int)Math.Round(share * population)).Select(position => order[position]));
    }

    /// <summary>A person's number as a user, or −1 if they are none.</summary>
    public int UserOf(int person) => userOf?[person] ?? person;
}
