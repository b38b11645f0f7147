using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Risk.Ilm;

namespace Lazaret.Risk;

/// <summary>
/// Lists the first rollout's contacts between infectious and susceptible people with their outcomes, as
/// <c>fit contacts</c> reads them. A row is the part of a pair's day in which one could infect the other; a day on
/// which the infector's symptoms begin has two.
/// </summary>
internal sealed class ContactOutcomeExport(RolloutView rollout) : Observer
{
    private readonly List<Meeting> pairs = [];
    private readonly List<Row> rows = [];

    public override void OnMidnight(int day)
    {
        if (day > 0)
        {
            Record(day - 1);
        }
    }

    public override void Report(RolloutReport report)
    {
        Record(rollout.Daily.Count - 1);
        ResultColumn Numbers(string name, Func<Row, double> value) => new(name, rows.Select(value).ToArray());
        ResultColumn Names(string name, Func<Row, int> person) =>
            new(name, rows.Select(row => rollout.People.NameOf(person(row))).ToArray());
        IReadOnlyList<(string Name, IReadOnlyList<double> Values)> covariates = rollout.Hosts.Covariates;
        report.Tables.Add(new ResultTable(
            "contacts",
            [
                Numbers("day", row => row.Day),
                Names("susceptible_id", row => row.Susceptible),
                Names("infectious_id", row => row.Infector),
                Numbers("hours", row => Rounded(row.Hours)),
                Numbers("hazard", row => Rounded(row.Hazard)),
                .. covariates.Select(covariate => Numbers($"x_{covariate.Name}", row => covariate.Values[row.Susceptible])),
                Numbers($"y_{IlmSettings.Symptomatic}", row => row.Symptomatic ? 1 : 0),
                .. covariates.Where(covariate => covariate.Name != IlmSettings.Symptomatic)
                    .Select(covariate => Numbers($"y_{covariate.Name}", row => covariate.Values[row.Infector])),
                Numbers("infected", row => row.Infected ? 1 : 0),
            ]));
    }

    // Four significant digits keep the file short.
    private static double Rounded(double value) =>
        value <= 0 ? 0 : Math.Round(value, Math.Clamp(3 - (int)Math.Floor(Math.Log10(value)), 0, 15));

    private void Record(int day)
    {
        if (rollout.Number != 0)
        {
            return;
        }

        pairs.Clear();
        rollout.MeetingsOn(day, pairs);
        foreach (Meeting pair in pairs)
        {
            Record(day, pair, pair.A, pair.B);
            Record(day, pair, pair.B, pair.A);
        }
    }

    private void Record(int day, Meeting pair, int infector, int susceptible)
    {
        double midnight = Clock.StartOf(day);
        int source = rollout.HealthOf(infector).Case;
        if (source == Case.None || rollout.Cases[source].Strength == 0
            || rollout.StateAt(susceptible, midnight) != DiseaseState.Susceptible)
        {
            return;
        }

        // Someone whom another case infects is at risk only until then. Counting their whole day would bias rates down.
        int next = rollout.HealthOf(susceptible).Case;
        double infectedAt = next != Case.None && rollout.Cases[next].Course.Exposure >= midnight
            ? rollout.Cases[next].Course.Exposure
            : Course.Never;
        bool byThisCase = infectedAt != Course.Never && rollout.Cases[next].Infector == source;
        Course course = rollout.Cases[source].Course;
        double from = Math.Max(midnight, course.Infectious);
        double infectiousUntil = Math.Min(Clock.StartOf(day + 1), rollout.InfectiousUntil(rollout.Cases[source]));
        double until = byThisCase ? infectiousUntil : Math.Min(infectiousUntil, infectedAt);
        Add(from, Math.Min(until, course.Symptoms), symptomatic: false);
        Add(Math.Max(from, course.Symptoms), until, symptomatic: true);

        void Add(double start, double end, bool symptomatic)
        {
            if (start >= end || start > infectedAt)
            {
                return;
            }

            bool isWholeDay = end - start == Clock.HoursPerDay;
            (double hours, double hazard) = isWholeDay ? (pair.Hours, pair.Hazard) : rollout.PartOf(pair, start, end);
            if (hours > 0)
            {
                rows.Add(new Row(day, susceptible, infector, hours, hazard, symptomatic, byThisCase && infectedAt < end));
            }
        }
    }

    private readonly record struct Row(
        int Day, int Susceptible, int Infector, double Hours, double Hazard, bool Symptomatic, bool Infected);
}
