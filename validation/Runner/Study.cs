namespace Lazaret.Validation;

/// <summary>One experiment, which makes some tables, figures and claims of one page. Every subclass is found and run.</summary>
/// <param name="name">The word that selects it on the command line, and that begins its markers.</param>
/// <param name="page">Its page in <c>docs/validation</c>, without the ending.</param>
/// <param name="description">What it compares, in one line.</param>
internal abstract class Study(string name, string page, string description)
{
    public static Study[] All { get; } = [.. typeof(Study).Assembly.GetTypes()
        .Where(type => !type.IsAbstract && type.IsSubclassOf(typeof(Study)))
        .Select(type => (Study)Activator.CreateInstance(type)!)
        .OrderBy(study => study.Page, StringComparer.Ordinal)
        .ThenBy(study => study.Name, StringComparer.Ordinal)];

    public string Name => name;

    public string Page => page;

    public string Description => description;

    /// <summary>Does the work through the context's cache, and hands it the same blocks at either size.</summary>
    public abstract void Run(StudyContext context);
}
