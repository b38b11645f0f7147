using Lazaret.Randomness;

namespace Lazaret.Risk.Sampling;

/// <summary>
/// Redraws a close group at once. Where infection is all but sure to pass, a household is either spared or infected whole,
/// and updates of one person at a time cannot get from the one to the other. So this runs the model forwards within the
/// group, given everyone else, and accepts the outcome by what the members' findings and the others' histories say of it
/// (an independence step of Metropolis and Hastings). One chain owns it.
/// </summary>
internal sealed class GroupSampler(SamplingProblem problem, Outbreak outbreak, Parameters parameters)
{
    // Below this hazard of a whole infection to the closest member, single updates do well enough.
    private const double LeastHazard = 1;

    private readonly NaturalHistory disease = problem.Disease;
    private readonly int days = problem.Days;

    public void Update(CloseGroup group, ref RandomStream random)
    {
        if (parameters.Rate * group.DosePerDay * disease.MeanTransmissionDays < LeastHazard)
        {
            return;
        }

        // Each member is weighed given those who are still there, so that the ratios multiply up to the group's.
        ReadOnlySpan<int> people = group.People;
        Span<History> before = stackalloc History[people.Length];
        double logBefore = 0;
        for (int i = 0; i < people.Length; i++)
        {
            before[i] = outbreak.Histories[people[i]];
            logBefore += LogLikelihood(people[i], people);
            outbreak.Replace(people[i], History.Susceptible);
        }

        if (Simulate(people, ref random) - logBefore > -random.Exponential())
        {
            return;
        }

        for (int i = 0; i < people.Length; i++)
        {
            outbreak.Replace(people[i], before[i]);
        }
    }

    // Infects a susceptible group as the model would, and returns the log-likelihood of the outcome.
    private double Simulate(ReadOnlySpan<int> people, ref RandomStream random)
    {
        Span<double> resistance = stackalloc double[people.Length];
        double log = 0;
        for (int i = 0; i < people.Length; i++)
        {
            StartChances start = problem.Starts is null ? parameters.Start : problem.Starts[people[i]];
            double draw = random.Uniform();
            resistance[i] = random.Exponential() / problem.Hosts[people[i]].Susceptibility;
            if (draw < start.Removed)
            {
                outbreak.Replace(people[i], History.Removed);
                log += LogLikelihood(people[i], people);
            }
            else if (draw < start.Removed + start.Infectious + start.Latent)
            {
                bool isUnderWay = draw < start.Removed + start.Infectious;
                int onset = isUnderWay ? 0 : disease.LatentUnderWay.Draw(ref random);
                log += Infect(people[i], History.Earlier, onset, isUnderWay, people, ref random);
            }
        }

        for (int day = 0; day < days && log > double.NegativeInfinity; day++)
        {
            for (int i = 0; i < people.Length; i++)
            {
                resistance[i] -= parameters.Background + (parameters.Rate * outbreak.PressureOn(people[i], day, parameters));
                if (resistance[i] < 0 && outbreak.Histories[people[i]].InfectedOn == History.NoDay)
                {
                    log += Infect(people[i], day, day + disease.Latent.Draw(ref random), isUnderWay: false, people, ref random);
                }
            }
        }

        return log;
    }

    private double Infect(int person, int day, int onset, bool isUnderWay, ReadOnlySpan<int> group, ref RandomStream random)
    {
        Host host = problem.Hosts[person];
        int kind = isUnderWay ? 1 : 0;
        kind += random.Uniform() < disease.ShareOf(disease.Courses[kind], host) ? 0 : 2;
        CourseTable course = disease.Courses[kind];
        bool isSevere = course.HasSymptoms && random.Chance(host.RecordedShare);
        int end = onset + (isSevere ? course.ToRecord : course.ToRecovery).Draw(ref random);
        if (isSevere && end <= days)
        {
            // No member has a record.
            return double.NegativeInfinity;
        }

        int lane = Lanes.Pick(disease.Classes.Shares, random.Uniform());
        short Capped(int later) => (short)Math.Min(later, days + 1);
        outbreak.Replace(person, new History((short)day, Capped(onset), Capped(end), (byte)kind, (byte)lane));
        return LogLikelihood(person, group);
    }

    // Of a member's present history against their being susceptible, from all but the group's own infections.
    private double LogLikelihood(int person, ReadOnlySpan<int> group)
    {
        History history = outbreak.Histories[person];
        if (history.InfectedOn == History.NoDay)
        {
            return 0;
        }

        var product = new LogProduct();
        WeighFindings(person, history, ref product);
        double escaped = 0;
        for (int day = history.Onset; day < Math.Min(history.End, days); day++)
        {
            double infectiousness = disease.InfectiousnessOn(history, day);
            foreach (Neighbour other in problem.Contacts.Met(person, day))
            {
                int infectedOn = outbreak.Histories[other.Person].InfectedOn;
                if (infectedOn < day || group.Contains(other.Person))
                {
                    continue;
                }

                double susceptibility = problem.Hosts[other.Person].Susceptibility;
                double own = infectiousness * other.Dose;
                if (infectedOn > day)
                {
                    escaped += susceptibility * parameters.Rate * own;
                    continue;
                }

                double all = outbreak.PressureOn(other.Person, day, parameters);
                product.Multiply(Caught(susceptibility, all) / Caught(susceptibility, Math.Max(0, all - own)));
            }
        }

        return product.Log - escaped;
    }

    private double Caught(double susceptibility, double pressure) =>
        1 - Math.Exp(-susceptibility * (parameters.Background + (parameters.Rate * pressure)));

    private void WeighFindings(int person, in History history, ref LogProduct product)
    {
        ReadOnlySpan<Finding> findings = problem.Findings.Of(person);
        for (int i = 0; i < findings.Length; i++)
        {
            // A day's reports of symptoms are all of the same state.
            (double ratio, short day, Sought sought, _) = findings[i];
            for (; i + 1 < findings.Length && findings[i + 1].Day == day && findings[i + 1].Sought == sought; i++)
            {
                ratio *= findings[i + 1].Ratio;
            }

            bool isInfectious = day >= history.Onset && day < history.End;
            double present = sought switch
            {
                Sought.Recovered => day >= history.End ? 1 : 0,
                Sought.Infected => day > history.InfectedOn && day < history.End ? 1 : 0,
                Sought.Symptoms => isInfectious ? disease.Courses[history.Course].SymptomsByDay[day - history.Onset] : 0,
                _ => isInfectious ? 1 : 0,
            };
            product.Multiply(1 - present + (present * ratio));
        }

        if (history.IsCase)
        {
            CourseTable course = disease.Courses[history.Course];
            double gain = parameters.ForwardGain(findings, problem.Findings.SilentUntil(person), course, history.Onset);
            product.Multiply(1 + (parameters.ForwardShare * gain));
        }
    }
}
