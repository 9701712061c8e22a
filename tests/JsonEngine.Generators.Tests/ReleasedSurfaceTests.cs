using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace JsonEngine.Generators.Tests;

/// <summary>Each <c>Released/*.txt</c> file lists the public declarations that release 0.1.0 generated from a set of schemas.</summary>
public sealed partial class ReleasedSurfaceTests
{
    [Theory]
    [InlineData("sample", "samples/CustomSchema/schemas", 1)]
    [InlineData("sample", "samples/CustomSchema/schemas", 2)]
    [InlineData("fixtures", "tests/JsonEngine.Generators.Tests/Schemas", 1)]
    public void What_the_release_generated_is_still_generated(string name, string folder, int mapping)
    {
        string[] released = File.ReadAllLines(Repository.PathOf($"tests/JsonEngine.Generators.Tests/Released/{name}.txt"));
        var items = Directory.GetFiles(Repository.PathOf(folder)).Select(path => new SchemaItem(path, File.ReadAllText(path)));

        Assert.NotEmpty(released);
        Assert.Empty(released.Except(SurfaceOf(GeneratorHost.Run(new Project(mapping), items))));
    }

    /// <summary>Each public member or enum value after its type's name, without its body.</summary>
    internal static IEnumerable<string> SurfaceOf(GeneratorRunResult result)
    {
        string type = "";
        foreach (string line in result.GeneratedSources.SelectMany(source => source.SourceText.ToString().Split('\n')))
        {
            if (TypeDeclaration().Match(line) is { Success: true } declared)
            {
                type = declared.Groups["name"].Value;
                yield return declared.Value;
            }
            else if (Member().Match(line) is { Success: true } member)
            {
                yield return $"{type}: {member.Groups["head"].Value}";
            }
        }
    }

    [GeneratedRegex(@"^(public|internal) [a-z ]+ (?<name>[\w<>, ]*[\w>])( : global::[\w.]+)?")]
    private static partial Regex TypeDeclaration();

    [GeneratedRegex(@"^    ((?<head>public .*?)( =>.*| \{ get.*)?|(?<head>\w+),)$")]
    private static partial Regex Member();
}
