namespace JsonEngine.Analyzers;

/// <summary>Reads what the generator recorded on a type, whether it is in this project or in a referenced assembly.</summary>
internal static class SchemaAttributes
{
    private const string OnProperty = "SchemaPropertyAttribute";
    private const string OnRecord = "SchemaObjectAttribute";

    public static bool IsGeneratedRecord(this ITypeSymbol type) => type.FindCoreAttribute(OnRecord) is not null;

    /// <summary>The constraints that span a record's properties; null when it is not generated.</summary>
    public static string? Constraints(this ITypeSymbol type) => type.FindCoreAttribute(OnRecord).StringArgument(0);

    public static string? JsonName(this IPropertySymbol property) => property.FindCoreAttribute(OnProperty).StringArgument(0);

    public static string? Constraints(this IPropertySymbol property) => property.FindCoreAttribute(OnProperty).StringArgument(1);
}
