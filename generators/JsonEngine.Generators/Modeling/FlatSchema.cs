using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>All that applies to one value, with <c>$ref</c>, <c>allOf</c> and "this or null" flattened away.</summary>
internal sealed partial class FlatSchema
{
    private readonly ProjectSchemas _project;

    // Each schema that applies, outermost first, with the range of Assertions that it and those within it gave.
    private readonly List<(SchemaValue Schema, int Start, int End)> _facets = [];
    private readonly List<SchemaValue> _assertions = [];

    public FlatSchema(IReadOnlyList<SchemaValue> schemas, ProjectSchemas project)
    {
        _project = project;
        Schemas = schemas;
        Types = project.Types.Of(schemas);
        foreach (var schema in schemas)
        {
            Flatten(schema);
        }
    }

    public IReadOnlyList<SchemaValue> Schemas { get; }

    public JsonKinds Types { get; private set; }

    /// <summary>Whether the project has asked for the richer types.</summary>
    public bool IsRich => _project.Options.IsRich;

    /// <summary>The keywords that can make a value invalid, apart from <c>type</c>.</summary>
    public IReadOnlyList<SchemaValue> Assertions => _assertions;

    /// <summary>
    /// Equal for schemas that stand for the same C# type. Files are named in angle brackets, and no reformatting changes it.
    /// </summary>
    public string Identity => Alternatives.Count > 0
        ? $"either {string.Join(" or ", Alternatives.Select(alternative => alternative.Identity))}"
        : string.Join("|",
            (_assertions.Count > 0 ? _assertions : [.. Origins.Take(1)]).Select(value => $"<{value.Document.Address}>{value.Json.Index}"));

    /// <summary>The schemas that each describe the whole value, the definition that all others refer to first.</summary>
    public IEnumerable<SchemaValue> Origins =>
        _facets.Where(facet => facet.Start == 0 && facet.End == _assertions.Count).Select(facet => facet.Schema).Reverse();

    /// <summary>The values that <c>const</c> or <c>enum</c> allow, apart from null; or null when there is no such list.</summary>
    public IReadOnlyList<SchemaValue>? Values =>
        (Alternatives.Count > 0 ? ValuesOf(Alternatives) : _assertions.Select(ValuesOf).FirstOrDefault(values => values is not null))
        ?.Where(value => value.Kind != JsonKinds.Null).ToList();

    /// <summary>Whether it allows any value at all.</summary>
    public bool IsFree => this is { Types: JsonKinds.Any, Assertions.Count: 0, Alternatives.Count: 0 };

    /// <summary>Whether null is valid only by <c>nullable</c>, which <see cref="Types"/> does not show.</summary>
    public bool HasHiddenNull => _project.TypesWithNullable.Of(Schemas).HasFlag(JsonKinds.Null)
        && (Types == JsonKinds.Any
            ? _facets.Exists(facet => Keywords.IsNullable(facet.Schema))
            : !Types.HasFlag(JsonKinds.Null) && Schemas.Count > 0);

    public IEnumerable<SchemaValue> All(string keyword) => _assertions.Where(assertion => assertion.Key == keyword);

    public bool Has(string keyword) => All(keyword).Any();

    /// <summary>All that decides what one schema, here or elsewhere, allows.</summary>
    public IEnumerable<SchemaValue> KeywordsOf(SchemaValue schema) =>
        _project.Registry.AssertionsOf(schema).Concat(schema.Children.Where(keyword => keyword.Key is "nullable" or "x-nullable"));

    public bool Includes(SchemaValue schema) => _facets.Exists(facet => facet.Schema == schema);

    /// <summary>Whether a keyword is in force: a <c>format</c> may only be there to choose the type.</summary>
    public bool Asserts(SchemaValue keyword) => keyword.Key != "format" || _project.Registry.AssertsFormat(keyword);

    /// <summary>The outermost value of a keyword that asserts nothing, such as <c>description</c>.</summary>
    public SchemaValue? Annotation(string keyword) =>
        _facets.Select(facet => facet.Schema[keyword]).FirstOrDefault(value => value is not null);

    /// <summary>The branches of <c>oneOf</c> or <c>anyOf</c> that allow more than null.</summary>
    public List<SchemaValue> Branches(SchemaValue choice) => choice.Children.FindAll(branch => _project.Types.Of(branch) != JsonKinds.Null);

    /// <summary>This schema with one branch of a choice taken.</summary>
    public FlatSchema Taking(SchemaValue choice, SchemaValue branch)
    {
        var flat = new FlatSchema([], _project) { Types = Types & _project.Types.Of(branch) };
        flat._assertions.AddRange(_assertions.Where(assertion => assertion != choice));
        flat.Flatten(branch);
        return flat;
    }

    public FlatSchema Of(IEnumerable<SchemaValue> schemas) => new([.. schemas], _project);

    /// <summary>The sound schema that a URI in an annotation names.</summary>
    public SchemaValue? Follow(SchemaValue uri) =>
        _project.Registry.TargetOf(uri) is { } target && !MetaSchemas.Holds(target) && _project.IsSound(target) ? target : null;

    private static IEnumerable<SchemaValue>? ValuesOf(IEnumerable<FlatSchema> alternatives) =>
        alternatives.Select(flat => flat.Values).ToList() is var lists && !lists.Contains(null)
            ? lists.SelectMany(values => values!)
            : null;

    private IEnumerable<SchemaValue>? ValuesOf(SchemaValue keyword) => keyword.Key switch
    {
        "const" => [keyword],
        "enum" => keyword.Children,
        "oneOf" or "anyOf" => ValuesOf(Branches(keyword).Select(branch => Of([branch]))),
        _ => null,
    };

    private void Flatten(SchemaValue schema)
    {
        if (Includes(schema))
        {
            return;
        }

        int index = _facets.Count, start = _assertions.Count;
        _facets.Add((schema, start, start));
        foreach (var keyword in _project.Registry.AssertionsOf(schema).Where(keyword => keyword.Key != "type"))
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
    private List<SchemaValue>? Within(SchemaValue keyword) => keyword.Key switch
    {
        // A value that is itself a schema stays JSON.
        "$ref" when _project.Registry.TargetOf(keyword) is { } target && !MetaSchemas.Holds(target) => [target],
        "allOf" => keyword.Children,
        "anyOf" or "oneOf" when Branches(keyword) is [var only] && keyword.Children.All(branch => branch == only || IsJustNull(branch))
            && (keyword.Key == "anyOf" || keyword.Children.Count(branch => _project.Types.Of(branch).HasFlag(JsonKinds.Null)) <= 1) =>
                [only],
        _ => null,
    };

    private bool IsJustNull(SchemaValue branch) =>
        _project.Registry.AssertionsOf(branch).All(keyword => keyword.Key is "type" or "const" or "enum");
}
