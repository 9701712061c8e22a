namespace JsonEngine.Generators.Parsing;

/// <summary>Resolves <c>$ref</c> among the project's schema files, by relative path or by <c>$id</c>. Nothing is fetched.</summary>
internal sealed class References
{
    private readonly Dictionary<string, JsonValue> _byUri = [];
    private readonly Dictionary<JsonValue, Uri> _bases = [];
    private readonly Dictionary<JsonValue, JsonValue?> _targets = [];

    public References(IEnumerable<JsonValue> roots)
    {
        foreach (var root in roots)
        {
            var location = LocationOf(root.File);
            _byUri[KeyOf(location)] = root;
            Index(root, location);
        }
    }

    /// <summary>What the schema's <c>$ref</c> points to, or null when it has none or it points nowhere.</summary>
    public JsonValue? TargetOf(JsonValue schema)
    {
        if (schema["$ref"]?.AsString is not { } reference)
        {
            return null;
        }

        if (!_targets.TryGetValue(schema, out var target))
        {
            // A file with a web address for its $id still finds its neighbours by their file names.
            _targets[schema] = target = Resolve(ResourceOf(schema), BaseOf(schema), reference)
                ?? Resolve(schema.Root, LocationOf(schema.File), reference);
        }

        return target;
    }

    /// <summary>Whether a reference that has been resolved so far leads into this file from another.</summary>
    public bool IsUsedByOtherFile(JsonValue root) => _targets.Any(reference => reference.Value?.Root == root && reference.Key.Root != root);

    private static Uri LocationOf(SchemaFile file) =>
        new($"project://files/{string.Join("/", file.Path.Split('/', '\\').Where(part => part.Length > 0).Select(Uri.EscapeDataString))}");

    private static string KeyOf(Uri uri) => uri.GetComponents(UriComponents.AbsoluteUri & ~UriComponents.Fragment, UriFormat.Unescaped);

    private static JsonValue? Follow(JsonValue start, string pointer) =>
        pointer.Split('/').Skip(1).Aggregate<string, JsonValue?>(start, (value, key) => value?[key.Replace("~1", "/").Replace("~0", "~")]);

    private JsonValue ResourceOf(JsonValue value) => value.Parent is null || _bases.ContainsKey(value) ? value : ResourceOf(value.Parent);

    private Uri BaseOf(JsonValue value) => _bases.TryGetValue(ResourceOf(value), out var uri) ? uri : LocationOf(value.File);

    private JsonValue? Resolve(JsonValue current, Uri baseUri, string reference)
    {
        string[] parts = reference.Split(['#'], 2);
        var resource = parts[0].Length == 0 ? current : Uri.TryCreate(baseUri, parts[0], out var uri) ? Find(KeyOf(uri)) : null;
        string fragment = parts.Length == 2 ? Uri.UnescapeDataString(parts[1]) : "";
        if (resource is null)
        {
            return null;
        }

        return fragment.Length == 0 || fragment[0] == '/' ? Follow(resource, fragment) : Find($"{KeyOf(BaseOf(resource))}#{fragment}");
    }

    private JsonValue? Find(string key) => _byUri.TryGetValue(key, out var schema) ? schema : null;

    private void Index(JsonValue schema, Uri baseUri)
    {
        string? anchor = (schema["$anchor"] ?? schema["$dynamicAnchor"])?.AsString;
        if (schema[Keywords.IdKeyword(schema)]?.AsString is { } id && (schema.Parent is null || !Keywords.IsBareReference(schema)))
        {
            string[] parts = id.Split(['#'], 2);
            anchor = parts is [_, { Length: > 0 } fragment] ? fragment : anchor;
            if (parts[0].Length > 0 && Uri.TryCreate(baseUri, parts[0], out var uri))
            {
                _bases[schema] = baseUri = uri;
                _byUri[KeyOf(uri)] = schema;
            }
        }

        if (anchor is not null)
        {
            _byUri[$"{KeyOf(baseUri)}#{anchor}"] = schema;
        }

        foreach (var subschema in Keywords.Subschemas(schema))
        {
            Index(subschema, baseUri);
        }
    }
}
