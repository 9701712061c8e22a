namespace JsonEngine.Analyzers;

internal static class Symbols
{
    public const string CoreAssembly = "JsonEngine";

    public static bool IsInCore(this ISymbol? symbol) => symbol?.ContainingAssembly?.Name == CoreAssembly;

    /// <summary>Whether a type is the core's type of that name, with any type arguments.</summary>
    public static bool IsCore(this ITypeSymbol? type, string name) => type?.Name == name && type.IsInCore();

    public static bool IsSameAs(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    /// <summary>The type, then each of its base types.</summary>
    public static IEnumerable<ITypeSymbol> Lineage(this ITypeSymbol? type)
    {
        for (; type is not null; type = type.BaseType)
        {
            yield return type;
        }
    }

    public static AttributeData? FindCoreAttribute(this ISymbol symbol, string name) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass.IsCore(name));

    public static string? StringArgument(this AttributeData? attribute, int position) =>
        attribute?.ConstructorArguments is { } arguments && position < arguments.Length
            && arguments[position].Kind == TypedConstantKind.Primitive
            ? arguments[position].Value as string
            : null;

    public static string ShortName(this ISymbol symbol) => symbol.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
}
