namespace Lazaret;

/// <summary>Input that cannot be used. The message names the place, the problem and the fix.</summary>
public sealed class InputException : Exception
{
    /// <summary>Describes bad input, under the code <c>bad-value</c>.</summary>
    /// <param name="place">A scenario key, an option, or a file with its line.</param>
    /// <param name="problem">What is wrong and how to mend it, in whole sentences.</param>
    /// <param name="cause">The error that revealed it, if any.</param>
    public InputException(string place, string problem, Exception? cause = null)
        : this(Codes.BadValue, place, problem, cause)
    {
    }

    internal InputException(string code, string place, string problem, Exception? cause = null)
        : this(new Notice(code, place, problem ?? ""), cause)
    {
    }

    internal InputException(Notice notice, Exception? cause = null)
        : base(notice.ToString(), cause)
    {
        Notice = notice;
    }

    /// <summary>The error as data, for a program to act on or a host to word.</summary>
    public Notice Notice { get; }

    /// <summary>A scenario key such as <c>measures[1].by</c> (counted from 1), an option, or a file with its line.</summary>
    public string Place => Notice.Place ?? "";

    /// <summary>What is wrong and how to mend it.</summary>
    public string Problem => Notice.Text;

    /// <summary>The same error, with its code and fixes, at a place that is made from its present one.</summary>
    internal InputException Moved(Func<string, string> newPlace) =>
        new(Notice.Code, newPlace(Notice.UnwordedPlace ?? ""), Notice.UnwordedText, this);
}
