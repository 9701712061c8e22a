namespace JsonEngine.Generators.Parsing;

/// <summary>
/// Prints a schema that stands alone. What it refers to in other files is copied into its <c>definitions</c>, and every
/// <c>$ref</c> becomes a pointer from the root, which leaves no use for an <c>$id</c> below it.
/// </summary>
internal sealed class Bundler
{
    private readonly JsonValue _root;
    private readonly References _references;
    private readonly HashSet<JsonValue> _schemas = [];
    private readonly Dictionary<JsonValue, string> _copies = [];

    private Bundler(JsonValue root, References references)
    {
        _root = root;
        _references = references;
        for (var pending = new Queue<JsonValue>([root]); pending.Count > 0;)
        {
            Visit(pending.Dequeue(), pending);
        }
    }

    public static string Bundle(JsonValue root, References references) => new Bundler(root, references).Print(root);

    private void Visit(JsonValue schema, Queue<JsonValue> pending)
    {
        if (!_schemas.Add(schema))
        {
            return;
        }

        if (_references.TargetOf(schema) is { } target)
        {
            if (target.Root != _root && !_copies.ContainsKey(target))
            {
                _copies[target] = NameCopy(target);
            }

            pending.Enqueue(target);
        }

        foreach (var subschema in Keywords.Subschemas(schema).Where(inner => IsKept(inner.Parent == schema ? inner : inner.Parent!)))
        {
            pending.Enqueue(subschema);
        }
    }

    private string NameCopy(JsonValue target)
    {
        string name = target.Parent is null ? target.File.Name : $"{target.File.Name}.{target.Key}";
        name = string.Concat(name.Select(c => c < 128 && (char.IsLetterOrDigit(c) || c == '.') ? c : '_'));
        while (_root["definitions"]?[name] is not null || _copies.ContainsValue(name))
        {
            name += '_';
        }

        return name;
    }

    private bool IsKept(JsonValue keyword) => keyword.Key switch
    {
        "$id" or "id" or "$anchor" or "$dynamicAnchor" or "$schema" => keyword.Parent == _root,
        "$ref" => true,
        _ => keyword.Root == _root || !(Keywords.HoldsDefinitions(keyword.Key) || Keywords.IsBareReference(keyword.Parent!)),
    };

    private string Print(JsonValue value)
    {
        if (value.Kind != JsonKind.Object || !_schemas.Contains(value))
        {
            return JsonPrinter.Print(value, Print);
        }

        var members = value.Children.Where(IsKept).Select(keyword => (keyword.Key, Json: PrintKeyword(keyword))).ToList();
        if (value == _root && _copies.Count > 0)
        {
            var own = (_root["definitions"]?.Children ?? []).Select(definition => (definition.Key, Print(definition)));
            members.RemoveAll(member => member.Key == "definitions");
            members.Add(("definitions", JsonPrinter.Object(own.Concat(_copies.Select(copy => (copy.Value, Print(copy.Key)))))));
        }

        // Copied from a newer draft into an older one, the keywords beside a $ref would be ignored.
        bool isNewer = Keywords.AppliesReferenceSiblings(value) && !Keywords.AppliesReferenceSiblings(_root);
        if (isNewer && value["$ref"] is not null && members.Count > 1)
        {
            var parts = members.GroupBy(member => member.Key == "$ref").Select(JsonPrinter.Object);
            return $"{{\"allOf\":[{string.Join(",", parts)}]}}";
        }

        return JsonPrinter.Object(members);
    }

    private string PrintKeyword(JsonValue keyword) =>
        keyword.Key == "$ref" && _references.TargetOf(keyword.Parent!) is { } target
            ? JsonPrinter.Quote(_copies.TryGetValue(target, out string? name) ? $"#/definitions/{name}" : target.Fragment)
            : Print(keyword);
}
