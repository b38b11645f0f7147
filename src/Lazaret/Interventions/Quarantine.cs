using Lazaret.Epidemics;
using Lazaret.Randomness;

namespace Lazaret.Policies;

/// <summary>Orders and ends quarantines, and looks after a positive's household.</summary>
internal sealed class Quarantine(Epidemic epidemic, QuarantineSettings settings, TestQueue tests) : Intervention
{
    private readonly RandomKey complianceKey = epidemic.Key.With("keeps quarantine");

    /// <summary>Asks someone to quarantine from now. Known cases are already seen to.</summary>
    public void Order(int person)
    {
        if (epidemic.Health[person].KnownUntil <= epidemic.Now
            && (settings.Compliance == 1 || complianceKey.With(person).Uniform < settings.Compliance))
        {
            epidemic.Confinement.Quarantine(person, epidemic.Now + (settings.Days * Clock.HoursPerDay));
        }
    }

    public override void OnResult(in TestResult result)
    {
        if (!result.Positive && settings.ReleaseOnNegative
            && result.SampledAt >= epidemic.Health[result.Person].QuarantineOrdered)
        {
            epidemic.Confinement.Release(result.Person);
        }

        if (!result.IsNewCase || result.Reason == TestReason.Household || !(settings.Household || settings.TestHousehold))
        {
            return;
        }

        foreach (int member in epidemic.People.HousematesOf(result.Person))
        {
            if (settings.Household)
            {
                Order(member);
            }

            if (settings.TestHousehold)
            {
                tests.Request(member, TestReason.Household);
            }
        }
    }
}
