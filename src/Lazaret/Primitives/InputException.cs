namespace Lazaret;

/// <summary>Input that cannot be used. The message names the place, the problem and the fix.</summary>
public sealed class InputException : Exception
{
    /// <summary>Describes bad input.</summary>
    /// <param name="place">A scenario key, an option, or a file with its line.</param>
    /// <param name="problem">What is wrong and how to mend it, in whole sentences.</param>
    /// <param name="cause">The error that revealed it, if any.</param>
    public InputException(string place, string problem, Exception? cause = null)
        : base($"{place}: {problem}", cause)
    {
        Place = place;
        Problem = problem;
    }

    /// <summary>A scenario key such as <c>measures[1].by</c> (counted from 1), an option, or a file with its line.</summary>
    public string Place { get; }

    /// <summary>What is wrong and how to mend it.</summary>
    public string Problem { get; }
}
