using JsonEngine.Generators.Emit;
using JsonEngine.Generators.Modeling;
using JsonEngine.Generators.Parsing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace JsonEngine.Generators;

/// <summary>
/// Turns each <c>JsonEngineSchema</c> item into records, a store and a serializer context: files are parsed, modelled together
/// because they may refer to each other, and emitted one by one. No step sees the compilation, so editing C# reruns none.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class SchemaGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var rootNamespace = context.AnalyzerConfigOptionsProvider.Select((options, _) => RootNamespace(options));

        var documents = context.AdditionalTextsProvider
            .Combine(context.AnalyzerConfigOptionsProvider)
            .Where(item => Metadata(item.Right, item.Left, "IsJsonEngineSchema") == "true")
            .Select((item, cancellation) => new SchemaFile(
                item.Left.Path,
                item.Left.GetText(cancellation)?.ToString() ?? "",
                Metadata(item.Right, item.Left, "Namespace") ?? RootNamespace(item.Right),
                Metadata(item.Right, item.Left, "ClassName")))
            .WithTrackingName("Read")
            .Select((file, _) => JsonParser.Parse(file))
            .WithTrackingName("Parse");

        var project = documents.Collect().Select(ProjectBuilder.Build).WithTrackingName("Model");

        context.RegisterSourceOutput(
            project.SelectMany((model, _) => model.Problems),
            (output, problem) => output.ReportDiagnostic(problem.ToDiagnostic()));

        context.RegisterSourceOutput(
            project.SelectMany((model, _) => model.Files).WithTrackingName("Files"),
            (output, file) => FileEmitter.Emit(file, output.AddSource));

        context.RegisterSourceOutput(
            project.Select((model, _) => model.Catalog).Combine(rootNamespace).WithTrackingName("Catalog"),
            (output, item) => CatalogEmitter.Emit(item.Left, item.Right, output.AddSource));
    }

    private static string RootNamespace(AnalyzerConfigOptionsProvider options) =>
        options.GlobalOptions.TryGetValue("build_property.RootNamespace", out string? name) ? Names.Namespace(name) : "";

    private static string? Metadata(AnalyzerConfigOptionsProvider options, AdditionalText file, string name) =>
        options.GetOptions(file).TryGetValue($"build_metadata.AdditionalFiles.{name}", out string? value) && value.Length > 0
            ? value
            : null;
}
