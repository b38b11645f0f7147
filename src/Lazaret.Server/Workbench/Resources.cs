using System.Reflection;

namespace Lazaret.Server.Workbench;

/// <summary>The files that the project file builds in for the workbench.</summary>
internal static class Resources
{
    private static readonly Assembly Own = typeof(Resources).Assembly;

    public static bool Has(string name) => Own.GetManifestResourceNames().Contains(name);

    public static Stream Open(string name) => Own.GetManifestResourceStream(name) ?? throw new FileNotFoundException(null, name);

    public static string Text(string name)
    {
        using var reader = new StreamReader(Open(name));
        return reader.ReadToEnd();
    }
}
