using System.Globalization;
using JsonEngine.Generators.Model;
using JsonEngine.Generators.Parsing;

namespace JsonEngine.Generators.Modeling;

/// <summary>Compiles the common keywords to comparisons, and notes when a value has any other.</summary>
internal static class CheckBuilder
{
    private static readonly string[] ValueKeywords =
    [
        "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf", "minLength", "maxLength", "pattern", "format",
        "enum", "const", "minItems", "maxItems", "uniqueItems",
    ];

    public static ValueModel WithChecks(ValueModel value, Shape shape)
    {
        var compiled = shape.Assertions.Select(keyword => Compile(keyword, value.Kind, shape)).ToList();
        bool isAnyJson = value.Kind is ValueKind.Json or ValueKind.Payload;
        return value with
        {
            Checks = [.. compiled.SelectMany(checks => checks ?? []), .. value.Kind == ValueKind.Json ? KindChecks(shape.Types) : []],
            NeedsValidator = value.NeedsValidator
                || compiled.Contains(null)
                || (value.AllowsNull && shape.Assertions.Any(keyword => keyword.Key is "oneOf" or "anyOf" or "not" or "if"))
                || (isAnyJson && (shape.Types & ~JsonTypes.Integer) == JsonTypes.None)
                || (value.Kind == ValueKind.Payload && shape.Types != JsonTypes.Any),
        };
    }

    /// <summary>The keywords that the analyzers check constants against, as one schema.</summary>
    public static string Describe(Shape shape, ValueModel value)
    {
        var members = shape.Assertions
            .Where(keyword => ValueKeywords.Contains(keyword.Key))
            .GroupBy(keyword => keyword.Key, (key, keywords) => (key, JsonPrinter.Print(keywords.First())));
        string items = value is { Kind: ValueKind.List, Element: { } element } ? Describe(shape.Of(shape.All("items")), element) : "{}";
        return JsonPrinter.Object(items == "{}" ? members : members.Append(("items", items)));
    }

    /// <summary>The checks that prove a keyword met, or null when it is left to the run-time validator.</summary>
    private static Check[]? Compile(JsonValue keyword, ValueKind kind, Shape shape) => (keyword.Key, kind) switch
    {
        // A record checks its own keywords.
        (_, ValueKind.Record) or ("items", ValueKind.List) or ("additionalProperties", ValueKind.Map) => [],
        ("properties", ValueKind.Map or ValueKind.Json) when keyword.Children.Count == 0 => [],
        ("additionalProperties", ValueKind.Json) when keyword.IsTrue => [],
        ("uniqueItems", _) when keyword.IsFalse => [],
        ("format", ValueKind.DateTime or ValueKind.UnixTime or ValueKind.Date or ValueKind.Guid) when shape.All("format").Count() == 1 =>
            [],
        ("format", ValueKind.Integer or ValueKind.Number) when keyword.Text is "int64" or "double" => [],
        ("enum", ValueKind.Enum) when shape.Assertions.Count == 1 => [],
        ("const" or "enum", ValueKind.Boolean or ValueKind.Integer or ValueKind.String) => OneOf(keyword, kind),
        ("minimum" or "maximum" or "exclusiveMinimum" or "exclusiveMaximum", ValueKind.Integer or ValueKind.UnixTime) =>
            IntegerBound(keyword),
        ("minimum" or "maximum" or "exclusiveMinimum" or "exclusiveMaximum", ValueKind.Number) => NumberBound(keyword),
        ("minLength", ValueKind.DateTime or ValueKind.Date or ValueKind.Guid) when keyword.AsInteger <= "2026-01-31".Length => [],
        ("maxLength", ValueKind.DateTime or ValueKind.Date or ValueKind.Guid) when keyword.AsInteger >= Guid.Empty.ToString().Length => [],
        ("minLength" or "maxLength", ValueKind.String) => SizeBound(keyword, Measure.Length),
        ("minItems" or "maxItems", ValueKind.List) or ("minProperties" or "maxProperties", ValueKind.Map) =>
            SizeBound(keyword, Measure.Count),
        _ => null,
    };

    private static Check[]? OneOf(JsonValue keyword, ValueKind kind)
    {
        var values = keyword.Key == "const" ? [keyword] : keyword.Children;
        string pattern = string.Join(" or ", values.Select(value => Literals.Of(value, kind)).OfType<string>().Distinct());
        return pattern.Length == 0 || (kind == ValueKind.Boolean && values.Count > 1) ? null : [new(Measure.Value, "is", pattern)];
    }

    private static Check[]? IntegerBound(JsonValue keyword) =>
        keyword.AsInteger is { } limit && IsExact(keyword, digits: 19)
            ? [new(Measure.Value, OperatorOf(keyword), Literals.Of(limit))]
            : null;

    // Schemas compare decimals. A limit with more digits than a double holds can be trusted everywhere but at the limit itself.
    private static Check[]? NumberBound(JsonValue keyword) =>
        keyword.AsDecimal is not null && Literals.Of(keyword, ValueKind.Number) is { } limit
            ? [new(Measure.Value, IsExact(keyword, digits: 15) ? OperatorOf(keyword) : OperatorOf(keyword).TrimEnd('='), limit)]
            : null;

    private static Check[]? SizeBound(JsonValue keyword, Measure measure) => keyword.AsInteger switch
    {
        > int.MaxValue => null,
        0 when keyword.Key.StartsWith("min", StringComparison.Ordinal) => [],
        var size => [new(measure, OperatorOf(keyword), Convert.ToString(size, CultureInfo.InvariantCulture))],
    };

    private static bool IsExact(JsonValue number, int digits) => number.Text.Count(char.IsDigit) <= digits;

    private static string OperatorOf(JsonValue keyword) => keyword.Key switch
    {
        "exclusiveMinimum" => ">",
        "exclusiveMaximum" => "<",
        _ => keyword.Key.StartsWith("min", StringComparison.Ordinal) ? ">=" : "<=",
    };

    private static Check[] KindChecks(JsonTypes types)
    {
        (JsonTypes Type, string Kind)[] kinds =
        [
            (JsonTypes.Object, "Object"), (JsonTypes.Array, "Array"), (JsonTypes.String, "String"), (JsonTypes.Number, "Number"),
            (JsonTypes.Boolean, "True"), (JsonTypes.Boolean, "False"), (JsonTypes.Null, "Null"),
        ];
        string pattern =
            string.Join(" or ", kinds.Where(kind => types.HasFlag(kind.Type)).Select(kind => $"Json::JsonValueKind.{kind.Kind}"));
        return types == JsonTypes.Any ? [] : [new(Measure.JsonKind, "is", pattern)];
    }
}
