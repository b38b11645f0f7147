using System.Reflection;
using Lazaret.Epidemics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Lazaret.Tests;

/// <summary>
/// A file's top folder is its layer. Namespaces name topics and cut across layers, so the compiler says where each
/// name in the code is declared. Names in comments do not count.
/// </summary>
public sealed class LayerTests
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    // A partial method whose body a source generator writes.
    private const string MissingGeneratedBody = "CS8795";

    private static readonly string[] Layers =
        ["Primitives", "Model", "Engine", "Worlds", "Interventions", "Risk", "Analysis", "Experiments", "Inference"];

    private static readonly Lazy<Use[]> Core = new(() => UsesAmong(CoreFiles()));

    [Fact]
    public void Every_file_is_in_a_layer() =>
        Assert.Equal(Layers.Order(), CoreFiles().Select(file => LayerOf(file.Path)).Distinct().Order());

    [Fact]
    public void A_layer_uses_only_those_before_it() => Assert.Empty(Core.Value.Where(IsUpward).Select(use => use.ToString()));

    [Fact]
    public void A_world_is_named_only_where_it_is_chosen()
    {
        IEnumerable<string> users = Core.Value
            .Where(use => LayerOf(use.DeclaredIn) == "Worlds" && FolderOf(use.File, 2) != FolderOf(use.DeclaredIn, 2))
            .Select(use => use.File);

        Assert.Equal(["Experiments/Simulation.cs"], users.Distinct());
    }

    [Fact]
    public void An_observer_holds_nothing_that_changes_a_rollout()
    {
        const BindingFlags Fields = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        Type[] mutable = [typeof(Epidemic), typeof(ContactLayer), typeof(Intervention), typeof(HealthTable), typeof(Confinement)];
        Type[] observers = [.. typeof(Observer).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Observer)))];

        Assert.NotEmpty(observers);
        Assert.DoesNotContain(
            observers.SelectMany(type => type.GetFields(Fields)), field => mutable.Any(field.FieldType.IsAssignableTo));
    }

    [Theory]
    [InlineData("High? field;", "High")]
    [InlineData("int Twice() => 1.Doubled();", "Doubled")]
    [InlineData("int Count() => High.Items.Count;", "High", "Items")]
    [InlineData("int High = 1; int Same() => High;")]
    [InlineData("/// <summary><see cref=\"High\"/></summary>\nint count;")]
    public void A_use_of_a_later_layer_is_found_by_what_the_name_means(string members, params string[] expected)
    {
        const string Later = """
            class High { public static List<Low> Items = []; }
            static class Numbers { public static int Doubled(this int number) => 2 * number; }
            """;

        Use[] uses = UsesAmong([new("Model/Low.cs", $"class Low {{\n{members}\n}}"), new("Engine/High.cs", Later)]);

        Assert.Equal(expected, uses.Where(IsUpward).Select(use => use.Name));
    }

    private static bool IsUpward(Use use) => Layers.IndexOf(LayerOf(use.File)) < Layers.IndexOf(LayerOf(use.DeclaredIn));

    private static string LayerOf(string path) => FolderOf(path, 1);

    private static string FolderOf(string path, int depth) => string.Join('/', path.Split('/').Take(depth));

    private static IEnumerable<SourceFile> CoreFiles()
    {
        string root = Path.Combine(Needs.Checkout, "src", "Lazaret");
        return Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => new SourceFile(Path.GetRelativePath(root, path).Replace('\\', '/'), File.ReadAllText(path)));
    }

    private static Use[] UsesAmong(IEnumerable<SourceFile> files)
    {
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path))];
        IEnumerable<MetadataReference> libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("Lazaret", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create(
            "Layers",
            [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            libraries,
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));

        // A type that the compiler cannot find would hide the uses behind it.
        Assert.DoesNotContain(
            compilation.GetDeclarationDiagnostics(),
            found => found is { Severity: DiagnosticSeverity.Error, Id: not MissingGeneratedBody });
        return [.. trees.SelectMany(tree => UsesIn(compilation.GetSemanticModel(tree))).Distinct()];
    }

    private static IEnumerable<Use> UsesIn(SemanticModel file)
    {
        foreach (SimpleNameSyntax name in file.SyntaxTree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
        {
            SymbolInfo meaning = file.GetSymbolInfo(name);
            ISymbol? symbol = meaning.Symbol ?? meaning.CandidateSymbols.FirstOrDefault();
            if (symbol is not INamespaceSymbol && symbol?.OriginalDefinition.Locations is [{ SourceTree: { } declaration }, ..])
            {
                yield return new Use(file.SyntaxTree.FilePath, symbol.Name, declaration.FilePath);
            }
        }
    }

    private sealed record SourceFile(string Path, string Text);

    private sealed record Use(string File, string Name, string DeclaredIn)
    {
        public override string ToString() => $"{File}: {Name}";
    }
}
