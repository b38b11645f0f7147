using Lazaret.Diseases;
using Lazaret.Randomness;

namespace Lazaret.Epidemics;

/// <summary>Gives out a limited number of beds, first come first served, and worsens the outcome of those left without.</summary>
internal sealed class HospitalCare(Epidemic epidemic, HospitalSettings settings) : Intervention
{
    private readonly RandomKey key = epidemic.Key.With("care");
    private readonly HashSet<int> withoutBed = [];
    private int freeBeds = settings.Beds ?? int.MaxValue;
    private int freeIntensiveBeds = settings.IntensiveCareBeds ?? int.MaxValue;
    private int turnedAway;

    public override void OnAdmission(int person)
    {
        int number = epidemic.Health[person].Case;
        Course course = epidemic.Cases[number].Course;
        ref int free = ref FreeFor(course);
        if (free > 0)
        {
            free--;
            return;
        }

        turnedAway++;
        withoutBed.Add(person);
        double excess = course.NeedsIntensiveCare ? settings.IntensiveCareExcessFatality : settings.ExcessFatality;
        if (!course.Dies && key.With(person).With(epidemic.Today).Uniform < excess)
        {
            epidemic.MakeFatal(number);
        }
    }

    public override void OnDischarge(int person)
    {
        if (!withoutBed.Remove(person))
        {
            FreeFor(epidemic.Cases[epidemic.Health[person].Case].Course)++;
        }
    }

    public override void Report(RolloutReport report) => report.Metrics["without_bed"] = turnedAway;

    private ref int FreeFor(in Course course) => ref course.NeedsIntensiveCare ? ref freeIntensiveBeds : ref freeBeds;
}
