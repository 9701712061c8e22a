using System.Text.RegularExpressions;

namespace JsonEngine.RepositoryTests;

public sealed partial class UnsafeCodeTests
{
    /// <summary>The places are those that the architecture page lists, so the page cannot drift from the code.</summary>
    [Fact]
    public void Unsafe_code_stands_only_where_the_architecture_page_says()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/architecture.md")), source = Repository.PathOf("src");
        string[] places = [.. page.Split("## Unsafe code")[1].Split("\n## ")[0].Split('\n')
            .Where(line => line.StartsWith("| ", StringComparison.Ordinal))
            .SelectMany(line => line.Split('|')[1].Split('`').Where((_, position) => position % 2 == 1))];
        string[] files = [.. Directory.GetFiles(source, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(source, path).Replace('\\', '/'))
            .Where(path => !path.Contains("/obj/", StringComparison.Ordinal))
            .Where(path => Unsafe().IsMatch(File.ReadAllText(Path.Combine(source, path))))];

        Assert.All(files, file => Assert.Contains(places, place => Holds(place, file)));
        Assert.All(places, place => Assert.Contains(files, file => Holds(place, file)));

        static bool Holds(string place, string file) =>
            file.Contains($"/{place}/", StringComparison.Ordinal) || Path.GetFileName(file).Split('.')[0] == place;
    }

    // SizeOf and BitCast check what they do.
    [GeneratedRegex(@"\bunsafe\b|\bUnsafe\.(?!SizeOf|BitCast)|(Load|Store)Unsafe|MemoryMarshal\.(Get(ArrayData)?Reference|Create)")]
    private static partial Regex Unsafe();
}
