using System.Runtime.CompilerServices;
using Lazaret.Randomness;

namespace Lazaret.Mobility;

/// <summary>What every habit draws on every day of one rollout. Immutable.</summary>
internal sealed class HabitDraws(Habits habits, Timetable timetable, byte[] typeOfSite, RandomKey key)
{
    public Habits Habits => habits;

    public Timetable Timetable => timetable;

    public byte TypeOf(int site) => typeOfSite[site];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Hash32 HashOf(int day) => new(key.With(day));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Proposals ProposalsOf(int habit, int day, int person, int site) =>
        new(HashOf(day).Of((uint)habit), timetable.On(day).ByAge[habits.AgeGroupOf(person)].ByType[typeOfSite[site]]);

    /// <summary>The bound on presence at one type of site, through visits proposed on a day and the day before.</summary>
    public PresenceBound BoundOf(int siteType, int day, double windowHours) => new(
        EarlierHash: HashOf(day - 1),
        Earlier: timetable.On(day - 1).Busiest[siteType],
        LaterHash: HashOf(day),
        Later: timetable.On(day).Busiest[siteType],
        windowHours);
}
