using System.Runtime.Loader;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace JsonEngine.RepositoryTests;

public sealed partial class ManualTests
{
    private static readonly string[] AllPages =
        ["README.md", .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Order().Select(path => $"docs/{Path.GetFileName(path)}")];

    private static readonly AnalyzerFileReference OurAnalyzers = Load("JsonEngine.Analyzers.dll");

    private static readonly AnalyzerFileReference JsonGenerator = Load("System.Text.Json.SourceGeneration.dll");

    public static TheoryData<string> Pages => [.. AllPages];

    public static TheoryData<string> PagesWithExamples => [.. AllPages.Where(page => Example().IsMatch(Read(page)))];

    /// <summary>The examples of a page make one program, as a reader would paste them, with our analyzers on.</summary>
    [Theory]
    [MemberData(nameof(PagesWithExamples))]
    public async Task Examples_compile_with_no_warning(string page)
    {
        var blocks = Example().Matches(Read(page)).Select(block => SyntaxFactory.ParseCompilationUnit(block.Groups[1].Value)).ToList();
        string program = string.Concat(
        [
            .. blocks.SelectMany(block => block.Usings).Select(directive => $"{directive}\n").Append("using JsonEngine;\n").Distinct(),
            .. blocks.SelectMany(block => block.Members)
                .OrderBy(member => member is not GlobalStatementSyntax)
                .Select(member => member.ToFullString()),
        ]);
        var source = Compilations.Of(
            [CSharpSyntaxTree.ParseText(program, path: page), CSharpSyntaxTree.ParseText(Compilations.ImplicitUsings)],
            OutputKind.ConsoleApplication,
            without: ["JsonEngine.Analyzers", "JsonEngine.Repository", "xunit"]);
        CSharpGeneratorDriver.Create([.. JsonGenerator.GetGenerators(LanguageNames.CSharp)])
            .RunGeneratorsAndUpdateCompilation(source, out var compilation, out _);

        var diagnostics = await compilation.WithAnalyzers(OurAnalyzers.GetAnalyzers(LanguageNames.CSharp)).GetAllDiagnosticsAsync();

        // An example may be a function for the reader to call, which is warning CS8321.
        var faults = diagnostics.Where(diagnostic => diagnostic is { Severity: >= DiagnosticSeverity.Warning, Id: not "CS8321" }).ToList();
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_lead_to_files_and_headings_that_exist(string page)
    {
        var broken = Link().Matches(Fenced().Replace(Read(page), "")).Where(link =>
        {
            string file = link.Groups["file"].Value, anchor = link.Groups["anchor"].Value;
            string target = Repository.PathOf(file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file));
            return !Path.Exists(target)
                || (anchor != "" && !File.ReadLines(target).Where(line => line.StartsWith('#')).Select(AnchorOf).Contains(anchor));
        });

        Assert.Empty(broken.Select(link => link.Value));
    }

    [Fact]
    public void The_readme_lists_every_page() =>
        Assert.All(AllPages[1..], page => Assert.Contains($"({page})", Read("README.md"), StringComparison.Ordinal));

    private static AnalyzerFileReference Load(string file) => new(Path.Combine(AppContext.BaseDirectory, file), new Loader());

    private static string Read(string page) => File.ReadAllText(Repository.PathOf(page));

    private static string AnchorOf(string heading) =>
        string.Concat(heading.TrimStart('#', ' ')
            .ToLowerInvariant()
            .Replace(' ', '-')
            .Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_'));

    [GeneratedRegex("^```csharp\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Example();

    [GeneratedRegex("^```.*?^```|`[^`\n]*`", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fenced();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)(#(?<anchor>[^)]*))?\)")]
    private static partial Regex Link();

    private sealed class Loader : IAnalyzerAssemblyLoader
    {
        public void AddDependencyLocation(string fullPath)
        {
            // Everything that an analyzer needs is already beside this assembly.
        }

        public System.Reflection.Assembly LoadFromPath(string fullPath) => AssemblyLoadContext.Default.LoadFromAssemblyPath(fullPath);
    }
}
