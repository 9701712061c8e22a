using JsonEngine.Generators.Model;
using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>Names the members of an enum.</summary>
internal static class EnumBuilder
{
    /// <summary>Whether a list of integers comes with a name for each, as NJsonSchema and OpenAPI Generator write them.</summary>
    public static bool HasNamedIntegers(FlatSchema flat) => flat is { IsRich: true, Values: { Count: > 0 } values }
        && values.All(value => value.AsInteger is not null && (ExportedName(value) is not null || Pin(value, value.Text) is not null));

    public static EnumModel Fill(EnumModel type, FlatSchema flat, ProjectSchemas project)
    {
        var requests = flat.Values!
            .Select(value => (Value: value, Json: type.IsOfIntegers ? Literals.Of(value, ValueKind.Integer) : value.AsString))
            .Where(member => member.Json is not null)
            .GroupBy(member => member.Json!, member => member.Value, (json, same) => Request(json, same.First(), flat.IsRich))
            .ToList();
        var names = new MemberNames(type, requests, project);
        return type with { Members = [.. requests.Select(request => (names[request.Json], request.Json))] };
    }

    private static NameRequest Request(string json, SchemaValue value, bool isRich)
    {
        string plain = (isRich ? ExportedName(value) : null) is not { } exported ? Names.Member(json)
            : Names.IsIdentifier(exported) && char.IsUpper(exported[0]) && !exported.Contains("_") ? exported
            : Names.Member(exported);
        return new(json, plain, value, Pin(value, json));
    }

    private static SchemaValue? OwnerOf(SchemaValue value) => value.Key == "const" ? value.Parent : value.Parent?.Parent;

    private static SchemaValue? Pin(SchemaValue value, string json) => OwnerOf(value)?["x-member-names"]?[json];

    private static string? ExportedName(SchemaValue value) =>
        (OwnerOf(value)?["x-enumNames"] ?? OwnerOf(value)?["x-enum-varnames"])?[value.Key]?.AsString;
}
