using Lazaret.Epidemics;

namespace Lazaret.Tests.Epidemics;

public sealed class CalendarTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(2000)]
    public void Events_come_by_time_and_then_in_the_order_added(int burst)
    {
        var random = new Random(burst);
        var calendar = new Calendar();
        var expected = new PriorityQueue<int, (double, int)>();
        int added = 0, taken = 0;
        void Add(double from, int count)
        {
            for (; count > 0; count--, added++)
            {
                // Whole hours make ties.
                double wait = 40 * random.NextDouble(), time = from + (random.Next(3) == 0 ? Math.Floor(wait) : wait);
                calendar.Add(new Event(time, EventKind.Reminder, added, 0));
                expected.Enqueue(added, (time, added));
            }
        }

        calendar.Reset(dayCount: 4);
        for (int day = 0; day < 4; day++)
        {
            calendar.Open(day);
            Add(24 * day, burst);
            while (calendar.TryTake(double.PositiveInfinity, out Event due))
            {
                Assert.Equal(expected.Dequeue(), due.Person);
                Add(due.Time, ++taken % 1500 == 0 ? burst / 4 : random.Next(2));
            }

            Assert.False(expected.TryPeek(out _, out (double Time, int) next) && next.Time < 24 * (day + 1));
        }

        Assert.True(taken > 3 * burst);
    }
}
