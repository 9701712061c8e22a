using JsonEngine.Generators.Emit;
using JsonEngine.Generators.Model;
using JsonEngine.Generators.Modeling;
using JsonEngine.Generators.Parsing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace JsonEngine.Generators;

/// <summary>
/// Turns each <c>JsonEngineSchema</c> item into records, a store and a serializer context: files are parsed, modelled together
/// because they may refer to each other, and emitted one by one. Only the project's references count, so editing C# reruns none of that.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class SchemaGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var project = ProjectOf(context);

        context.RegisterSourceOutput(
            project.SelectMany((model, _) => model.Problems),
            (output, problem) => output.ReportDiagnostic(problem.ToDiagnostic()));

        context.RegisterSourceOutput(
            project.SelectMany((model, _) => model.Files).WithTrackingName("Files"),
            (output, file) => FileEmitter.Emit(file, output.AddSource));

        context.RegisterSourceOutput(
            project.Select((model, _) => model.Catalog).WithTrackingName("Catalog"),
            (output, catalog) => CatalogEmitter.Emit(catalog, output.AddSource));

        var baseline = Parsed(context, "IsJsonEngineBaseline").Combine(Parsed(context, "IsJsonEngineSchema"))
            .Combine(context.AnalyzerConfigOptionsProvider.Select((all, _) => OptionsOf(all)))
            .SelectMany((input, _) => BaselineCheck.Run(input.Left.Left, input.Left.Right, input.Right));
        context.RegisterSourceOutput(baseline, (output, problem) => output.ReportDiagnostic(problem.ToDiagnostic()));
    }

    internal static IncrementalValueProvider<ProjectModel> ProjectOf(IncrementalGeneratorInitializationContext context)
    {
        var options = context.AnalyzerConfigOptionsProvider.Select((all, _) => OptionsOf(all));
        var referenced = context.CompilationProvider.Combine(options)
            .Select((pair, _) => pair.Right.IsRich ? ReferencedTypes.In(pair.Left) : ReferencedTypes.None);
        return Items(context, "IsJsonEngineSchema").WithTrackingName("Read")
            .Select((file, _) => ParsedFile.Parse(file)).WithTrackingName("Parse")
            .Collect().Combine(options).Combine(referenced)
            .Select((input, cancellation) => ProjectBuilder.Build(new(input.Left.Left, input.Left.Right), input.Right, cancellation))
            .WithTrackingName("Model");
    }

    // Parsing is left until there is a baseline to compare with.
    private static IncrementalValueProvider<IEnumerable<ParsedFile>> Parsed(
        IncrementalGeneratorInitializationContext context, string mark) =>
        Items(context, mark).Collect().Select((files, _) => files.Select(ParsedFile.Parse));

    private static IncrementalValuesProvider<SchemaFile> Items(IncrementalGeneratorInitializationContext context, string mark) =>
        context.AdditionalTextsProvider
            .Combine(context.AnalyzerConfigOptionsProvider)
            .Where(item => Metadata(item.Right, item.Left, mark) == "true")
            .Select((item, cancellation) => new SchemaFile(
                item.Left.Path,
                item.Left.GetText(cancellation)?.ToString() ?? "",
                Metadata(item.Right, item.Left, "Namespace") ?? OptionsOf(item.Right).RootNamespace,
                Metadata(item.Right, item.Left, "ClassName"))
            {
                HasOwnNamespace = Metadata(item.Right, item.Left, "Namespace") is not null,
            });

    private static ProjectOptions OptionsOf(AnalyzerConfigOptionsProvider options)
    {
        string Property(string name) => options.GlobalOptions.TryGetValue($"build_property.{name}", out string? value) ? value.Trim() : "";

        return new(
            Names.Namespace(Property("RootNamespace")),
            IsRich: Property("JsonEngineMapping") == "2",
            FormatIsAnnotation: Property("JsonEngineAssertFormat").Equals("false", StringComparison.OrdinalIgnoreCase));
    }

    private static string? Metadata(AnalyzerConfigOptionsProvider options, AdditionalText file, string name) =>
        options.GetOptions(file).TryGetValue($"build_metadata.AdditionalFiles.{name}", out string? value) && value.Length > 0
            ? value
            : null;
}
