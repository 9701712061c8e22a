using JsonEngine.Generators.Parsing;

namespace JsonEngine.Generators.Modeling;

/// <summary>All that applies to one value, with <c>$ref</c>, <c>allOf</c> and "this or null" flattened away.</summary>
internal sealed class Shape
{
    private readonly References _references;
    private readonly TypeFinder _types;

    // Each schema that applies, outermost first, with the range of Assertions that it and those within it gave.
    private readonly List<(JsonValue Schema, int Start, int End)> _facets = [];
    private readonly List<JsonValue> _assertions = [];

    public Shape(IReadOnlyList<JsonValue> schemas, References references, TypeFinder types)
    {
        _references = references;
        _types = types;
        Schemas = schemas;
        Types = schemas.Aggregate(JsonTypes.Any, (allowed, schema) => allowed & types.Of(schema));
        foreach (var schema in schemas)
        {
            Flatten(schema);
        }
    }

    public IReadOnlyList<JsonValue> Schemas { get; }

    public JsonTypes Types { get; }

    /// <summary>The keywords that can make a value invalid, apart from <c>type</c>.</summary>
    public IReadOnlyList<JsonValue> Assertions => _assertions;

    /// <summary>Equal for shapes that stand for the same C# type.</summary>
    public string Identity => string.Join(
        "|",
        (_assertions.Count > 0 ? _assertions : [.. Origins.Take(1)]).Select(value => $"{value.File.Path}@{value.Span.Start}"));

    /// <summary>The schemas that each describe the whole shape, the definition that all others refer to first.</summary>
    public IEnumerable<JsonValue> Origins =>
        _facets.Where(facet => facet.Start == 0 && facet.End == _assertions.Count).Select(facet => facet.Schema).Reverse();

    /// <summary>The values that <c>const</c> or <c>enum</c> allow, apart from null; or null when there is no such list.</summary>
    public IReadOnlyList<JsonValue>? Values =>
        _assertions.Select(ValuesOf).FirstOrDefault(values => values is not null)?.Where(value => value.Kind != JsonKind.Null).ToList();

    public static IEnumerable<JsonValue> AssertionsOf(JsonValue schema) =>
        Keywords.IsBareReference(schema) ? [schema["$ref"]!] : schema.Children.Where(keyword => Keywords.IsAssertion(keyword.Key));

    public IEnumerable<JsonValue> All(string keyword) => _assertions.Where(assertion => assertion.Key == keyword);

    public bool Has(string keyword) => All(keyword).Any();

    /// <summary>The outermost value of a keyword that asserts nothing, such as <c>description</c>.</summary>
    public JsonValue? Annotation(string keyword) =>
        _facets.Select(facet => facet.Schema[keyword]).FirstOrDefault(value => value is not null);

    /// <summary>The branches of <c>oneOf</c> or <c>anyOf</c> that allow more than null.</summary>
    public List<JsonValue> Branches(JsonValue choice) => choice.Children.FindAll(branch => _types.Of(branch) != JsonTypes.Null);

    /// <summary>This shape with one branch of a choice taken.</summary>
    public Shape Taking(JsonValue choice, JsonValue branch)
    {
        var shape = new Shape([], _references, _types);
        shape._assertions.AddRange(_assertions.Where(assertion => assertion != choice));
        shape.Flatten(branch);
        return shape;
    }

    public Shape Of(IEnumerable<JsonValue> schemas) => new([.. schemas], _references, _types);

    private IEnumerable<JsonValue>? ValuesOf(JsonValue keyword) => keyword.Key switch
    {
        "const" => [keyword],
        "enum" => keyword.Children,
        "oneOf" or "anyOf" when Branches(keyword).Select(branch => Of([branch]).Values).ToList() is var lists && !lists.Contains(null) =>
            lists.SelectMany(values => values!),
        _ => null,
    };

    private void Flatten(JsonValue schema)
    {
        if (_facets.Exists(facet => facet.Schema == schema))
        {
            return;
        }

        int index = _facets.Count, start = _assertions.Count;
        _facets.Add((schema, start, start));
        foreach (var keyword in AssertionsOf(schema).Where(keyword => keyword.Key != "type"))
        {
            if (Within(keyword) is { } schemas)
            {
                schemas.ForEach(Flatten);
            }
            else
            {
                _assertions.Add(keyword);
            }
        }

        _facets[index] = (schema, start, _assertions.Count);
    }

    /// <summary>The schemas that a keyword applies to every value but null, when that is all it does.</summary>
    private List<JsonValue>? Within(JsonValue keyword) => keyword.Key switch
    {
        "$ref" => [_references.TargetOf(keyword.Parent!)!],
        "allOf" => keyword.Children,
        "anyOf" or "oneOf" when Branches(keyword) is [var only] && keyword.Children.All(branch => branch == only || IsJustNull(branch))
            && (keyword.Key == "anyOf" || keyword.Children.Count(branch => _types.Of(branch).HasFlag(JsonTypes.Null)) <= 1) => [only],
        _ => null,
    };

    private static bool IsJustNull(JsonValue branch) => AssertionsOf(branch).All(keyword => keyword.Key is "type" or "const" or "enum");
}
