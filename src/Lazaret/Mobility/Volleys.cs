using System.Runtime.CompilerServices;
using Lazaret.Epidemics;
using Lazaret.Randomness;

namespace Lazaret.Mobility;

/// <summary>The shots of one contaminating visit within one day.</summary>
/// <param name="From">The earliest moment of a shot.</param>
/// <param name="Hours">The time over which the shots are spread.</param>
/// <param name="End">Shots from this moment on are dropped.</param>
/// <param name="Key">The key of their draws.</param>
/// <param name="Site">Where.</param>
/// <param name="Source">The caller's number for the visit.</param>
internal readonly record struct Volley(double From, double Hours, double End, RandomKey Key, int Site, int Source);

/// <summary>The waiting volleys at sites of one type on one day, which share a mesh.</summary>
internal sealed class Salvo(int type)
{
    public int Type => type;

    public int Day { get; set; }

    public Pile<Volley> Volleys { get; } = new();

    /// <summary>One for each volley.</summary>
    public Pile<Probe<Shots>> Probes { get; } = new();
}

/// <summary>
/// Volleys that wait to be sifted together. One volley is only a few vectors, too short for the processor to overlap their work.
/// </summary>
internal sealed class Volleys
{
    // A visit lasts a day at most and so does its contamination, so waiting volleys span three days at most.
    private const int Days = 4;

    private readonly Salvo?[] salvos = new Salvo?[(byte.MaxValue + 1) * Days];

    /// <summary>The salvos that hold any.</summary>
    public List<Salvo> Waiting { get; } = [];

    /// <summary>Adds <paramref name="count"/> shots at a range of habits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(byte type, int day, Volley volley, int firstHabit, int regulars, int count)
    {
        Salvo salvo = salvos[(type * Days) + (day & (Days - 1))] ??= new Salvo(type);
        if (salvo.Volleys.Count == 0)
        {
            salvo.Day = day;
            Waiting.Add(salvo);
        }

        while (true)
        {
            salvo.Volleys.Add() = volley;
            salvo.Probes.Add() = new Probe<Shots>(new Shots(new Hash32(volley.Key), firstHabit, regulars),
                count < Shots.Most ? count : Shots.Most, (float)(volley.From - Clock.StartOf(day)), (float)volley.Hours);
            if ((count -= Shots.Most) <= 0)
            {
                return;
            }

            volley = volley with { Key = volley.Key.With(-count) };
        }
    }

    public void Clear()
    {
        foreach (Salvo salvo in Waiting)
        {
            salvo.Volleys.Clear();
            salvo.Probes.Clear();
        }

        Waiting.Clear();
    }
}
