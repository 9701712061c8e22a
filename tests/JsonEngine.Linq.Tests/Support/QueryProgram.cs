using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace JsonEngine.Linq.Tests;

/// <summary>How much of the compiler's help a program is built with.</summary>
public enum Help
{
    /// <summary>Analyzers and interceptors, as in an ordinary project.</summary>
    All,

    /// <summary>Interceptors only, as with <c>RunAnalyzers=false</c>.</summary>
    NoAnalyzers,

    /// <summary>Neither, as for code that another generator writes.</summary>
    None,
}

/// <summary>
/// Queries over <c>logs</c>, <c>runs</c> and <c>growing()</c>, each an expression or a block, compiled into one assembly.
/// </summary>
internal sealed class QueryProgram
{
    private const string Usings = """
        global using System; global using System.Collections.Generic; global using System.Globalization; global using System.Linq;
        global using System.Text; global using System.Text.Json; global using System.Text.RegularExpressions; global using System.Threading.Tasks;
        global using Call = JsonEngine.Linq.Tests.Call; global using Stats = JsonEngine.Linq.Tests.Stats;
        global using Execution = JsonEngine.EngineExecution<System.Text.Json.JsonElement, System.Text.Json.JsonElement>;
        """;

    private static readonly CSharpParseOptions Language =
        CSharpParseOptions.Default.WithFeatures([new("InterceptorsNamespaces", "JsonEngine.Interceptors")]);

    private static readonly MetadataReference[] References =
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
        .Where(path => Path.GetFileName(path) is var name
            && (name.StartsWith("System.", StringComparison.Ordinal) || name is "JsonEngine.dll" or "JsonEngine.Linq.Tests.dll"))
        .Select(path => MetadataReference.CreateFromFile(path))];

    private readonly Assembly _assembly;

    /// <summary>The side of the lists sees the records, but none of our extension methods.</summary>
    public QueryProgram(IReadOnlyList<string> queries, bool isOnLists, Help help)
    {
        string head = isOnLists
            ? "using LlmLog = JsonEngine.LlmLog; using ExecutionMetrics = JsonEngine.ExecutionMetrics;"
            : "using JsonEngine;";
        var (logs, runs) = isOnLists ? ("List<LlmLog>", "List<Execution>") : ("LlmLogStore", "EngineExecutionStore");
        var trees = queries.Select((query, index) => CSharpSyntaxTree.ParseText(
            $$"""
            {{head}}
            public static class Query{{index}}
            {
                public static async Task<object?> Run({{logs}} logs, {{runs}} runs, Func<({{logs}}, Action)> growing)
                {{(query.StartsWith('{') ? query : $"=> {query};")}}
            }
            """,
            Language,
            path: $"{index}"));
        Compilation program = CSharpCompilation.Create(
            $"Queries{Guid.NewGuid():N}",
            [.. trees, CSharpSyntaxTree.ParseText(Usings, Language)],
            References,
            new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Annotations));
        program = program.RemoveSyntaxTrees(FindErrors(program, isOnLists ? Help.None : help));
        if (!isOnLists && help != Help.None)
        {
            CSharpGeneratorDriver.Create(Extension("JsonEngine.Generators").GetGenerators(LanguageNames.CSharp), parseOptions: Language)
                .RunGeneratorsAndUpdateCompilation(program, out program, out var faults);
            Assert.Empty(faults);
        }

        using var image = new MemoryStream();
        var problems = program.Emit(image).Diagnostics
            .Where(problem => problem.Severity == DiagnosticSeverity.Error
                || (problem.Severity == DiagnosticSeverity.Warning && IndexOf(problem) is null));
        Assert.True(!problems.Any(), string.Join('\n', problems.Take(10)));
        image.Position = 0;
        _assembly = new AssemblyLoadContext(null).LoadFromStream(image);
    }

    /// <summary>The first error of each query that does not compile.</summary>
    public Dictionary<int, string> Errors { get; } = [];

    /// <summary>The queries that an analyzer warns of.</summary>
    public HashSet<int> Warned { get; } = [];

    public Task<object?> Run(int query, object logs, object runs, Delegate growing) =>
        (Task<object?>)_assembly.GetType($"Query{query}")!.GetMethod("Run")!.Invoke(null, [logs, runs, growing])!;

    private static int? IndexOf(Diagnostic problem) => int.TryParse(problem.Location.SourceTree?.FilePath, out int index) ? index : null;

    private static AnalyzerFileReference Extension(string name) =>
        new(Path.Combine(AppContext.BaseDirectory, "extensions", $"{name}.dll"), new Loader());

    private IEnumerable<SyntaxTree> FindErrors(Compilation program, Help help)
    {
        ImmutableArray<Diagnostic> problems = help == Help.All
            ? program.WithAnalyzers(Extension("JsonEngine.Analyzers").GetAnalyzers(LanguageNames.CSharp)).GetAllDiagnosticsAsync()
                .GetAwaiter().GetResult()
            : program.GetDiagnostics();
        Assert.DoesNotContain(problems, problem => problem.Id == "AD0001");
        Warned.UnionWith(problems.Where(problem => problem.Id == "JE1012").Select(problem => IndexOf(problem)!.Value));
        var errors = problems.Where(problem => problem.Severity == DiagnosticSeverity.Error).DistinctBy(IndexOf).ToList();
        errors.ForEach(error => Errors.Add(IndexOf(error)!.Value, $"{error.Id}: {error.GetMessage(null)}"));
        return errors.Select(error => error.Location.SourceTree!);
    }

    private sealed class Loader : IAnalyzerAssemblyLoader
    {
        public void AddDependencyLocation(string fullPath)
        {
            // An extension needs only the compiler, which is loaded already.
        }

        public Assembly LoadFromPath(string fullPath) => AssemblyLoadContext.Default.LoadFromAssemblyPath(fullPath);
    }
}
