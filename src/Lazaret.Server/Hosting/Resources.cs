using System.Reflection;

namespace Lazaret.Server.Hosting;

/// <summary>The files that the project file builds into this assembly.</summary>
internal static class Resources
{
    private static readonly Assembly Own = typeof(Resources).Assembly;

    public static IEnumerable<string> Names => Own.GetManifestResourceNames();

    public static bool Has(string name) => Names.Contains(name);

    public static Stream Open(string name) => Own.GetManifestResourceStream(name) ?? throw new FileNotFoundException(null, name);

    public static string Text(string name)
    {
        using var reader = new StreamReader(Open(name));
        return reader.ReadToEnd();
    }
}
