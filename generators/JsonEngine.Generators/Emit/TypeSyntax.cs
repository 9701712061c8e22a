using JsonEngine.Generators.Model;

namespace JsonEngine.Generators.Emit;

/// <summary>Spells the C# types of values.</summary>
internal static class TypeSyntax
{
    public static string Of(PropertyModel property) => Bare(property.Value) + (property.IsNullable ? "?" : "");

    public static string Of(ValueModel value) => Bare(value) + (value.AllowsNull ? "?" : "");

    /// <summary>The type without its question mark.</summary>
    public static string Bare(ValueModel value) => value.Kind switch
    {
        ValueKind.Boolean => "bool",
        ValueKind.Integer => "long",
        ValueKind.Number => "double",
        ValueKind.Decimal => "decimal",
        ValueKind.String => "string",
        ValueKind.DateTime or ValueKind.UnixTime => "Sys::DateTimeOffset",
        ValueKind.Date => "Sys::DateOnly",
        ValueKind.Guid => "Sys::Guid",
        ValueKind.Uri => "Sys::Uri",
        ValueKind.List => $"Generic::IReadOnlyList<{Of(value.Element!)}>",
        ValueKind.Map => $"Generic::IReadOnlyDictionary<string, {Of(value.Element!)}>",
        ValueKind.Json => "Json::JsonElement",
        _ => value.Name,
    };

    public static bool IsReference(ValueModel value) =>
        value.Kind is ValueKind.String or ValueKind.Uri or ValueKind.Record or ValueKind.List or ValueKind.Map;
}
