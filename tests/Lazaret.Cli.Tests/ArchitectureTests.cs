using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Lazaret.Workflows;

namespace Lazaret.Cli.Tests;

public sealed partial class ArchitectureTests
{
    private static readonly string[] Layers =
        ["Lazaret", "Lazaret.Formats", "Lazaret.Reports", "Lazaret.Workflows", "Lazaret.Server", "Lazaret.Cli"];

    [Fact]
    public void Assemblies_depend_only_on_those_below_them() => Assert.All(Layers, (name, level) =>
        Assert.DoesNotContain(Assembly.Load(name).GetReferencedAssemblies(), used => Array.IndexOf(Layers, used.Name) >= level));

    [Fact]
    public void Reports_and_hosts_have_no_public_types() =>
        Assert.All(["Lazaret.Reports", "Lazaret.Server", "Lazaret.Cli"], name => Assert.Empty(Assembly.Load(name).GetExportedTypes()));

    [Fact]
    public void The_hosts_see_no_internals_of_the_libraries() => Assert.All(Layers[..^2], name => Assert.DoesNotContain(
        Assembly.Load(name).GetCustomAttributes<InternalsVisibleToAttribute>(),
        friend => friend.AssemblyName is "Lazaret.Server" or "Lazaret.Cli"));

    [Theory]
    [InlineData("Lazaret", "Console", "File", "FileStream", "Directory", "HttpClient", "Process", "Random")]
    [InlineData("Lazaret.Formats", "Console", "Simulation", "PreparedArm", "Calibrator")]
    [InlineData("Lazaret.Reports", "Console", "Simulation", "TreeEstimator", "PoissonTests")]
    [InlineData("Lazaret.Reports", "CoriEstimator", "BettencourtRibeiroEstimator")]
    [InlineData("Lazaret.Workflows", "Console")]
    [InlineData("Lazaret.Server", "Console")]
    public void Lower_layers_leave_to_those_above_what_is_not_their_job(string assembly, params string[] types)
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
        typeof(Commands).Assembly.GetTypes().Count(type => !type.IsAbstract && type.IsAssignableTo(typeof(ICommandDefinition))),
        Commands.Names.Distinct().Count());

    [Fact]
    public void Every_option_that_a_message_names_is_a_flag_and_a_property_of_a_request()
    {
        string help = string.Concat(Commands.Names.Select(name => Tool.Run([.. name.Split(' '), "--help"]).Output));
        string[] properties = [.. typeof(JobRequest).Assembly.GetExportedTypes()
            .SelectMany(type => type.GetProperties())
            .Select(property => property.Name)];
        string[] named = [.. Directory.GetFiles(Path.Combine(Needs.Checkout, "src"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(file => NamedOption().Matches(File.ReadAllText(file)))
            .Select(match => match.Groups[1].Value)];

        Assert.Contains("window-days", named);
        Assert.All(named, option => Assert.Contains($"  --{option} ", help));
        Assert.All(named, option => Assert.Contains($"{new Fix(option)}", properties));
    }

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

    [GeneratedRegex(@"(?:Mention\.Option\(|Ranges\.\w+\([\w.]+, )""([a-z-]+)""")]
    private static partial Regex NamedOption();
}
