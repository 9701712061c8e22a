extern alias generator;

using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace JsonEngine.Generators.Tests;

/// <summary>A <c>JsonEngineSchema</c> item.</summary>
internal sealed class SchemaItem(string path, string text) : AdditionalText
{
    public override string Path => path;

    public string? Namespace { get; init; }

    public string? ClassName { get; init; }

    public bool IsBaseline { get; init; }

    public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
}

/// <summary>What a project file says, apart from its items.</summary>
internal sealed record Project(int Mapping = 1)
{
    public string Name { get; init; } = "App";

    public bool AssertsFormat { get; init; } = true;

    public MetadataReference[] References { get; init; } = [];

    /// <summary>The project's own C#.</summary>
    public string Code { get; init; } = "";
}

/// <summary>Runs the generator as the compiler would, on schemas that are only known at run time.</summary>
internal static class GeneratorHost
{
    public static readonly MetadataReference[] References =
    [
        .. Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System*.dll")
            .Where(path => !path.Contains(".Native."))
            .Append(typeof(EventSchema).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private static readonly CSharpParseOptions ParseOptions = new(documentationMode: DocumentationMode.Diagnose);

    public static CSharpCompilation EmptyProject { get; } =
        CSharpCompilation.Create("App", references: References, options: new(OutputKind.DynamicallyLinkedLibrary, warningLevel: 9999));

    public static GeneratorDriver Driver(params IEnumerable<SchemaItem> schemas) => Driver(new Project(), schemas);

    public static GeneratorDriver Driver(Project project, IEnumerable<SchemaItem> schemas) => CSharpGeneratorDriver.Create(
        [new generator::JsonEngine.Generators.SchemaGenerator().AsSourceGenerator()],
        schemas,
        ParseOptions,
        new ProjectOptions(project),
        new GeneratorDriverOptions(default, trackIncrementalGeneratorSteps: true));

    public static GeneratorRunResult Run(params IEnumerable<SchemaItem> schemas) => Run(new Project(), schemas);

    public static GeneratorRunResult Run(Project project, params IEnumerable<SchemaItem> schemas)
    {
        var result = Driver(project, schemas).RunGenerators(CompilationOf(project)).GetRunResult().Results[0];
        Assert.Null(result.Exception);
        return result;
    }

    /// <summary>Generates and compiles with no warning, and loads the events by the names of their schemas.</summary>
    public static Dictionary<string, EventType> Load(params IEnumerable<SchemaItem> schemas) =>
        EventType.AllIn(Assembly.Load(Compile(new Project(), schemas)));

    public static byte[] Compile(Project project, params IEnumerable<SchemaItem> schemas)
    {
        var result = Run(project, schemas);
        Assert.Empty(result.Diagnostics.Where(fault => fault.Severity == DiagnosticSeverity.Error).Select(fault => fault.ToString()));

        using var image = new MemoryStream();
        var emitted = CompilationOf(project).AddSyntaxTrees(result.GeneratedSources.Select(source => source.SyntaxTree)).Emit(image);
        var faults = emitted.Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)
            .Select(Describe).Take(20).ToList();
        Assert.True(faults.Count == 0, string.Join('\n', faults));
        return image.ToArray();
    }

    private static CSharpCompilation CompilationOf(Project project) =>
        EmptyProject.WithAssemblyName(project.Name).AddReferences(project.References)
            .AddSyntaxTrees(CSharpSyntaxTree.ParseText(project.Code));

    private static string Describe(Diagnostic diagnostic) =>
        $"{diagnostic}\n{diagnostic.Location.SourceTree?.GetText().Lines.GetLineFromPosition(diagnostic.Location.SourceSpan.Start)}";

    private sealed class ProjectOptions(Project project) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Options(new()
        {
            ["build_property.RootNamespace"] = $"My-{project.Name}",
            ["build_property.JsonEngineMapping"] = $"{project.Mapping}",
            ["build_property.JsonEngineAssertFormat"] = $"{project.AssertsFormat}",
        });

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => new Options([]);

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => new Options(new()
        {
            [$"build_metadata.AdditionalFiles.IsJsonEngine{(((SchemaItem)textFile).IsBaseline ? "Baseline" : "Schema")}"] = "true",
            ["build_metadata.AdditionalFiles.Namespace"] = ((SchemaItem)textFile).Namespace ?? "",
            ["build_metadata.AdditionalFiles.ClassName"] = ((SchemaItem)textFile).ClassName ?? "",
        });
    }

    private sealed class Options(Dictionary<string, string> values) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) => values.TryGetValue(key, out value);
    }
}
