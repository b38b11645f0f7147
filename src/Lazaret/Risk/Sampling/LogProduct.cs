namespace Lazaret.Risk.Sampling;

/// <summary>The logarithm of a long product, which takes a logarithm only when a double is about to run out.</summary>
internal struct LogProduct()
{
    private double log;
    private double product = 1;

    public readonly double Log => log + Math.Log(product);

    public void Multiply(double factor)
    {
        product *= factor;
        if (product is < 1e-150 or > 1e150)
        {
            log += Math.Log(product);
            product = 1;
        }
    }
}
