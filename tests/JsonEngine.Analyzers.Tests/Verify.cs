extern alias analyzers;

using System.Collections.Immutable;
using System.Globalization;
using analyzers::JsonEngine.Analyzers;
using JsonEngine.CodeFixes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Testing;
using Microsoft.CodeAnalysis.Text;

namespace JsonEngine.Analyzers.Tests;

/// <summary>
/// Runs every analyzer over a program of top-level statements, so each test also shows that no other rule fires.
/// Expected diagnostics are marked in the source as <c>{|JE1001:-1|}</c>.
/// </summary>
internal static class Verify
{
    private const string Prelude = """
        global using System;
        global using System.Collections.Generic;
        global using System.Linq;
        global using System.Text.Json;
        global using System.Text.Json.Serialization;
        global using System.Threading.Tasks;
        global using JsonEngine;
        global using Shop;
        global using static Given;

        internal static class Given
        {
            public static DataCollector Collector = null!;
            public static LlmLogStore Logs = null!;
            public static EngineExecution<string, string> Call = null!;
            public static ExecutionMetrics Metrics = null!;
            public static ComparisonResult Comparison = null!;
            public static string Text = "";
            public static int Number = 0;
        }
        """;

    private static readonly MetadataReference[] References =
    [
        .. Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System.*.dll")
            .Where(path => !path.Contains(".Native"))
            .Concat([typeof(DataCollector).Assembly.Location, typeof(Shop.Order).Assembly.Location])
            .Append(typeof(Microsoft.Extensions.Logging.ILogger).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static ImmutableArray<DiagnosticAnalyzer> Analyzers { get; } = [.. InstancesOf<DiagnosticAnalyzer>(typeof(JsonEngineAnalyzer))];

    /// <summary>Checks that exactly the marked diagnostics appear, in code that otherwise compiles. Returns their messages.</summary>
    public static async Task<string[]> Diagnostics(string markup)
    {
        TestFileMarkupParser.GetSpans(markup, out string source, out ImmutableDictionary<string, ImmutableArray<TextSpan>> marked);
        (Compilation compilation, Diagnostic[] found) = await Analyze(source);

        Assert.Empty(compilation.GetDiagnostics().Where(error => error.Severity == DiagnosticSeverity.Error));
        Assert.Equal(
            string.Join(
                '\n',
                marked.SelectMany(rule => rule.Value.Select(span => $"{span.Start:D5} {rule.Key} {source[span.Start..span.End]}")).Order()),
            string.Join('\n', found.Select(Describe).Order()));
        return [.. found.Select(diagnostic => diagnostic.GetMessage(CultureInfo.InvariantCulture))];

        string Describe(Diagnostic diagnostic) => diagnostic.Location is { IsInSource: true, SourceSpan: var span }
            ? $"{span.Start:D5} {diagnostic.Id} {source[span.Start..span.End]}"
            : diagnostic.ToString();
    }

    /// <summary>The diagnostics in source order. An analyzer that throws shows up among them, as AD0001.</summary>
    public static async Task<(Compilation Compilation, Diagnostic[] Found)> Analyze(string source)
    {
        var compilation =
            CSharpCompilation.Create("App", [CSharpSyntaxTree.ParseText(source), CSharpSyntaxTree.ParseText(Prelude)], References);
        ImmutableArray<Diagnostic> found = await compilation.WithAnalyzers(Analyzers).GetAnalyzerDiagnosticsAsync();
        return (compilation, [.. found.OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start)]);
    }

    public static Task Fix(string markup, string fixedMarkup, int choice = 0)
    {
        var test = new FixTest
        {
            ReferenceAssemblies = new ReferenceAssemblies("net10.0"),
            TestState = { Sources = { markup, Prelude }, OutputKind = OutputKind.ConsoleApplication },
            FixedState = { Sources = { fixedMarkup, Prelude }, MarkupHandling = MarkupMode.Allow },
            CodeActionIndex = choice,
            TestBehaviors = TestBehaviors.SkipGeneratedCodeCheck | TestBehaviors.SkipSuppressionCheck,
            CodeFixTestBehaviors = CodeFixTestBehaviors.SkipFixAllCheck,
        };
        test.TestState.AdditionalReferences.AddRange(References);
        return test.RunAsync();
    }

    private static IEnumerable<T> InstancesOf<T>(Type neighbour) => neighbour.Assembly.GetExportedTypes()
        .Where(type => type.IsSubclassOf(typeof(T)) && !type.IsAbstract)
        .Select(type => (T)Activator.CreateInstance(type)!);

    private sealed class FixTest : CSharpCodeFixTest<EmptyDiagnosticAnalyzer, EmptyCodeFixProvider, DefaultVerifier>
    {
        protected override IEnumerable<DiagnosticAnalyzer> GetDiagnosticAnalyzers() => Analyzers;

        protected override IEnumerable<CodeFixProvider> GetCodeFixProviders() => InstancesOf<CodeFixProvider>(typeof(ReplacementFix));
    }
}
