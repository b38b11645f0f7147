using Lazaret.Randomness;

namespace Lazaret.Risk.Sampling;

/// <summary>
/// Draws why people were tested, given everyone's history: the share of cases who come forward, with a Beta(2, 2) prior,
/// and each day's chance of a test for any other reason, with Jeffreys' prior. One chain owns it.
/// </summary>
internal sealed class TestingSampler
{
    private const int Steps = 4;
    private const double LeastTestChance = 1e-12;

    private readonly SamplingProblem problem;
    private readonly Outbreak outbreak;
    private readonly Parameters parameters;
    private readonly List<int> cases = [];
    private readonly List<double> gains = [];

    // By day, among those who were not yet known cases.
    private readonly int[] eligible;
    private readonly int[] tested;
    private readonly int[] cameForward;

    public TestingSampler(SamplingProblem problem, Outbreak outbreak, Parameters parameters)
    {
        this.problem = problem;
        this.outbreak = outbreak;
        this.parameters = parameters;
        eligible = new int[problem.Days];
        tested = new int[problem.Days];
        cameForward = new int[problem.Days];
        for (int person = 0; person < problem.People; person++)
        {
            for (int day = 0; day <= problem.Findings.SilentUntil(person); day++)
            {
                eligible[day]++;
            }

            foreach (Finding finding in problem.Findings.Of(person))
            {
                tested[finding.Day] += finding.IsTest ? 1 : 0;
            }
        }

        parameters.ForwardShare = problem.Known.ForwardShare ?? 0.5;
        for (int day = 0; day < problem.Days; day++)
        {
            parameters.TestChance[day] = (tested[day] + 0.5) / (eligible[day] + 1);
        }
    }

    public void Update(ref RandomStream random)
    {
        if (problem.Known.ForwardShare == 0)
        {
            return;
        }

        ListCases();
        if (problem.Known.ForwardShare is null)
        {
            DrawForwardShare(ref random);
        }

        DrawWhoCameForward(ref random);
        for (int day = 0; day < problem.Days; day++)
        {
            double others = random.Gamma(0.5 + tested[day] - cameForward[day]);
            double untested = random.Gamma(0.5 + eligible[day] - tested[day]);
            parameters.TestChance[day] = Math.Max(LeastTestChance, others / (others + untested));
        }
    }

    private void ListCases()
    {
        cases.Clear();
        gains.Clear();
        ReadOnlySpan<History> histories = outbreak.Histories;
        for (int person = 0; person < histories.Length; person++)
        {
            History history = histories[person];
            if (history.IsCase && history.Onset <= problem.Findings.SilentUntil(person))
            {
                cases.Add(person);
                gains.Add(parameters.ForwardGain(
                    problem.Findings.Of(person), problem.Findings.SilentUntil(person), problem.Disease.Courses[history.Course],
                    history.Onset));
            }
        }
    }

    private void DrawForwardShare(ref RandomStream random)
    {
        double step = 1 / Math.Sqrt(4.0 + cases.Count);
        double density = LogDensity(parameters.ForwardShare);
        for (int i = 0; i < Steps; i++)
        {
            double proposal = parameters.ForwardShare + (step * random.Normal());
            double proposed = proposal is > 0 and < 1 ? LogDensity(proposal) : double.NegativeInfinity;
            if (proposed - density > -random.Exponential())
            {
                parameters.ForwardShare = proposal;
                density = proposed;
            }
        }
    }

    private double LogDensity(double share)
    {
        var product = new LogProduct();
        product.Multiply(share * (1 - share));
        foreach (double gain in gains)
        {
            product.Multiply(1 + (share * gain));
        }

        return product.Log;
    }

    // Which of a case's tests, if any, was the one that they asked for.
    private void DrawWhoCameForward(ref RandomStream random)
    {
        Array.Clear(cameForward);
        double share = parameters.ForwardShare;
        for (int i = 0; i < cases.Count; i++)
        {
            History history = outbreak.Histories[cases[i]];
            DayDistribution toTest = problem.Disease.Courses[history.Course].ToTest;
            double left = random.Uniform() * (1 + (share * gains[i]));
            foreach (Finding finding in problem.Findings.Of(cases[i]))
            {
                double weight = share * toTest.Exactly(finding.Day - history.Onset) / parameters.TestChance[finding.Day];
                left -= finding.IsTest ? weight : 0;
                if (left < 0)
                {
                    cameForward[finding.Day]++;
                    break;
                }
            }
        }
    }
}
