using System.Text;

namespace JsonEngine.Validation;

internal sealed partial class SchemaCompiler
{
    private readonly Dictionary<string, SchemaPattern> _patterns = [];

    private static NumberRules? ReadNumberRules(SchemaSource source)
    {
        List<NumberLimit> limits =
        [
            .. ReadBound(source, ("minimum", NumberKeyword.Minimum), ("exclusiveMinimum", NumberKeyword.ExclusiveMinimum)),
            .. ReadBound(source, ("maximum", NumberKeyword.Maximum), ("exclusiveMaximum", NumberKeyword.ExclusiveMaximum)),
        ];
        if (source.Get("multipleOf", JsonKinds.Number) is { } divisor)
        {
            limits.Add(divisor.Number is { Sign: > 0, DigitCount: <= ExactNumber.MaxDivisorDigits }
                ? new NumberLimit(NumberKeyword.MultipleOf, divisor)
                : throw source.Document.Error(
                    divisor, $"\"multipleOf\" must be above 0, with at most {ExactNumber.MaxDivisorDigits} digits."));
        }

        bool isUnixTime = source.Get("format", JsonKinds.String)?.GetString() == StringFormat.UnixTime;
        return limits.Count > 0 || isUnixTime ? new NumberRules([.. limits], isUnixTime) : null;
    }

    private static IEnumerable<NumberLimit> ReadBound(
        SchemaSource source, (string Name, NumberKeyword Keyword) inclusive, (string Name, NumberKeyword Keyword) exclusive)
    {
        // In draft 4 the exclusive keyword is a flag on the inclusive one.
        TapeValue? strict = source.Get(exclusive.Name, JsonKinds.Number | JsonKinds.Boolean);
        if (source.Get(inclusive.Name, JsonKinds.Number) is { } limit)
        {
            yield return new NumberLimit(strict is { IsTrue: true } ? exclusive.Keyword : inclusive.Keyword, limit);
        }

        if (strict is { Kind: not JsonKinds.Boolean } strictLimit)
        {
            yield return new NumberLimit(exclusive.Keyword, strictLimit);
        }
    }

    private static ValueReference ReadReference(SchemaSource entry)
    {
        string PointerOf(string name) => entry.Get(name, JsonKinds.String)?.GetString() is ['/', ..] pointer
            ? pointer
            : throw entry.Document.Error(
                entry.Value, $"Each entry of \"x-references\" needs \"{name}\": a JSON pointer that starts with '/'.");

        return new ValueReference(JsonPointers.Split(PointerOf("from")), JsonPointers.Split(PointerOf("to")), PointerOf("to"));
    }

    private static byte[][] Encode(IEnumerable<string> names) => [.. names.Select(name => Encoding.UTF8.GetBytes(name))];

    private StringRules? ReadStringRules(SchemaSource source)
    {
        var rules = new StringRules(
            source.Range("minLength", "maxLength"),
            source.Get("pattern", JsonKinds.String) is { } pattern ? PatternOf(source.At(pattern)) : null,
            source.Get("format", JsonKinds.String) is { } format ? StringFormat.Find(format.GetString()) : null);
        return rules is { Length.IsOpen: true, Pattern: null, Format: null } ? null : rules;
    }

    private SchemaPattern PatternOf(SchemaSource source)
    {
        string text = source.Value.GetString();
        try
        {
            return _patterns.TryGetValue(text, out SchemaPattern? pattern) ? pattern : _patterns[text] = new SchemaPattern(text);
        }
        catch (ArgumentException)
        {
            throw source.Document.Error(source.Value, $"{JsonExcerpt.Of(source.Value)} is not a regular expression that can be enforced.");
        }
    }

    private ArrayRules? ReadArrayRules(SchemaSource source)
    {
        if (!source.HasAny("items", "prefixItems", "minItems", "maxItems", "uniqueItems", "contains"))
        {
            return null;
        }

        (string prefix, string rest) = source.Get("items") is { Kind: JsonKinds.Array }
            ? ("items", "additionalItems")
            : ("prefixItems", "items");
        return new ArrayRules
        {
            Prefix = [.. source.ItemsOf(prefix).Select(item => NodeOf(source.At(item)))],
            Rest = NodeOf(source, rest),
            RestKeyword = rest,
            Count = source.Range("minItems", "maxItems"),
            IsUnique = source.Get("uniqueItems", JsonKinds.Boolean) is { IsTrue: true },
            Contains = NodeOf(source, "contains"),
            ContainsCount = source.Range("minContains", "maxContains", defaultMin: 1),
        };
    }

    private ObjectRules? ReadObjectRules(SchemaSource source)
    {
        if (!source.HasAny(
            "properties", "required", "patternProperties", "additionalProperties", "propertyNames", "minProperties", "maxProperties",
            "dependencies", "dependentRequired", "dependentSchemas", "x-references"))
        {
            return null;
        }

        List<string> required = source.Names(source.Get("required", JsonKinds.Array));
        var declared = source.KeysOf("properties").ToDictionary(key => key.GetString(), key => NodeOf(source.At(key.Value)));
        List<string> names = [.. required.Union(declared.Keys)];
        return new ObjectRules
        {
            Names = new NameTable(Encode(names)),
            Properties = [.. names.Select(name => declared.TryGetValue(name, out SchemaNode? schema) ? schema : null)],
            Required = Encode(required),
            PatternProperties =
                [.. source.KeysOf("patternProperties").Select(key => (PatternOf(source.At(key)), NodeOf(source.At(key.Value))))],
            Additional = NodeOf(source, "additionalProperties"),
            PropertyNames = NodeOf(source, "propertyNames"),
            Count = source.Range("minProperties", "maxProperties"),
            Dependencies =
            [
                .. ReadDependencies(source, "dependencies"),
                .. ReadDependencies(source, "dependentRequired"),
                .. ReadDependencies(source, "dependentSchemas"),
            ],
            References = [.. source.ItemsOf("x-references").Select(entry => ReadReference(source.At(entry)))],
        };
    }

    private IEnumerable<Dependency> ReadDependencies(SchemaSource source, string keyword) => source.KeysOf(keyword).Select(key =>
        key.Value.Kind == JsonKinds.Array
            ? new Dependency(keyword, key.Text.ToArray(), Encode(source.Names(key.Value)), Schema: null)
            : new Dependency(keyword, key.Text.ToArray(), Required: [], NodeOf(source.At(key.Value))));
}
