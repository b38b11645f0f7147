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
    private readonly PriorDoses? prior = epidemic.Selections.PriorDoses;
    private readonly RandomKey responseKey = epidemic.Key.With("vaccine response").With(0);

    // Absent until somebody is sheltered, which few scenarios do.
    private double[]? shelteredUntil;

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

    /// <summary>Person-hours of <see cref="Shelter"/> within the scenario, those still to come included.</summary>
    public double ShelteredHours { get; private set; }

    /// <summary>Keeps someone from being infected from now on, without any change to their contacts.</summary>
    public void Shelter(int person, double until)
    {
        shelteredUntil ??= new double[epidemic.People.Count];
        double from = Math.Max(epidemic.Now, shelteredUntil[person]);
        ShelteredHours += Math.Max(0, Math.Min(until, epidemic.Scenario.EndHours) - from);
        shelteredUntil[person] = Math.Max(from, until);
    }

    /// <summary>Until when a confirmed case needs no test or quarantine: until they could be infected again.</summary>
    public double KnownUntil(in Case found) =>
        Math.Max(found.Course.End, Math.Min(found.ImmuneUntil, pathogen.EscapedFrom(found.Variant)));

    /// <summary>Whether <see cref="PriorVaccination"/> has a person.</summary>
    public bool WasVaccinatedBefore(int person) => prior is not null && prior.EntriesOf(person) != 0;

    /// <summary>Whether a selector picks a person on a day, by their doses until then. Null picks everyone.</summary>
    public bool Covers(Selection? who, int person, int day) =>
        who is null || (who.Has(person) && (who.Vaccinated is not { } wanted || IsVaccinated(person, day) == wanted));

    /// <summary>The share of exposures now that vaccination before the start leaves open.</summary>
    public double LeftByPriorDoses(int person, int variant) =>
        1 - FromPriorDoses(person, variant, Outcome.Infection, epidemic.Now);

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

    /// <summary>The share of exposures now that infect a person, given their infections, doses and shelter.</summary>
    public double LeftOpen(int person, int variant) => IsSheltered(person)
        ? 0
        : LeftByInfection(person, variant, epidemic.Now) * (1 - FromVaccines(person, variant, Outcome.Infection));

    /// <summary>
    /// A bound on <see cref="LeftOpen"/> from now until a moment, which it brings forward to when an infection, its
    /// immunity or a shelter next ends.
    /// </summary>
    public double MostLeftOpen(int person, int variant, ref double until)
    {
        if (IsSheltered(person))
        {
            until = Math.Min(until, shelteredUntil![person]);
            return 0;
        }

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

    private static double Waned(double protection, double hours, double? halfLifeDays) =>
        halfLifeDays is { } halfLife ? protection * double.Exp2(-hours / (halfLife * Clock.HoursPerDay)) : protection;

    private bool IsSheltered(int person) => shelteredUntil is not null && epidemic.Now < shelteredUntil[person];

    private bool IsVaccinated(int person, int day)
    {
        bool found = WasVaccinatedBefore(person) || epidemic.Selections.ListedAsVaccinated?.Invoke(person) == true;
        for (int number = doses.Count > 0 ? health[person].LastDose : -1; number >= 0 && !found; number = doses[number].Earlier)
        {
            found = doses[number].Day <= day;
        }

        return found;
    }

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
        doses.Count == 0 && prior is null ? 0 : FromDoses(person, variant, outcome, epidemic.Now);

    // The protection from the doses that are in effect now, as it will have waned by a moment.
    private double FromDoses(int person, int variant, Outcome outcome, double wanedAt)
    {
        double best = FromPriorDoses(person, variant, outcome, wanedAt);
        for (int number = health[person].LastDose; number >= 0; number = doses[number].Earlier)
        {
            GivenDose given = doses[number];
            if (given.TakesEffect > epidemic.Now)
            {
                continue;
            }

            VaccinationCampaign campaign = epidemic.Scenario.Vaccination[given.Campaign];
            Dose dose = campaign.Doses[given.Dose];
            double fresh = Fresh(dose.AgainstInfection, dose.AgainstTransmission, dose.AgainstSevere, variant, outcome);
            double waned = Waned(fresh, wanedAt - given.TakesEffect, campaign.HalfLifeDays);
            best = Math.Max(best, InPerson(waned, person, campaign.AllOrNothing, outcome));
        }

        return best;
    }

    private double FromPriorDoses(int person, int variant, Outcome outcome, double wanedAt)
    {
        double best = 0;
        for (int entries = prior?.EntriesOf(person) ?? 0; entries != 0; entries &= entries - 1)
        {
            PriorVaccination entry = epidemic.Scenario.PriorVaccination[int.TrailingZeroCount(entries)];
            double fresh = Fresh(entry.AgainstInfection, entry.AgainstTransmission, entry.AgainstSevere, variant, outcome);
            best = Math.Max(best, InPerson(Waned(fresh, wanedAt, entry.HalfLifeDays), person, entry.AllOrNothing, outcome));
        }

        return best;
    }

    private double Fresh(double againstInfection, double againstTransmission, double againstSevere, int variant, Outcome outcome)
    {
        double unescaped = 1 - pathogen.Variants[variant].VaccineEscape;
        return outcome switch
        {
            Outcome.Infection => againstInfection * unescaped,
            Outcome.Transmission => againstTransmission * unescaped,
            _ => againstSevere,
        };
    }

    private double InPerson(double protection, int person, bool allOrNothing, Outcome outcome) =>
        !allOrNothing || outcome != Outcome.Infection ? protection : responseKey.With(person).Uniform < protection ? 1 : 0;
}
