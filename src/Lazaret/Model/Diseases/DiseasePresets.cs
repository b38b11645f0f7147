namespace Lazaret.Diseases;

/// <summary>
/// Ready-made diseases beside COVID-19. docs/disease-presets.md gives each number's source, or calls it an assumption.
/// </summary>
internal static class DiseasePresets
{
    /// <summary>Seasonal influenza, with the severity of the United States' 2018-19 season.</summary>
    public static Disease Influenza { get; } = new()
    {
        Name = "Influenza",
        Latent = Days(0.75, 0.3),
        Presymptomatic = Days(0.77, 0.58),
        Symptomatic = Days(4, 1.2),
        Asymptomatic = Days(4.8, 1.3),
        OnsetToAdmission = Days(2.5, 1),
        HospitalStay = Days(5, 3),
        OnsetToDeath = Days(7.5, 3),
        AsymptomaticShare = 0.331,
        AsymptomaticInfectiousness = 0.58,
        InfectiousnessByDay = [0.7, 1, 0.7, 0.4, 0.2, 0.1],
        Hospitalization = new ByGroup(("0", 0.00697), ("5", 0.00274), ("18", 0.00561), ("50", 0.0106), ("65", 0.0909)),
        IntensiveCare = 0.18,
        Fatality = new ByGroup(("0", 0.000072), ("5", 0.000024), ("18", 0.00016), ("50", 0.00061), ("65", 0.0095)),
    };

    /// <summary>
    /// Measles in a high-income country. Symptoms mean the rash: the prodrome is infectious but goes unrecognised.
    /// </summary>
    public static Disease Measles { get; } = new()
    {
        Name = "Measles",
        Latent = Days(10, 2.1),
        Presymptomatic = Days(4, 1.7),
        Symptomatic = Days(4, 1),
        Asymptomatic = Days(8, 2),
        OnsetToAdmission = Days(2, 1),
        HospitalStay = Days(4.8, 3),
        OnsetToDeath = Days(6.7, 4),
        AsymptomaticShare = 0,
        AsymptomaticInfectiousness = 1,
        Hospitalization = new ByGroup(("0", 0.2), ("5", 0.07)),
        IntensiveCare = 0.07,
        Fatality = new ByGroup(("0", 0.0066), ("5", 0.0023)),
    };

    private static Duration Days(double mean, double sd) => new() { MeanDays = mean, SdDays = sd };
}
