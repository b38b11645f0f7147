using System.Collections;
using MathNet.Numerics;

namespace Lazaret.Risk.Ilm;

/// <summary>
/// The risk score of Colubri et al. (eq. 14): the chance of infection from recent contacts with known cases, revised
/// by the person's own symptoms. Contacts are kept, because a case is often found days after them.
/// </summary>
internal sealed class IlmEstimator(Roster roster, IlmSettings settings) : IRiskEstimator
{
    // The age that the symptom model takes where none is known.
    private const double UsualAge = 40;
    private const int Never = int.MinValue / 2;

    private readonly PersonalTerms terms = new(roster, settings);
    private readonly double symptomaticTerm = settings.Transmissibility.Table.GetValueOrDefault(IlmSettings.Symptomatic);
    private readonly double unnamedWeight = settings.Symptoms.UnnamedWeight;
    private readonly double referenceLogOdds = SpecialFunctions.Logit(settings.ReferencePrevalence);
    private readonly Queue<(int Day, List<Contact> Contacts, BitArray Ill)> window = [];
    private readonly History[] histories = [.. Enumerable.Repeat(new History(), roster.Count)];

    // Apart from the histories, so that the pass over every contact touches little memory.
    private readonly bool[] isCase = new bool[roster.Count];
    private readonly double[] pressure = new double[roster.Count];
    private readonly double[] latestPressure = new double[roster.Count];
    private BitArray ill = new(roster.Count);
    private double knownPrevalence;
    private int today;

    public void Advance(DailyEvidence evidence)
    {
        today = evidence.Day;
        List<Contact> contacts = window.Count > settings.WindowDays ? window.Dequeue().Contacts : [];
        contacts.Clear();
        foreach (Meeting meeting in evidence.Meetings.Span)
        {
            if (settings.WeightOf(meeting.Hours, meeting.Hazard, meeting.DistanceMeters) is > 0 and double weight)
            {
                contacts.Add(new Contact(meeting.A, meeting.B, (float)weight));
            }
        }

        window.Enqueue((today, contacts, ill = new BitArray(ill)));
        foreach (Observation observation in evidence.Observations)
        {
            Learn(observation, ref histories[observation.Person]);
        }
    }

    public void Score(Span<float> risk)
    {
        SumPressure();
        knownPrevalence = settings.Form == IlmForm.LatestDay ? KnownPrevalence() : 0;
        for (int person = 0; person < risk.Length; person++)
        {
            risk[person] = histories[person].Dead ? 0
                : isCase[person] ? (today <= histories[person].InfectiousUntil ? 1 : 0)
                : (float)Math.Min(1, RiskOf(person));
        }
    }

    /// <summary>
    /// R of someone who is not a known case, as of the last <see cref="Score"/>. Unless in the odds form, it can exceed 1.
    /// </summary>
    public double RiskOf(int person)
    {
        // The paper's sum over the day of infection is 1 − Π(1 − P), so the days' hazards simply add.
        double hazard = HazardOf(person, pressure[person], window.Count);
        if (hazard == 0)
        {
            return 0;
        }

        // The sum's last term is the chance of escaping on every earlier day and not on the latest.
        double counted = settings.Form == IlmForm.LatestDay ? HazardOf(person, latestPressure[person], 1) : hazard;
        double fromContacts = -SpecialFunctions.Expm1(-counted) * Math.Exp(counted - hazard);
        double logOdds = SymptomLogOdds(person);
        return settings.Form == IlmForm.Odds
            ? SpecialFunctions.Logistic(Math.Log(fromContacts) + hazard + logOdds - referenceLogOdds)
            : fromContacts * SpecialFunctions.Logistic(logOdds) / Math.Max(settings.ReferencePrevalence, knownPrevalence);
    }

    private double HazardOf(int person, double fromCases, int days) =>
        (Math.Max(0, terms.Susceptibility[person]) * fromCases) + (days * terms.SparksPerDay[person]);

    // As the authors count it: present cases, among all who have neither recovered nor died.
    private double KnownPrevalence()
    {
        int present = 0;
        int others = 0;
        for (int person = 0; person < histories.Length; person++)
        {
            if (!histories[person].Dead)
            {
                present += today <= histories[person].InfectiousUntil ? 1 : 0;
                others += isCase[person] ? 0 : 1;
            }
        }

        return (double)present / Math.Max(1, present + others);
    }

    private double SymptomLogOdds(int person)
    {
        ref readonly History history = ref histories[person];
        bool recent = today - history.ReportDay <= settings.WindowDays;
        double age = roster.AgeOf(person), male = roster.SexOf(person) switch { Sex.Male => 1, Sex.Female => 0, _ => 0.5 };
        return settings.Symptoms.LogOdds(double.IsNaN(age) ? UsualAge : age, male, recent ? history.Reported : default)
            + (recent && history.Reported == default && ill[person] ? unnamedWeight : 0);
    }

    private void Learn(in Observation observation, ref History history)
    {
        // What is observed at midnight belongs to the day that then begins.
        int day = (int)Math.Floor(observation.TimeHours / 24);
        if (observation.ConfirmsCase)
        {
            bool isNew = day - settings.InfectiousDaysBefore > history.InfectiousUntil;
            history.InfectiousFrom = Math.Min(isNew ? int.MaxValue : history.InfectiousFrom, day - settings.InfectiousDaysBefore);
            history.InfectiousUntil = isNew ? day + settings.InfectiousDaysAfter : Math.Max(history.InfectiousUntil, day);
            isCase[observation.Person] = true;
        }
        else if (observation is { Kind: ObservationKind.Death, Positive: true })
        {
            history.Dead = true;
        }
        else if (observation.Kind == ObservationKind.Symptoms && day >= history.ReportDay)
        {
            // Healthy people report a cough now and then, so only a report that is likelier in the ill counts as illness.
            bool isIll = observation.Positive && observation.Sensitivity >= 1 - observation.Specificity;
            foreach ((int past, _, BitArray illThen) in window)
            {
                illThen[observation.Person] = past >= Math.Min(day, today) ? isIll : illThen[observation.Person];
            }

            history.ReportDay = day;
            history.Reported = observation.Symptoms;
        }
    }

    private void SumPressure()
    {
        Array.Clear(pressure);
        Array.Clear(latestPressure);
        foreach ((int day, List<Contact> contacts, BitArray illThen) in window)
        {
            foreach ((int a, int b, float weight) in contacts)
            {
                if (isCase[a] != isCase[b])
                {
                    int source = isCase[a] ? a : b;
                    int target = isCase[a] ? b : a;
                    double added = weight * TransmissibilityOn(day, source, illThen[source]);
                    pressure[target] += added;
                    latestPressure[target] += day == today ? added : 0;
                }
            }
        }
    }

    private double TransmissibilityOn(int day, int person, bool reportedIll)
    {
        ref readonly History history = ref histories[person];
        if (day < history.InfectiousFrom || day > history.InfectiousUntil)
        {
            return 0;
        }

        bool hasSymptoms = reportedIll && day - history.ReportDay <= settings.WindowDays;
        return Math.Max(0, terms.Transmissibility[person] + (hasSymptoms ? symptomaticTerm : 0));
    }

    private readonly record struct Contact(int A, int B, float Weight);

    // A person's latest infection, both of whose days are included, and latest report of symptoms.
    private struct History()
    {
        public int InfectiousFrom = Never;
        public int InfectiousUntil = Never;
        public int ReportDay = Never;
        public SymptomSet Reported;
        public bool Dead;
    }
}
