using System.Text;
using JsonEngine.Validation;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace JsonEngine.Generators;

/// <summary>A diagnostic, held as plain values so that the pipeline can cache it.</summary>
internal sealed record Problem(DiagnosticDescriptor Descriptor, string Path, TextSpan Span, LinePositionSpan Lines, string Message)
{
    public static Problem At(SchemaDocument document, int offset, int length, DiagnosticDescriptor descriptor, string message)
    {
        int IndexOf(int bytes) => Encoding.UTF8.GetCharCount(document.Source, 0, Math.Min(bytes, document.Source.Length));

        var span = TextSpan.FromBounds(IndexOf(offset), IndexOf(offset + length));
        var text = SourceText.From(Encoding.UTF8.GetString(document.Source));
        return new(descriptor, document.Name, span, text.Lines.GetLinePositionSpan(span), message);
    }

    /// <summary>Marks a scalar, or the bracket that opens an object or an array.</summary>
    public static Problem At(SchemaValue value, DiagnosticDescriptor descriptor, string message)
    {
        int length = value.Is(JsonKinds.Container) ? 1 : value.Json.Text.Length + (value.Is(JsonKinds.String) ? 2 : 0);
        return At(value.Document, value.Json.Offset, length, descriptor, message);
    }

    public Diagnostic ToDiagnostic() => Diagnostic.Create(Descriptor, Location.Create(Path, Span, Lines), Message);
}

/// <summary>What can be wrong with a schema.</summary>
internal static class Problems
{
    public const string SetMapping = "Set <JsonEngineMapping>2</JsonEngineMapping> in the project";

    private const string Category = "JsonEngine.Schemas";

    public static readonly DiagnosticDescriptor NotJson = new(
        "JE0001", "The schema is not JSON", "{0}", Category, DiagnosticSeverity.Error, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je0001-the-schema-is-not-json"));

    public static readonly DiagnosticDescriptor InvalidSchema = new(
        "JE0002", "The schema is not valid", "{0}", Category, DiagnosticSeverity.Error, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je0002-the-schema-is-not-valid"));

    public static readonly DiagnosticDescriptor UnresolvedReference = new(
        "JE0003", "A reference cannot be resolved", "{0}", Category, DiagnosticSeverity.Error, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je0003-a-reference-cannot-be-resolved"));

    public static readonly DiagnosticDescriptor BadName = new(
        "JE0004", "A name cannot be used", "{0}", Category, DiagnosticSeverity.Error, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je0004-a-name-cannot-be-used"));

    public static readonly DiagnosticDescriptor NoEvent = new(
        "JE0005", "The schema describes no event", "{0}", Category, DiagnosticSeverity.Warning, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je0005-the-schema-describes-no-event"));

    public static readonly DiagnosticDescriptor NameCollision = new(
        "JE0006", "Two names collide", "{0}", Category, DiagnosticSeverity.Warning, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je0006-two-names-collide"));

    public static readonly DiagnosticDescriptor NeedsMapping = new(
        "JE0007", "A keyword needs the newer mapping", "{0}", Category, DiagnosticSeverity.Warning, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je0007-a-keyword-needs-the-newer-mapping"));

    public static readonly DiagnosticDescriptor NeverValid = new(
        "JE0008", "A property can never be valid", "{0}", Category, DiagnosticSeverity.Warning, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je0008-a-property-can-never-be-valid"));

    public static readonly DiagnosticDescriptor BreakingChange = new(
        "JE0009", "A change breaks stored data", "{0}", Category, DiagnosticSeverity.Error, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je0009-a-change-breaks-stored-data"));

    public static readonly DiagnosticDescriptor NewKey = new(
        "JE0011", "A new property may meet stored values", "{0}", Category, DiagnosticSeverity.Warning, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je0011-a-new-property-may-meet-stored-values"));
}
