using Lazaret.Diseases;
using Lazaret.Policies;
using Lazaret.Randomness;

namespace Lazaret.Epidemics;

/// <summary>A dose that someone has had. <paramref name="Earlier"/> is the number of their previous one, or −1.</summary>
internal readonly record struct GivenDose(double TakesEffect, int Person, int Day, int Campaign, int Dose, int Earlier);

/// <summary>
/// What earlier infections and vaccines do for each person in one rollout. Among infections, and among doses, the
/// best protection counts; the two kinds multiply.
/// </summary>
internal sealed class Protection(Epidemic epidemic)
{
    private readonly HealthTable health = epidemic.Health;
    private readonly Hosts hosts = epidemic.Hosts;
    private readonly Pathogen pathogen = epidemic.Pathogen;
    private readonly List<GivenDose> doses = epidemic.Workspace.List<GivenDose>("doses");
    private readonly RandomKey responseKey = epidemic.Key.With("vaccine response").With(0);

    private enum Outcome
    {
        Infection,
        Severe,
        Transmission,
    }

    /// <summary>Whether nobody who has been infected can be again.</summary>
    public bool InfectionIsFinal => pathogen.InfectsOnce && epidemic.InsteadOfInfection is null;

    /// <summary>Every dose so far, in the order given.</summary>
    public IReadOnlyList<GivenDose> Doses => doses;

    /// <summary>Until when a confirmed case needs no test or quarantine: until they could be infected again.</summary>
    public double KnownUntil(in Case found) =>
        Math.Max(found.Course.End, Math.Min(found.ImmuneUntil, pathogen.EscapedFrom(found.Variant)));

    /// <summary>Records a dose given now.</summary>
    public void Vaccinate(int person, int campaign, int dose)
    {
        ref Health record = ref health.Touch(person);
        double takesEffect = epidemic.Now + (epidemic.Scenario.Vaccination[campaign].Doses[dose].DelayDays * Clock.HoursPerDay);
        doses.Add(new GivenDose(takesEffect, person, epidemic.Today, campaign, dose, record.LastDose));
        record.LastDose = doses.Count - 1;
        epidemic.Tally.Add(Tally.Doses, epidemic.Now);
    }

    /// <summary>
    /// The share of exposures that a person's infections so far leave open: zero while infected or dead. Later
    /// events can only lower it, so a zero for a future moment is final.
    /// </summary>
    public double LeftByInfection(int person, int variant, double time)
    {
        double protection = time < hosts.ImmuneUntil(person) ? pathogen.CrossImmunity(0, variant) : 0;
        return !health.WasEverInfected(person) || epidemic.InsteadOfInfection is not null ? 1 - protection
            : pathogen.InfectsOnce ? 0
            : LeftByCases(person, variant, time, protection);
    }

    /// <summary>The share of exposures now that infect a person, given their infections and doses.</summary>
    public double LeftOpen(int person, int variant) =>
        LeftByInfection(person, variant, epidemic.Now) * (1 - FromVaccines(person, variant, Outcome.Infection));

    /// <summary>
    /// A bound on <see cref="LeftOpen"/> from now until a moment, which it brings forward to when an infection or its
    /// immunity next ends.
    /// </summary>
    public double MostLeftOpen(int person, int variant, ref double until)
    {
        double Ahead(double time) => time > epidemic.Now ? time : Course.Never;
        until = Math.Min(until, Ahead(hosts.ImmuneUntil(person)));
        for (int number = health[person].Case; number != Case.None; number = epidemic.Cases[number].Earlier)
        {
            ref readonly Case past = ref epidemic.Cases[number];
            until = Math.Min(until, Math.Min(Ahead(past.Course.End), Ahead(past.ImmuneUntil)));
        }

        return LeftByInfection(person, variant, epidemic.Now) * (1 - FromDoses(person, variant, Outcome.Infection, until));
    }

    /// <summary>The factor on the chances of admission and death of someone about to be infected.</summary>
    public double Severity(int person, int variant)
    {
        bool primed = health.WasEverInfected(person) || hosts.ImmuneUntil(person) > 0;
        return pathogen.Variants[variant].Severity * (1 - FromVaccines(person, variant, Outcome.Severe))
            * (primed ? 1 - (epidemic.Scenario.Immunity?.AgainstSevere ?? 0) : 1);
    }

    /// <summary>The factor on the infectiousness of someone about to be infected.</summary>
    public double Transmissibility(int person, int variant) =>
        pathogen.Variants[variant].Transmissibility * (1 - FromVaccines(person, variant, Outcome.Transmission));

    private double LeftByCases(int person, int variant, double time, double protection)
    {
        for (int number = health[person].Case; number != Case.None && protection < 1; number = epidemic.Cases[number].Earlier)
        {
            ref readonly Case past = ref epidemic.Cases[number];
            if (time < past.ImmuneUntil)
            {
                protection = time < past.Course.End || past.Course.Dies
                    ? 1
                    : Math.Max(protection, pathogen.CrossImmunity(past.Variant, variant));
            }
        }

        return 1 - protection;
    }

    private double FromVaccines(int person, int variant, Outcome outcome) =>
        doses.Count == 0 ? 0 : FromDoses(person, variant, outcome, epidemic.Now);

    // The protection from the doses that are in effect now, as it will have waned by a moment.
    private double FromDoses(int person, int variant, Outcome outcome, double wanedAt)
    {
        double best = 0;
        for (int number = health[person].LastDose; number >= 0; number = doses[number].Earlier)
        {
            GivenDose given = doses[number];
            if (given.TakesEffect > epidemic.Now)
            {
                continue;
            }

            VaccinationCampaign campaign = epidemic.Scenario.Vaccination[given.Campaign];
            Dose dose = campaign.Doses[given.Dose];
            double unescaped = 1 - pathogen.Variants[variant].VaccineEscape;
            double protection = outcome switch
            {
                Outcome.Infection => dose.AgainstInfection * unescaped,
                Outcome.Transmission => dose.AgainstTransmission * unescaped,
                _ => dose.AgainstSevere,
            };
            if (campaign.HalfLifeDays is { } halfLife)
            {
                protection *= double.Exp2((given.TakesEffect - wanedAt) / (halfLife * Clock.HoursPerDay));
            }

            if (campaign.AllOrNothing && outcome == Outcome.Infection)
            {
                protection = responseKey.With(person).Uniform < protection ? 1 : 0;
            }

            best = Math.Max(best, protection);
        }

        return best;
    }
}
