using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Lambdas;

/// <summary>
/// Tells the types of queries apart. The generator and the analyzers share this folder, so that they judge a lambda alike.
/// </summary>
internal static class QueryTypes
{
    public static bool IsOurs(this ISymbol? symbol) => symbol?.ContainingAssembly?.Name == "JsonEngine";

    /// <summary>A query or a group.</summary>
    public static bool IsRowSet(this ITypeSymbol? type) => type.DerivesFromOurs("RowSet");

    public static bool IsQuery(this ITypeSymbol? type) => type.IsRowSet() || type.DerivesFromOurs("ResultQuery");

    public static bool IsGroup(this ITypeSymbol? type) => type is { Name: "Group" } && type.IsOurs();

    public static bool IsHandle(this ITypeSymbol? type) => type switch
    {
        ITypeParameterSymbol parameter => parameter.ConstraintTypes.Any(IsHandle),
        { Name: "ListColumn" or "IColumn" } when type.IsOurs() => true,
        _ => type.HasOurs("IColumn") || type.HasOurs("IObjectColumns"),
    };

    /// <summary>A generated record or row view.</summary>
    public static bool IsRow(this ITypeSymbol? type) => type.HasOurs("IJsonRecord") || type.HasOurs("IRowView");

    public static bool IsEnumerableOperator(this IMethodSymbol method) =>
        method.ContainingType is { Name: "Enumerable", ContainingNamespace.Name: "Linq" };

    /// <summary>The one operator of ours that takes any sequence.</summary>
    public static bool IsPercentile(this IMethodSymbol method) => method.ContainingType.Name == "EnumerableStatistics" && method.IsOurs();

    public static ITypeSymbol? WithoutNullable(this ITypeSymbol? type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            ? nullable.TypeArguments[0]
            : type;

    public static bool IsSystem(this ITypeSymbol? type, string name) =>
        type?.Name == name && type.ContainingNamespace is { Name: "System", ContainingNamespace.IsGlobalNamespace: true };

    /// <summary>The JSON key of a generated property.</summary>
    public static string? KeyOf(this ISymbol? property) => property?.GetAttributes()
        .FirstOrDefault(attribute => attribute.AttributeClass is { Name: "SchemaPropertyAttribute" } type && type.IsOurs())
        ?.ConstructorArguments.FirstOrDefault().Value as string;

    public static bool IsNullConstant(this IOperation operation) => operation.Bare().ConstantValue is { HasValue: true, Value: null };

    /// <summary>An operation without the conversions that the compiler put around it.</summary>
    public static IOperation Bare(this IOperation operation) =>
        operation is IConversionOperation { IsImplicit: true, OperatorMethod: null } conversion ? conversion.Operand.Bare() : operation;

    public static bool Is(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    private static bool HasOurs(this ITypeSymbol? type, string contract) =>
        type is not null && type.AllInterfaces.Any(candidate => candidate.Name == contract && candidate.IsOurs());

    private static bool DerivesFromOurs(this ITypeSymbol? type, string name) =>
        type is not null && ((type.Name == name && type.IsOurs()) || type.BaseType.DerivesFromOurs(name));
}
