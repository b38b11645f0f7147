namespace Lazaret.SiteWorld;

/// <summary>
/// How contamination builds up and lingers at a site: the integral of <c>Scale · γ e^(−γ(t − τ))</c> over the
/// moments τ of the last δ hours at which an infectious visitor was there (Lorch et al., equation 4).
/// </summary>
/// <param name="DecayPerHour">γ.</param>
/// <param name="LingerHours">δ.</param>
/// <param name="Scale">1 in the 2021 paper. The 2020 paper has no factor γ in the integral, so 1 / γ.</param>
internal sealed record ExposureKernel(double DecayPerHour, double LingerHours, double Scale)
{
    private readonly double leftAtCutOff = Math.Exp(-DecayPerHour * LingerHours);

    /// <summary>The kernel's highest value, reached when the visitor has been there for δ hours.</summary>
    public double Plateau { get; } = Scale * (1 - Math.Exp(-DecayPerHour * LingerHours));

    public static ExposureKernel For(Preset preset, TransmissionSettings settings)
    {
        bool early = preset == Preset.Lorch2020;
        double decay = settings.DecayPerHour ?? (early ? 0.3465 : 6.3013);
        return new ExposureKernel(decay, settings.LingerHours ?? (early ? 4.6438 : 0.3654), early ? 1 / decay : 1);
    }

    /// <summary>
    /// A kernel that is 1 for as long as two people are together. Between a pair there is no room for contamination to
    /// build up in, and sensors record contacts of seconds, which the papers' kernels would count at a tenth.
    /// </summary>
    public static ExposureKernel FaceToFace(TransmissionSettings settings) =>
        new(settings.DecayPerHour ?? 100_000, settings.LingerHours ?? 0.0002, 1);

    /// <summary>
    /// The kernel at a time, as a share of its plateau, for a visitor present from <paramref name="arrive"/> to
    /// <paramref name="leave"/>.
    /// </summary>
    public double ShareOfPlateau(double time, double arrive, double leave)
    {
        if (time <= arrive || time >= leave + LingerHours || leave <= arrive)
        {
            return 0;
        }

        double newest = time <= leave ? 1 : Math.Exp(-DecayPerHour * (time - leave));
        double oldest = time - arrive >= LingerHours ? leftAtCutOff : Math.Exp(-DecayPerHour * (time - arrive));
        return (newest - oldest) / (1 - leftAtCutOff);
    }

    /// <summary>
    /// The kernel's integral from <paramref name="from"/> to <paramref name="to"/>, in closed form. Times β, it is
    /// the hazard to someone present all that time (equation 12).
    /// </summary>
    public double Dose(double arrive, double leave, double from, double to) =>
        to <= Math.Max(from, arrive) || from >= leave + LingerHours
            ? 0
            : Math.Max(0, Ramp(to - arrive) - Ramp(from - arrive) - Ramp(to - leave) + Ramp(from - leave));

    // The dose up to this many hours after the arrival of a visitor who never leaves. A stay is the difference of two.
    private double Ramp(double hours) => hours <= 0 ? 0
        : hours >= LingerHours ? (Scale * (LingerHours - ((1 - leftAtCutOff) / DecayPerHour))) + (Plateau * (hours - LingerHours))
        : Scale * (hours - ((1 - Math.Exp(-DecayPerHour * hours)) / DecayPerHour));
}
