using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JsonEngine.Analyzers;

/// <summary>Finds events that are created with a payload type that nothing can serialize.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class PayloadAnalyzer() : JsonEngineAnalyzer(Rules.PayloadWithoutSerializer)
{
    private protected override void Register(CompilationStartAnalysisContext context)
    {
        // Lazy, because most projects only ever use payloads that need no context.
        var contexts = new Lazy<SerializerContexts>(() => new SerializerContexts(context.Compilation));
        context.RegisterOperationAction(operation => Analyze(operation, contexts), OperationKind.ObjectCreation);
    }

    private static void Analyze(OperationAnalysisContext context, Lazy<SerializerContexts> contexts)
    {
        if (context.Operation.Type is not INamedTypeSymbol { IsGenericType: true } record || !record.IsGeneratedRecord())
        {
            return;
        }

        foreach (ITypeSymbol payload in record.TypeArguments.Distinct<ITypeSymbol>(SymbolEqualityComparer.Default))
        {
            if (!NeedsNoContext(payload) && !IsOpen(payload) && !contexts.Value.MayCover(payload))
            {
                var hints = ImmutableDictionary<string, string?>.Empty
                    .Add(FixHints.PayloadType, payload.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat))
                    .Add(FixHints.SerializerContext, contexts.Value.OwnContextName);
                context.ReportDiagnostic(
                    Diagnostic.Create(Rules.PayloadWithoutSerializer, LocationOf(context.Operation.Syntax), hints, payload.ShortName()));
            }
        }
    }

    private static Location LocationOf(SyntaxNode creation) =>
        creation is ObjectCreationExpressionSyntax named ? named.Type.GetLocation() : creation.GetFirstToken().GetLocation();

    private static bool NeedsNoContext(ITypeSymbol type) => type switch
    {
        INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T, TypeArguments: [var inner] } =>
            NeedsNoContext(inner),

        // An object may turn out to be a string or a generated record.
        { SpecialType: SpecialType.System_Object or (>= SpecialType.System_Boolean and <= SpecialType.System_String) } => true,
        _ => type.IsGeneratedRecord() || $"{type.ContainingNamespace}.{type.Name}"
            is "System.Guid" or "System.Uri" or "System.DateTime" or "System.DateTimeOffset" or "System.DateOnly" or "System.TimeOnly"
            or "System.TimeSpan" or "System.Text.Json.JsonElement"
            or "System.Text.Json.Nodes.JsonNode" or "System.Text.Json.Nodes.JsonObject" or "System.Text.Json.Nodes.JsonArray",
    };

    /// <summary>Whether the real type is decided elsewhere.</summary>
    private static bool IsOpen(ITypeSymbol type) => type switch
    {
        { TypeKind: TypeKind.TypeParameter or TypeKind.Error or TypeKind.Dynamic } => true,
        IArrayTypeSymbol array => IsOpen(array.ElementType),
        INamedTypeSymbol named => named.TypeArguments.Any(IsOpen) || (named.ContainingType is { } outer && IsOpen(outer)),
        _ => false,
    };
}
