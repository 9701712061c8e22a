using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>Works out which kinds of value a schema may allow. It may name too many, never too few.</summary>
/// <param name="registry">The documents.</param>
/// <param name="readsNullable">Whether <c>nullable</c> counts.</param>
internal sealed class TypeFinder(SchemaRegistry registry, bool readsNullable)
{
    private readonly Dictionary<SchemaValue, JsonKinds> _known = [];

    public JsonKinds Of(SchemaValue schema)
    {
        if (!_known.TryGetValue(schema, out var types))
        {
            types = schema.IsFalse ? JsonKinds.None : All(registry.AssertionsOf(schema).Select(OfKeyword));
            _known[schema] = types |= readsNullable && Keywords.IsNullable(schema) ? JsonKinds.Null : JsonKinds.None;
        }

        return types;
    }

    public JsonKinds Of(IEnumerable<SchemaValue> schemas) => All(schemas.Select(Of));

    private static JsonKinds All(IEnumerable<JsonKinds> types) => types.Aggregate(JsonKinds.Any, (left, right) => left & right);

    private static JsonKinds Any(IEnumerable<JsonKinds> types) => types.Aggregate(JsonKinds.None, (left, right) => left | right);

    private static JsonKinds OfValue(SchemaValue value) =>
        value.Is(JsonKinds.Number) && value.AsInteger is null ? JsonKinds.Number : value.Kind;

    private JsonKinds OfKeyword(SchemaValue keyword) => keyword.Key switch
    {
        "type" => TypeNames.Parse(keyword),
        "const" => OfValue(keyword),
        "enum" => Any(keyword.Children.Select(OfValue)),
        "$ref" => Of(registry.TargetOf(keyword)!),
        "allOf" => Of(keyword.Children),
        "anyOf" or "oneOf" => Any(keyword.Children.Select(Of)),
        _ => JsonKinds.Any,
    };
}
