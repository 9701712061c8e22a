using JsonEngine.Generators.Parsing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace JsonEngine.Generators;

/// <summary>A diagnostic, held as plain values so that the pipeline can cache it.</summary>
internal sealed record Problem(DiagnosticDescriptor Descriptor, string Path, TextSpan Span, LinePositionSpan Lines, string Message)
{
    public static Problem At(SchemaFile file, TextSpan span, DiagnosticDescriptor descriptor, string message) =>
        new(descriptor, file.Path, span, SourceText.From(file.Text).Lines.GetLinePositionSpan(span), message);

    public static Problem At(JsonValue value, DiagnosticDescriptor descriptor, string message) =>
        At(value.File, value.Span, descriptor, message);

    public Diagnostic ToDiagnostic() => Diagnostic.Create(Descriptor, Location.Create(Path, Span, Lines), Message);
}

/// <summary>What can be wrong with a schema.</summary>
internal static class Problems
{
    private const string Category = "JsonEngine.Schemas";

    public static readonly DiagnosticDescriptor NotJson =
        new("JE0001", "The schema is not JSON", "{0}", Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor InvalidSchema =
        new("JE0002", "The schema is not valid", "{0}", Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UnresolvedReference =
        new("JE0003", "A reference cannot be resolved", "{0}", Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor BadName =
        new("JE0004", "A name cannot be used", "{0}", Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NoEvent =
        new("JE0005", "The schema describes no event", "{0}", Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);
}
