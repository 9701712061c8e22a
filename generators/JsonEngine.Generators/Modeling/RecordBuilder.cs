using JsonEngine.Generators.Model;
using JsonEngine.Generators.Parsing;

namespace JsonEngine.Generators.Modeling;

/// <summary>Works out the properties of one record.</summary>
internal sealed class RecordBuilder(ValueBuilder values, TypeRegistry types, Shape shape, SchemaFile file)
{
    private static IEnumerable<string> RequiredOf(Shape shape) =>
        shape.All("required").SelectMany(names => names.Children, (_, name) => name.Text);

    /// <summary>The keys that an object's schema names.</summary>
    public static IEnumerable<string> KeysOf(Shape shape) =>
        shape.All("properties")
            .SelectMany(properties => properties.Children, (_, property) => property.Key)
            .Concat(RequiredOf(shape))
            .Distinct();

    public static Shape PropertyShape(Shape shape, string key) =>
        shape.Of(shape.All("properties").Select(all => all[key]).OfType<JsonValue>());

    /// <summary>What applies to the keys that an object's schema does not name, or null when it allows none.</summary>
    public static Shape? AdditionalShape(Shape shape)
    {
        var additional = shape.Of(shape.All("additionalProperties"));
        var patterns = shape.All("patternProperties").SelectMany(all => all.Children).ToList();
        return (patterns.Count, additional.Types) switch
        {
            (0, JsonTypes.None) => null,
            (0, _) => additional,
            (1, JsonTypes.None) => shape.Of(patterns),
            _ => shape.Of([]),
        };
    }

    public RecordModel Fill(RecordModel record)
    {
        var names = new MemberNames(record);
        HashSet<string> required = [.. RequiredOf(shape)];
        var references = shape.All("x-references").SelectMany(rules => rules.Children).Select(JsonPrinter.Print).ToList();
        return record with
        {
            Properties = [.. KeysOf(shape).Select(key => Property(record, key, names.Claim(key), required.Contains(key)))],
            Additional = AdditionalShape(shape) is { } additional ? values.Build(additional, $"{record.Name}Value", file) : null,
            Constraints = references.Count == 0 ? "{}" : $"{{\"x-references\":[{string.Join(",", references)}]}}",
            Rules = [.. shape.All("x-references").SelectMany(rules => rules.Children, (_, rule) => (rule["from"]!.Text, rule["to"]!.Text))],
            NeedsValidator = !shape.Assertions.All(IsCompiled),
        };
    }

    private bool IsCompiled(JsonValue keyword) => keyword.Key switch
    {
        "properties" or "required" or "x-references" => true,

        // Under allOf, one part's additionalProperties also judges the properties that the other parts name.
        "additionalProperties" => keyword.IsTrue || KeysOf(shape).All(key => keyword.Parent!["properties"]?[key] is not null),
        _ => false,
    };

    private PropertyModel Property(RecordModel record, string key, (string Name, string Local) names, bool isRequired)
    {
        var own = PropertyShape(shape, key);
        if (!isRequired && Expected(own) is { } expected
            && values.Build(expected, record.Name + Names.Pascal(key).TrimStart('_'), file) is { Kind: ValueKind.Record } nested)
        {
            return new(key, names.Name, names.Local, nested)
            {
                Description = own.Annotation("description")?.AsString ?? $"The value of \"{key}\".",
                IsOnlyExpected = true,
            };
        }

        var value = own.Annotation("x-type-parameter")?.AsString is { } parameter && record.TypeParameters.Contains(parameter)
            ? CheckBuilder.WithChecks(new(ValueKind.Payload) { Name = parameter }, own)
            : values.Build(own, record.Name + Names.Pascal(key).TrimStart('_'), file);
        var start = !value.AllowsNull && own.Values is [var only] ? only : own.Annotation("default");
        return new(key, names.Name, names.Local, value)
        {
            Description = own.Annotation("description")?.AsString ?? $"The value of \"{key}\".",
            IsRequired = isRequired,
            Initializer = start is null ? null : Initializer(start, value),
            Constraints = CheckBuilder.Describe(own, value),
        };
    }

    /// <summary>The record under <c>x-expected</c>. It and its parent must both have a place for keys that they do not name.</summary>
    private Shape? Expected(Shape own)
    {
        static bool IsFree(Shape? shape) => shape is { Types: JsonTypes.Any, Assertions.Count: 0 };

        return IsFree(own) && own.Annotation("x-expected") is { } schema && shape.Of([schema]) is { Types: JsonTypes.Object } expected
            && IsFree(AdditionalShape(shape)) && IsFree(AdditionalShape(expected)) && Discriminator.Find(expected) is null
                ? expected
                : null;
    }

    private string? Initializer(JsonValue json, ValueModel value)
    {
        switch (value.Kind)
        {
            case ValueKind.Enum:
                var members = ((EnumModel)types[value.Name]).Members;
                return members.Where(member => member.Value == json.AsString)
                    .Select(member => $"{value.Name}.{member.Name}")
                    .FirstOrDefault();
            case ValueKind.List when json.Kind == JsonKind.Array:
                var items = json.Children.ConvertAll(item => Initializer(item, value.Element!));
                return items.Contains(null) ? null : $"[{string.Join(", ", items)}]";
            default:
                return Literals.Of(json, value.Kind);
        }
    }
}
