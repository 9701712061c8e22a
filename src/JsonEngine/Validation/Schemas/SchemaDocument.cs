namespace JsonEngine.Validation;

/// <summary>One parsed schema file, with the addresses that its parts go by.</summary>
internal sealed class SchemaDocument
{
    private readonly byte[] _source;
    private readonly Dictionary<string, TapeValue> _resources = [];
    private readonly Dictionary<int, string> _baseAddresses = [];
    private readonly bool _isDraft4;

    /// <param name="address">Where the document was found, as an absolute URI.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="source">Its UTF-8 text.</param>
    public SchemaDocument(string address, string name, byte[] source)
    {
        Address = address;
        Name = name;
        _source = source.AsSpan().StartsWith("\uFEFF"u8) ? source.AsSpan(3).ToArray() : source;
        var tape = new JsonTape();
        if (tape.Load(_source) is { } fault)
        {
            throw Error(fault.Offset, $"The schema is not valid JSON: {fault.Cause}.");
        }

        tape.Freeze();
        Root = tape.Root;

        string? draft = Root.Find("$schema"u8) is { Kind: JsonKinds.String } declared ? declared.GetString() : null;
        bool Declares(string part) => draft?.Contains($"json-schema.org/{part}") == true;
        if (Declares("draft-03"))
        {
            throw Error(Root, "Draft 3 is not supported. Use draft-07 or 2020-12.");
        }

        // pydantic writes 2020-12 without saying so; its "$defs" gives it away.
        RefHidesSiblings = Declares("draft-0") || (!Declares("draft/20") && Root.Find("$defs"u8) is null);
        _isDraft4 = Declares("draft-04");
        _resources[address] = Root;
        Index(Root, address);
    }

    public string Address { get; }

    public string Name { get; }

    public TapeValue Root { get; }

    /// <summary>Up to draft-07, keywords beside a <c>$ref</c> do not apply.</summary>
    public bool RefHidesSiblings { get; }

    /// <summary>The part that has an address, with or without an anchor, as its name.</summary>
    public TapeValue? FindResource(string address) => _resources.TryGetValue(address, out TapeValue value) ? value : null;

    /// <summary>What references in a schema are relative to.</summary>
    public string BaseAddressOf(TapeValue schema)
    {
        // Containers come before their contents, so the last one that holds the schema is the innermost.
        int scope = -1;
        foreach (int index in _baseAddresses.Keys)
        {
            scope = index > scope && index <= schema.Index && schema.Index < new TapeValue(Root.Tape, index).End ? index : scope;
        }

        return scope < 0 ? Address : _baseAddresses[scope];
    }

    public SchemaException Error(TapeValue place, string message) => Error(place.Offset, message);

    private SchemaException Error(int offset, string message)
    {
        (int line, int column) = TextPosition.Of(_source, offset);
        return new SchemaException($"{Name}({line},{column}): {message}");
    }

    private void Index(TapeValue schema, string baseAddress)
    {
        if (schema.Kind == JsonKinds.Array)
        {
            schema.Items.ToList().ForEach(item => Index(item, baseAddress));
        }
        else if (schema.Kind == JsonKinds.Object)
        {
            baseAddress = IndexNames(schema, baseAddress);
            foreach (TapeValue key in schema.Keys)
            {
                switch (key.GetString())
                {
                    case "items" or "prefixItems" or "additionalItems" or "contains" or "additionalProperties" or "propertyNames":
                    case "allOf" or "anyOf" or "oneOf" or "not" or "if" or "then" or "else":
                        Index(key.Value, baseAddress);
                        break;
                    case "properties" or "patternProperties" or "dependencies" or "dependentSchemas" or "definitions" or "$defs"
                        when key.Value.Kind == JsonKinds.Object:
                        key.Value.Keys.ToList().ForEach(name => Index(name.Value, baseAddress));
                        break;
                }
            }
        }
    }

    private string IndexNames(TapeValue schema, string baseAddress)
    {
        // A root keeps its name even beside a "$ref": other files could not refer to it otherwise.
        bool isHidden = RefHidesSiblings && schema.Index != Root.Index && schema.Find("$ref"u8) is not null;
        if (!isHidden && schema.Find(_isDraft4 ? "id"u8 : "$id"u8) is { Kind: JsonKinds.String } id)
        {
            (string? address, string anchor) = SchemaUris.Resolve(baseAddress, id.GetString());
            baseAddress = _baseAddresses[schema.Index] = address ?? throw Error(id, $"{JsonExcerpt.Of(id)} is not a valid URI.");
            _resources.TryAdd(baseAddress, schema);
            _resources.TryAdd($"{baseAddress}#{anchor}", schema);
        }

        if ((schema.Find("$anchor"u8) ?? schema.Find("$dynamicAnchor"u8)) is { Kind: JsonKinds.String } name)
        {
            _resources.TryAdd($"{baseAddress}#{name.GetString()}", schema);
        }

        return baseAddress;
    }
}
