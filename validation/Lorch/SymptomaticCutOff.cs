using Lazaret.Diseases;
using Lazaret.Epidemics;

namespace Lazaret.Validation.Lorch;

/// <summary>
/// Imitates a fault that the authors' program had from July 2020 to February 2021: it took the length of an illness for the
/// time of its end. From about day 14 of a run, a case who has or will have symptoms, and survives, infects nobody.
/// </summary>
internal sealed class SymptomaticCutOff(Epidemic epidemic) : Intervention
{
    private const int FirstDay = 14;

    private int seen;

    public override void OnMidnight(int day)
    {
        for (; day >= FirstDay && seen < epidemic.Cases.Length; seen++)
        {
            ref Case infection = ref epidemic.Cases[seen];
            if (infection.Course.Symptoms != Course.Never && !infection.Course.Dies)
            {
                infection.Strength = 0;
            }
        }
    }
}
