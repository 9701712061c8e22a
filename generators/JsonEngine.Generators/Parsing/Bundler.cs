using JsonEngine.Validation;

namespace JsonEngine.Generators.Parsing;

/// <summary>
/// Prints a schema that stands alone. What it refers to in other files is copied into its <c>definitions</c>, and every
/// reference, dynamic or not, becomes a pointer from the root, which leaves no use for an <c>$id</c> below it.
/// </summary>
internal sealed class Bundler
{
    private readonly SchemaRegistry _registry;
    private readonly SchemaValue _root;
    private readonly Dialect _dialect;
    private readonly HashSet<SchemaPlace> _schemas = [];
    private readonly Dictionary<SchemaPlace, string> _copies = [];

    private Bundler(SchemaValue root, SchemaRegistry registry)
    {
        (_registry, _root, _dialect) = (registry, root, registry.DialectOf(root));
        for (var pending = new Queue<SchemaPlace>([registry.Start(root)]); pending.Count > 0;)
        {
            Visit(pending.Dequeue(), pending);
        }
    }

    public static string Bundle(SchemaValue root, SchemaRegistry registry) => new Bundler(root, registry).PrintRoot();

    private static bool IsReference(SchemaValue keyword) => Keywords.FormOf(keyword.Key) == KeywordForm.Reference;

    private void Visit(SchemaPlace place, Queue<SchemaPlace> pending)
    {
        foreach (var keyword in _schemas.Add(place) ? Kept(place) : [])
        {
            if (IsReference(keyword) && _registry.Follow(place, keyword) is { } target)
            {
                if (InPlace(target.Schema) != target && !_copies.ContainsKey(target))
                {
                    _copies[target] = NameCopy(target.Schema);
                }

                pending.Enqueue(target);
            }

            foreach (var inner in Keywords.SchemasIn(keyword))
            {
                pending.Enqueue(place.At(inner));
            }
        }
    }

    /// <summary>The place that a value has where it stands in the root's own text; null when it may not be printed there.</summary>
    private SchemaPlace? InPlace(SchemaValue value) =>
        value == _root ? _registry.Start(_root)
        : value.Parent is { } parent && IsPrintedWhole(parent) ? InPlace(parent)?.At(value)
        : null;

    private bool IsPrintedWhole(SchemaValue value) => value.Root == _root
        && _registry.DialectOf(value) is { Vocabularies: Vocabularies.All } dialect
        && dialect.ReferenceHidesSiblings == _dialect.ReferenceHidesSiblings;

    private string NameCopy(SchemaValue target)
    {
        string file = new SchemaFile(target.Document.Name, "", "", null).Name;
        string name = target.Parent is null ? file : $"{file}.{target.Key}";
        name = string.Concat(name.Select(c => c < 128 && (char.IsLetterOrDigit(c) || c == '.') ? c : '_'));
        while (_root["definitions"]?[name] is not null || _copies.ContainsValue(name))
        {
            name += '_';
        }

        return name;
    }

    private IEnumerable<SchemaValue> Kept(SchemaPlace place)
    {
        var schema = place.Schema;
        bool isWhole = IsPrintedWhole(schema) && InPlace(schema) == place;
        bool isBare = schema["$ref"] is not null && _registry.DialectOf(schema).ReferenceHidesSiblings;
        return schema.Children.Where(keyword => keyword.Key switch
        {
            "$id" or "id" or "$anchor" or "$dynamicAnchor" or "$recursiveAnchor" or "$schema" => place == _registry.Start(_root),
            _ when isWhole || keyword.Key is "nullable" or "x-nullable" => true,
            _ when Keywords.IsAssertion(keyword.Key) => _registry.AssertionsOf(schema).Contains(keyword),
            _ => !isBare && !Keywords.HoldsDefinitions(keyword.Key),
        });
    }

    private string PrintRoot()
    {
        var start = _registry.Start(_root);
        var members = Members(start, assertsFormatAround: true);
        if (_dialect != _root.Dialect)
        {
            Replace(members, "$schema", JsonPrinter.Quote(MetaSchemas.AddressOf(_dialect.Draft)));
        }

        if (_copies.Count > 0)
        {
            bool assertsFormat = _registry.AssertsFormat(_root);
            var own = Kept(start).Where(keyword => keyword.Key == "definitions").SelectMany(all => all.Children)
                .Select(definition => (definition.Key, Print(start.At(definition), assertsFormat)));
            Replace(members, "definitions",
                JsonPrinter.Object(own.Concat(_copies.Select(copy => (copy.Value, Print(copy.Key, assertsFormat))))));
        }

        return JsonPrinter.Object(members);
    }

    private static void Replace(List<(string Key, string Json)> members, string key, string json)
    {
        members.RemoveAll(member => member.Key == key);
        members.Add((key, json));
    }

    private string Print(SchemaPlace place, bool assertsFormatAround) => place.Schema.Kind == JsonKinds.Object && _schemas.Contains(place)
        ? JsonPrinter.Object(Members(place, assertsFormatAround))
        : JsonPrinter.Print(place.Schema, child => Print(place.At(child), assertsFormatAround));

    private List<(string Key, string Json)> Members(SchemaPlace place, bool assertsFormatAround)
    {
        string Pointer(SchemaValue reference) => _registry.Follow(place, reference) is not { } target
            ? JsonPrinter.Print(reference)
            : JsonPrinter.Quote(_copies.TryGetValue(target, out string? name) ? $"#/definitions/{name}" : target.Schema.Fragment);

        bool assertsFormat = _registry.AssertsFormat(place.Schema);
        var kept = Kept(place).ToList();

        // In an older draft, the keywords beside a $ref would be ignored.
        bool isNewer = _dialect.ReferenceHidesSiblings && !_registry.DialectOf(place.Schema).ReferenceHidesSiblings && kept.Count > 1;
        var moved = kept.FindAll(keyword => IsReference(keyword) && (isNewer || keyword.Key != "$ref"));
        var members = kept.Except(moved)
            .Select(keyword => (keyword.Key, Json: IsReference(keyword) ? Pointer(keyword) : Print(place.At(keyword), assertsFormat)))
            .ToList();
        if (moved.Count > 0)
        {
            var parts = (kept.Find(keyword => keyword.Key == "allOf")?.Children ?? []).Select(part => Print(place.At(part), assertsFormat));
            Replace(
                members, "allOf", $"[{string.Join(",", parts.Concat(moved.Select(reference => $"{{\"$ref\":{Pointer(reference)}}}")))}]");
        }

        if (assertsFormat != assertsFormatAround)
        {
            Replace(members, Dialect.AssertFormat, assertsFormat ? "true" : "false");
        }

        return members;
    }
}
