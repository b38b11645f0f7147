using System.Runtime.InteropServices;
using Lazaret.Mobility;

namespace Lazaret.Tests.SiteWorld;

internal static class HabitsOfPeople
{
    /// <summary>A person's habits, read from where the vector code reads them.</summary>
    public static int[] Of(this Habits habits, int person)
    {
        int count = habits.SlotTypes[habits.AgeGroupOf(person)].Length;
        return MemoryMarshal.CreateReadOnlySpan(in habits.FirstOf(person), count).ToArray();
    }
}
