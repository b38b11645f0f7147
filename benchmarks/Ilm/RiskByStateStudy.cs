using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Formats.Scenarios;
using Lazaret.Risk;
using MathNet.Numerics.Statistics;

namespace Lazaret.Benchmarks.Ilm;

internal sealed class RiskByStateStudy : IBenchmark
{
    public string Name => "risk-by-state";

    public string Description => "Table 3 of Colubri et al.: the risk scores of susceptible and of newly infected people.";

    public void Run(string[] arguments)
    {
        for (int set = 1; set <= 3; set++)
        {
            Scenario scenario = ScenarioDocument.Load($"validation/individual-model/set{set}.toml").Bind();
            scenario = scenario with { Risk = scenario.Risk! with { Methods = [RiskMethod.Ilm], ScoreOn = [scenario.Days - 1] } };
            (RunningStatistics susceptible, RunningStatistics exposed) = new Simulation(scenario).Inspect(0, Watch);
            Console.WriteLine(
                $"Set {set}: susceptible {susceptible.Mean:0.00} ± {susceptible.StandardDeviation:0.00}, "
                + $"exposed {exposed.Mean:0.00} ± {exposed.StandardDeviation:0.00}");
        }
    }

    // Over all person-days with a risk above zero, as the authors' score exists only after a contact.
    private static (RunningStatistics Susceptible, RunningStatistics Exposed) Watch(Epidemic epidemic)
    {
        RunningStatistics susceptible = new();
        RunningStatistics exposed = new();
        float[] risk = new float[epidemic.People.Count];
        epidemic.Run((day, _) =>
        {
            epidemic.Find<RiskWatch>()!.Estimators.Single().Score(risk);
            foreach (int person in Enumerable.Range(0, risk.Length).Where(person => risk[person] > 0))
            {
                DiseaseState state = epidemic.StateAt(person, Clock.StartOf(day));
                if (state is DiseaseState.Susceptible or DiseaseState.Exposed)
                {
                    (state == DiseaseState.Susceptible ? susceptible : exposed).Push(risk[person]);
                }
            }

            return false;
        });
        return (susceptible, exposed);
    }
}
