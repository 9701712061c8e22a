using System.Text;
using JsonEngine.Validation;

namespace JsonEngine.Analyzers;

/// <summary>Reads what the generator recorded on a type, whether it is in this project or in a referenced assembly.</summary>
internal static class SchemaAttributes
{
    private const string OnProperty = "SchemaPropertyAttribute";
    private const string OnRecord = "SchemaObjectAttribute";
    private const string OnSchema = "SchemaTextAttribute";

    public static bool IsGeneratedRecord(this ITypeSymbol type) => type.AllInterfaces.Any(contract => contract.IsCore("IJsonRecord"));

    /// <summary>The constraints that span a record's properties; null when it is not generated.</summary>
    public static string? Constraints(this ITypeSymbol type) => type.FindCoreAttribute(OnRecord).StringArgument(0);

    /// <summary>The name and the whole text of the schema that an event's <c>Schema</c> property gives.</summary>
    public static (string Name, string Text)? EventSchema(this ISymbol? property) =>
        property?.FindCoreAttribute(OnSchema) is var attribute
            && attribute.StringArgument(0) is { } name && attribute.StringArgument(1) is { } text
            ? (name, text)
            : null;

    public static string? JsonName(this IPropertySymbol property) => property.FindCoreAttribute(OnProperty).StringArgument(0);

    public static string? Constraints(this IPropertySymbol property) => property.FindCoreAttribute(OnProperty).StringArgument(1);

    /// <summary>The value that a new record starts with, from <c>const</c> or <c>default</c>.</summary>
    public static string? StartingJson(this IPropertySymbol property) => property.Constraints() is { } text
        && new SchemaDocument(SchemaUris.Root, "", Encoding.UTF8.GetBytes(text)).Root is var schema && schema["default"] is { } start
            ? JsonPrinter.Print(start)
            : null;
}
