using System.Runtime.InteropServices;

namespace Lazaret.Risk.MessagePassing;

/// <summary>
/// Corrects the strong backward messages of pairs who meet on several days. Someone is infected on one day only, so
/// their blame on a contact should add over days, but a chain multiplies it. Left alone, one false positive would
/// make all of their neighbours look infectious for weeks.
/// </summary>
/// <param name="infectiousDays">The mean days infectious, which says how likely two days are to fall in one such period.</param>
internal sealed class RepeatedContacts(double infectiousDays)
{
    /// <summary>Below this excess of a likelihood ratio over 1, a product is as good as a sum.</summary>
    public const float Strong = 0.1f;

    private readonly float[] overlap = [.. Enumerable.Range(0, 64).Select(days => (float)Math.Exp(-days / infectiousDays))];
    private readonly Dictionary<ulong, int> latest = [];
    private readonly List<Message> messages = [];

    /// <summary>
    /// Holds back a message from <paramref name="receiver"/> to a possible infector. Days come in rising order.
    /// </summary>
    public void Hold(int day, int slot, int infector, int receiver, float excess)
    {
        ulong pair = Randomness.RandomKey.Mix(((ulong)infector << 32) | (uint)receiver);
        ref int last = ref CollectionsMarshal.GetValueRefOrAddDefault(latest, pair, out bool met);
        Message before = met ? messages[last] : default;
        float earlier = met ? (before.Earlier + before.Excess) * overlap[day - before.Day] : 0;
        messages.Add(new Message { Day = day, Slot = slot, Previous = met ? last : -1, Excess = excess, Earlier = earlier });
        last = messages.Count - 1;
    }

    /// <summary>Delivers each message as its share of the pair's summed blame over one infectious period.</summary>
    public void Deliver(List<DayOfMessages> window)
    {
        Span<Message> held = CollectionsMarshal.AsSpan(messages);
        for (int i = held.Length - 1; i >= 0; i--)
        {
            Message message = held[i];
            if (message.Previous >= 0)
            {
                int daysApart = message.Day - held[message.Previous].Day;
                held[message.Previous].Later = (message.Later + message.Excess) * overlap[daysApart];
            }

            float total = message.Earlier + message.Excess + message.Later;
            DayOfMessages day = window[message.Day];
            day.Links.Deliver(day.Blame, message.Slot, MathF.Pow(1 + total, message.Excess / total), 1 + total);
        }

        messages.Clear();
        latest.Clear();
    }

    private struct Message
    {
        public int Day, Slot, Previous;
        public float Excess, Earlier, Later;
    }
}
