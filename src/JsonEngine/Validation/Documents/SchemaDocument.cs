namespace JsonEngine.Validation;

/// <summary>One parsed schema file, with the addresses that its parts go by.</summary>
internal sealed class SchemaDocument
{
    private readonly Dictionary<string, SchemaResource> _resources = [];

    /// <param name="address">Where the document was found, as an absolute URI.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="source">Its UTF-8 text.</param>
    public SchemaDocument(string address, string name, byte[] source)
    {
        Address = address;
        Name = name;
        Source = source.AsSpan().StartsWith("\uFEFF"u8) ? source.AsSpan(3).ToArray() : source;
        var tape = new JsonTape();
        if ((Fault = tape.Load(Source)) is not null)
        {
            tape.Load("false"u8);
        }

        tape.Freeze();
        Root = new(this, parent: null, key: "", tape.Root) { Dialect = new(Draft.V7) };
        Root.Dialect = Dialect.Of(Root);
        Root.Resource = new(Root, address);
        Index(Root);
        _resources[Uri.UnescapeDataString(address)] = Root.Resource;
        if (Root[Root.Dialect.IdKeyword]?.AsString is [not '#', ..] id)
        {
            Alias = SchemaUris.Resolve(SchemaUris.Root, id).Address is { } alias && SchemaUris.IsRootless(alias) ? alias : null;
        }
    }

    public string Address { get; }

    public string Name { get; }

    public byte[] Source { get; }

    /// <summary>Why the text is not JSON. The root is then <c>false</c>.</summary>
    public JsonFault? Fault { get; }

    public SchemaValue Root { get; }

    /// <summary>A relative <c>$id</c> taken as it stands, wherever the file lies, as Ajv takes it.</summary>
    public string? Alias { get; }

    public SchemaResource? FindResource(string address) =>
        _resources.TryGetValue(Uri.UnescapeDataString(address), out SchemaResource? resource) ? resource
        : address == Alias ? Root.Resource
        : null;

    /// <summary>A place as compilers write it: <c>order.json(4,15)</c>.</summary>
    public string Locate(int offset)
    {
        (int line, int column) = TextPosition.Of(Source, offset);
        return $"{Name}({line},{column})";
    }

    private void Index(SchemaValue schema)
    {
        if (schema.Kind != JsonKinds.Object)
        {
            return;
        }

        IndexAddress(schema);
        if (schema[Dialect.AssertFormat] is { Kind: JsonKinds.Boolean } asserts)
        {
            schema.Dialect = schema.Dialect with { AssertsFormat = asserts.IsTrue };
        }

        SchemaResource resource = schema.Resource;
        if (schema["$anchor"]?.AsString is { } anchor)
        {
            resource.Anchors.TryAdd(anchor, schema);
        }

        if (schema["$dynamicAnchor"]?.AsString is { } dynamicAnchor)
        {
            resource.Anchors.TryAdd(dynamicAnchor, schema);
            resource.DynamicAnchors.TryAdd(dynamicAnchor, schema);
        }

        if (schema["$recursiveAnchor"] is { IsTrue: true } && resource.Root == schema)
        {
            resource.DynamicAnchors[""] = schema;
        }

        foreach (SchemaValue inner in schema.Children.SelectMany(Keywords.SchemasIn))
        {
            Index(inner);
        }
    }

    private void IndexAddress(SchemaValue schema)
    {
        if (schema != Root && schema["$schema"] is not null && (schema["$id"] ?? schema["id"])?.AsString is [not '#', ..])
        {
            schema.Dialect = Dialect.Of(schema) with { AssertsFormat = schema.Dialect.AssertsFormat };
        }

        // A root keeps its name even beside a "$ref": other files could not refer to it otherwise.
        bool isHidden = schema != Root && schema.Dialect.ReferenceHidesSiblings && schema["$ref"] is not null;
        if (isHidden || schema[schema.Dialect.IdKeyword]?.AsString is not { } id
            || SchemaUris.Resolve(schema.Resource.Address, id) is not ({ } address, var anchor))
        {
            return;
        }

        if (address != schema.Resource.Address)
        {
            _resources.TryAdd(Uri.UnescapeDataString(address), schema.Resource = new(schema, address));
        }

        schema.Resource.Anchors.TryAdd(anchor, schema);
    }
}
