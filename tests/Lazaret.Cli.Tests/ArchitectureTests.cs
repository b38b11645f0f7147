using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

namespace Lazaret.Cli.Tests;

public sealed partial class ArchitectureTests
{
    private static readonly string[] Layers = ["Lazaret", "Lazaret.Formats", "Lazaret.Reports", "Lazaret.Cli"];

    [Fact]
    public void Assemblies_depend_only_on_those_below_them() => Assert.All(Layers, (name, level) =>
        Assert.DoesNotContain(Assembly.Load(name).GetReferencedAssemblies(), used => Array.IndexOf(Layers, used.Name) >= level));

    [Fact]
    public void Reports_and_commands_have_no_public_types() =>
        Assert.All(Layers[2..], name => Assert.Empty(Assembly.Load(name).GetExportedTypes()));

    [Theory]
    [InlineData("Lazaret", "Console", "File", "FileStream", "Directory", "HttpClient", "Process", "Random")]
    [InlineData("Lazaret.Formats", "Console")]
    [InlineData("Lazaret.Reports", "Console")]
    public void Lower_layers_leave_the_outside_to_those_above(string assembly, params string[] types)
    {
        using var file = new PEReader(File.OpenRead(Assembly.Load(assembly).Location));
        MetadataReader metadata = file.GetMetadataReader();

        Assert.Empty(
            metadata.TypeReferences.Select(type => metadata.GetString(metadata.GetTypeReference(type).Name)).Intersect(types));
    }

    [Fact]
    public void Every_command_has_help_with_an_example() => Assert.All(Commands.Names, name =>
        Assert.Contains($"Example: lazaret {name}", Tool.Run([.. name.Split(' '), "--help"]).Succeeds().Output));

    [Fact]
    public void Every_command_has_a_name() => Assert.Equal(
        typeof(Commands).Assembly.GetTypes().Count(type => !type.IsAbstract && type.IsAssignableTo(typeof(ICommand))),
        Commands.Names.Distinct().Count());

    [Fact]
    public void Links_between_pages_lead_to_files()
    {
        string[] pages = [.. Directory.GetFiles(Needs.Checkout, "*.md"),
            .. Directory.GetFiles(Path.Combine(Needs.Checkout, "docs"), "*.md", SearchOption.AllDirectories)];

        Assert.Empty(pages.SelectMany(page => Link().Matches(File.ReadAllText(page))
            .Where(link => !Path.Exists(Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)))
            .Select(link => $"{Path.GetFileName(page)}: {link.Groups[1].Value}")));
    }

    [GeneratedRegex(@"\]\(([^):#]+)(#[^)]*)?\)")]
    private static partial Regex Link();
}
