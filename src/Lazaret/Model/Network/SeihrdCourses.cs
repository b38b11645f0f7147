using Lazaret.Diseases;
using Lazaret.Randomness;
using Lazaret.Regions;
using Lazaret.Settings;

namespace Lazaret.NetworkWorld;

/// <summary>How infections end in one age group.</summary>
/// <param name="Admitted">h, the chance of admission.</param>
/// <param name="DiesOutside">d, the chance of death without admission.</param>
/// <param name="DiesInHospital">d′, the chance of death once admitted.</param>
internal readonly record struct Outcomes(double Admitted, double DiesOutside, double DiesInHospital);

/// <summary>Draws the paper's courses. Being infectious counts as having symptoms.</summary>
internal sealed class SeihrdCourses : ICourseModel
{
    public SeihrdCourses(SeihrdSettings settings)
    {
        Settings = settings;
        AgeGroup[] groups = Array.ConvertAll(
            SeihrdSettings.Ages, group => new AgeGroup { Name = group.Name, FromAge = group.FromAge, Weight = group.Share });
        double[] admitted = settings.Hospitalization.ForAges(groups, "network.course.hospitalization");
        double[] outside = settings.CommunityFatality.ForAges(groups, "network.course.community_fatality");
        double[] inside = settings.HospitalFatality.ForAges(groups, "network.course.hospital_fatality");
        ByAge = [.. groups.Select((_, age) => new Outcomes(admitted[age], outside[age], inside[age]))];
        SettingsCheck.Require(
            ByAge.All(end => end.Admitted + end.DiesOutside <= 1),
            "network.course.community_fatality",
            "Together with 'hospitalization' this is above 1. Lower one of them.");
        AgeGroups = [.. groups.Select((group, age) => group with
        {
            Hospitalization = admitted[age],
            Fatality = outside[age] + (admitted[age] * inside[age]),
        })];
    }

    public SeihrdSettings Settings { get; }

    public AgeGroup[] AgeGroups { get; }

    public Outcomes[] ByAge { get; }

    /// <summary>The same periods as a <see cref="Diseases.Disease"/>, with constant infectiousness.</summary>
    public Disease Disease => new()
    {
        Latent = Exponential(Settings.LatentDays),
        Presymptomatic = new Duration { Distribution = Distribution.Fixed, MeanDays = 0 },
        Symptomatic = Exponential(Settings.InfectiousDays),
        HospitalStay = Exponential(Settings.HospitalDays),
        AsymptomaticShare = 0,
        AsymptomaticInfectiousness = 1,
    };

    public Course Draw(ref RandomStream random, int ageGroup, double exposure, double severity)
    {
        Outcomes chances = ByAge[ageGroup];
        double infectious = exposure + (24 * Settings.LatentDays * random.Exponential());
        double leaves = infectious + (24 * Settings.InfectiousDays * random.Exponential());
        double fate = random.Uniform();
        if (fate >= severity * chances.Admitted)
        {
            bool dies = fate < severity * (chances.Admitted + chances.DiesOutside);
            return new Course(exposure, infectious, infectious, Course.Never, leaves, dies);
        }

        double end = leaves + (24 * Settings.HospitalDays * random.Exponential());
        return new Course(exposure, infectious, infectious, leaves, end, random.Chance(chances.DiesInHospital));
    }

    private static Duration Exponential(double meanDays) =>
        new() { Distribution = Distribution.Exponential, MeanDays = meanDays };
}
