using System.Text;

namespace JsonEngine.Validation;

internal sealed partial class SchemaCompiler
{
    private readonly Dictionary<string, SchemaPattern> _patterns = [];

    private static IEnumerable<NumberLimit> ReadBound(
        Written schema, (string Name, NumberKeyword Keyword) inclusive, (string Name, NumberKeyword Keyword) exclusive)
    {
        // In draft 4 the exclusive keyword is a flag on the inclusive one.
        SchemaValue? strict = schema[exclusive.Name];
        if (schema[inclusive.Name] is { } limit)
        {
            yield return new NumberLimit(strict is { IsTrue: true } ? exclusive.Keyword : inclusive.Keyword, limit.Json);
        }

        if (strict is { Kind: not JsonKinds.Boolean })
        {
            yield return new NumberLimit(exclusive.Keyword, strict.Json);
        }
    }

    private static ValueReference ReadReference(SchemaValue entry) =>
        new(JsonPointers.Split(entry["from"]!.Text), JsonPointers.Split(entry["to"]!.Text), entry["to"]!.Text);

    private static List<string> Names(List<SchemaValue> items) => [.. items.Select(item => item.Text).Distinct()];

    private static byte[][] Encode(IEnumerable<string> names) => [.. names.Select(name => Encoding.UTF8.GetBytes(name))];

    private string? FormatOf(Written schema) => registry.AssertsFormat(schema.Place.Schema) ? schema["format"]?.Text : null;

    private NumberRules? ReadNumberRules(Written schema)
    {
        List<NumberLimit> limits =
        [
            .. ReadBound(schema, ("minimum", NumberKeyword.Minimum), ("exclusiveMinimum", NumberKeyword.ExclusiveMinimum)),
            .. ReadBound(schema, ("maximum", NumberKeyword.Maximum), ("exclusiveMaximum", NumberKeyword.ExclusiveMaximum)),
        ];
        if (schema["multipleOf"] is { } divisor)
        {
            limits.Add(new NumberLimit(NumberKeyword.MultipleOf, divisor.Json));
        }

        bool isUnixTime = FormatOf(schema) == StringFormat.UnixTime;
        return limits.Count > 0 || isUnixTime ? new NumberRules([.. limits], isUnixTime) : null;
    }

    private StringRules? ReadStringRules(Written schema)
    {
        var rules = new StringRules(
            schema.Range("minLength", "maxLength"),
            schema["pattern"] is { } pattern ? PatternOf(pattern.Text) : null,
            FormatOf(schema) is { } format ? StringFormat.Find(format) : null);
        return rules is { Length.IsOpen: true, Pattern: null, Format: null } ? null : rules;
    }

    private SchemaPattern PatternOf(string text) =>
        _patterns.TryGetValue(text, out SchemaPattern? pattern) ? pattern : _patterns[text] = new SchemaPattern(text);

    private ArrayRules? ReadArrayRules(Written schema)
    {
        if (!schema.HasAny("items", "prefixItems", "minItems", "maxItems", "uniqueItems", "contains"))
        {
            return null;
        }

        (string prefix, string rest) = schema["items"] is { Kind: JsonKinds.Array }
            ? ("items", "additionalItems")
            : ("prefixItems", "items");
        return new ArrayRules
        {
            Prefix = NodesOf(schema, prefix),
            Rest = NodeOf(schema, rest),
            RestKeyword = rest,
            Count = schema.Range("minItems", "maxItems"),
            IsUnique = schema["uniqueItems"] is { IsTrue: true },
            Contains = NodeOf(schema, "contains"),
            ContainsCount = schema.Range("minContains", "maxContains", defaultMin: 1),
            ContainsEvaluates = registry.DialectOf(schema.Place.Schema).Draft != Draft.V2019,
        };
    }

    private ObjectRules? ReadObjectRules(Written schema)
    {
        if (!schema.HasAny(
            "properties", "required", "patternProperties", "additionalProperties", "propertyNames", "minProperties", "maxProperties",
            "dependencies", "dependentRequired", "dependentSchemas", "x-references"))
        {
            return null;
        }

        List<string> required = Names(schema.ChildrenOf("required"));
        var declared = schema.ChildrenOf("properties").ToDictionary(member => member.Key, member => NodeOf(schema.Place.At(member)));
        List<string> names = [.. required.Union(declared.Keys)];
        return new ObjectRules
        {
            Keys = names,
            Names = new NameTable(Encode(names)),
            Properties = [.. names.Select(name => declared.TryGetValue(name, out SchemaNode? node) ? node : null)],
            Required = Encode(required),
            PatternProperties =
                [.. schema.ChildrenOf("patternProperties").Select(member => (PatternOf(member.Key), NodeOf(schema.Place.At(member))))],
            Additional = NodeOf(schema, "additionalProperties"),
            PropertyNames = NodeOf(schema, "propertyNames"),
            Count = schema.Range("minProperties", "maxProperties"),
            Dependencies =
            [
                .. ReadDependencies(schema, "dependencies"),
                .. ReadDependencies(schema, "dependentRequired"),
                .. ReadDependencies(schema, "dependentSchemas"),
            ],
            References = [.. schema.ChildrenOf("x-references").Select(ReadReference)],
        };
    }

    private IEnumerable<Dependency> ReadDependencies(Written schema, string keyword) => schema.ChildrenOf(keyword).Select(entry =>
        entry.Kind == JsonKinds.Array
            ? new Dependency(keyword, Encoding.UTF8.GetBytes(entry.Key), Encode(Names(entry.Children)), Schema: null)
            : new Dependency(keyword, Encoding.UTF8.GetBytes(entry.Key), Required: [], NodeOf(schema.Place.At(entry))));
}
