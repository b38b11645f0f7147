namespace Lazaret.Formats.Calibration;

/// <summary>The names in a calibration's results that both its writer and its report know.</summary>
internal static class CalibrationFolder
{
    public const string Kind = "calibration";
    public const string FittedScenario = "fitted.toml";
    public const string DrawingScenario = "fitted-posterior.toml";
}
