namespace Lazaret.Validation.Lorch;

/// <summary>The lockdown of the 2020 paper, as an override.</summary>
internal static class Lockdown
{
    /// <summary>Skips a share of visits, and halves the rate at three types of site. Both get the keys that say when.</summary>
    public static string Of(double skipped, string when) =>
        $"measures=[{{ kind = 'reduce-visits', by = {skipped}, {when} }}, "
        + $"{{ kind = 'reduce-transmission', by = 0.5, site_types = ['education', 'social', 'work'], {when} }}]";
}
