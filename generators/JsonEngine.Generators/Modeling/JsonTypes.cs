using JsonEngine.Generators.Parsing;

namespace JsonEngine.Generators.Modeling;

/// <summary>The kinds of value that a schema may allow.</summary>
[Flags]
internal enum JsonTypes
{
    None = 0,
    Null = 1,
    Boolean = 2,
    Integer = 4,
    Fraction = 8,
    String = 16,
    Array = 32,
    Object = 64,
    Number = Integer | Fraction,
    Any = Null | Boolean | Number | String | Array | Object,
}

/// <summary>Works out which kinds of value a schema may allow. It may name too many, never too few.</summary>
internal sealed class TypeFinder(References references)
{
    private readonly Dictionary<JsonValue, JsonTypes> _known = [];

    public JsonTypes Of(JsonValue schema)
    {
        if (!_known.TryGetValue(schema, out var types))
        {
            _known[schema] = types = schema.IsFalse ? JsonTypes.None : All(Shape.AssertionsOf(schema).Select(OfKeyword));
        }

        return types;
    }

    private static JsonTypes All(IEnumerable<JsonTypes> types) => types.Aggregate(JsonTypes.Any, (left, right) => left & right);

    private static JsonTypes Any(IEnumerable<JsonTypes> types) => types.Aggregate(JsonTypes.None, (left, right) => left | right);

    private static JsonTypes Named(string name) => (JsonTypes)Enum.Parse(typeof(JsonTypes), name, ignoreCase: true);

    private static JsonTypes OfValue(JsonValue value) => value.AsInteger is null ? Named(value.Kind.ToString()) : JsonTypes.Integer;

    private JsonTypes OfKeyword(JsonValue keyword) => keyword.Key switch
    {
        "type" => keyword.Kind == JsonKind.Array ? Any(keyword.Children.Select(name => Named(name.Text))) : Named(keyword.Text),
        "const" => OfValue(keyword),
        "enum" => Any(keyword.Children.Select(OfValue)),
        "$ref" => Of(references.TargetOf(keyword.Parent!)!),
        "allOf" => All(keyword.Children.Select(Of)),
        "anyOf" or "oneOf" => Any(keyword.Children.Select(Of)),
        _ => JsonTypes.Any,
    };
}
