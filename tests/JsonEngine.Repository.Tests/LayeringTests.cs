using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JsonEngine.RepositoryTests;

public sealed class LayeringTests
{
    private static readonly string Core = Repository.PathOf("src/JsonEngine");

    /// <summary>The order is the one in the architecture page's table, so the page cannot drift from the code.</summary>
    [Fact]
    public void A_folder_of_the_core_uses_only_those_before_it()
    {
        var order = File.ReadLines(Repository.PathOf("docs/architecture.md"))
            .Select(line => line.Split('`'))
            .Where(parts => parts is ["| ", [>= 'A' and <= 'Z', .., '/'], ..])
            .Select(parts => parts[1].TrimEnd('/'))
            .ToList();
        var trees = Directory.GetFiles(Core, "*.cs", SearchOption.AllDirectories)
            .Where(path => FolderOf(path) is not ("obj" or "bin"))
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path))
            .ToList();
        Assert.Equal(trees.Select(tree => FolderOf(tree.FilePath)).Distinct().Order(), order.Order());

        var compilation = Compilations.Of(
            [.. trees, CSharpSyntaxTree.ParseText(Compilations.ImplicitUsings)], OutputKind.DynamicallyLinkedLibrary, "JsonEngine");
        var declared = trees
            .SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<BaseTypeDeclarationSyntax>())
            .ToLookup(type => type.Identifier.Text, type => Rank(type.SyntaxTree));
        var upward = from tree in trees
                     from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
                     where declared[name.Identifier.Text].Any(rank => rank > Rank(tree))
                     where compilation.GetSemanticModel(tree).GetSymbolInfo(name).Symbol is ITypeSymbol { Locations: [{ SourceTree: { } home }, ..] }
                         && Rank(home) > Rank(tree)
                     select $"{Path.GetRelativePath(Core, tree.FilePath)} uses {name}";

        Assert.True(!upward.Any(), string.Join('\n', upward.Distinct()));

        int Rank(SyntaxTree tree) => order.IndexOf(FolderOf(tree.FilePath));
    }

    private static string FolderOf(string path) => Path.GetRelativePath(Core, path).Split(Path.DirectorySeparatorChar)[0];
}
