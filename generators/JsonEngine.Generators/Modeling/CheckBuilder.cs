using System.Globalization;
using JsonEngine.Generators.Model;
using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>Compiles the common keywords to comparisons, and notes when a value has any other.</summary>
internal static class CheckBuilder
{
    public static ValueModel WithChecks(ValueModel value, FlatSchema flat)
    {
        var compiled = flat.Assertions.Select(keyword => Compile(keyword, value.Kind, flat)).ToList();
        bool isAnyJson = value.Kind is ValueKind.Json or ValueKind.Payload;
        return value with
        {
            Checks = [.. compiled.SelectMany(checks => checks ?? []), .. value.Kind == ValueKind.Json ? KindChecks(flat.Types) : []],
            NeedsValidator = value.NeedsValidator
                || compiled.Contains(null)
                || flat.Alternatives.Count > 0
                || (value.AllowsNull && flat.Assertions.Any(keyword => keyword.Key is "oneOf" or "anyOf" or "not" or "if"))
                || (isAnyJson && (flat.Types & ~JsonKinds.Integer) == JsonKinds.None)
                || (value.Kind == ValueKind.Payload && flat.Types != JsonKinds.Any),
        };
    }

    /// <summary>The checks that prove a keyword met, or null when it is left to the run-time validator.</summary>
    private static Check[]? Compile(SchemaValue keyword, ValueKind kind, FlatSchema flat) => (keyword.Key, kind) switch
    {
        // A record checks its own keywords.
        (_, ValueKind.Record) or ("items", ValueKind.List) or ("additionalProperties", ValueKind.Map) => [],
        ("properties", ValueKind.Map or ValueKind.Json) when keyword.Children.Count == 0 => [],
        ("additionalProperties", ValueKind.Json) when keyword.IsTrue => [],
        ("uniqueItems", _) when keyword.IsFalse => [],
        ("format", ValueKind.DateTime or ValueKind.UnixTime or ValueKind.Date or ValueKind.Guid) when flat.All("format").Count() == 1 =>
            [],
        ("format", _) when !flat.Asserts(keyword) || (StringFormat.Find(keyword.Text) is null && keyword.Text != StringFormat.UnixTime) =>
            [],

        // A number is never written in quotes.
        ("pattern", ValueKind.Integer or ValueKind.Number or ValueKind.Decimal) => [],
        ("enum", ValueKind.Enum or ValueKind.IntegerEnum) when flat.Assertions.Count == 1 => [],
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

    private static Check[]? OneOf(SchemaValue keyword, ValueKind kind)
    {
        var values = keyword.Key == "const" ? [keyword] : keyword.Children;
        string pattern = string.Join(" or ", values.Select(value => Literals.Of(value, kind)).OfType<string>().Distinct());
        return pattern.Length == 0 || (kind == ValueKind.Boolean && values.Count > 1) ? null : [new(Measure.Value, "is", pattern)];
    }

    private static Check[]? IntegerBound(SchemaValue keyword) =>
        keyword.AsInteger is { } limit && IsExact(keyword, digits: 19)
            ? [new(Measure.Value, OperatorOf(keyword), Literals.Of(limit))]
            : null;

    // Schemas compare decimals. A limit with more digits than a double holds can be trusted everywhere but at the limit itself.
    private static Check[]? NumberBound(SchemaValue keyword) =>
        keyword.AsDecimal is not null && Literals.Of(keyword, ValueKind.Number) is { } limit
            ? [new(Measure.Value, IsExact(keyword, digits: 15) ? OperatorOf(keyword) : OperatorOf(keyword).TrimEnd('='), limit)]
            : null;

    private static Check[]? SizeBound(SchemaValue keyword, Measure measure) => keyword.AsInteger switch
    {
        > int.MaxValue => null,
        0 when keyword.Key.StartsWith("min", StringComparison.Ordinal) => [],
        var size => [new(measure, OperatorOf(keyword), Convert.ToString(size, CultureInfo.InvariantCulture))],
    };

    private static bool IsExact(SchemaValue number, int digits) => number.Text.Count(char.IsDigit) <= digits;

    private static string OperatorOf(SchemaValue keyword) => keyword.Key switch
    {
        "exclusiveMinimum" => ">",
        "exclusiveMaximum" => "<",
        _ => keyword.Key.StartsWith("min", StringComparison.Ordinal) ? ">=" : "<=",
    };

    private static Check[] KindChecks(JsonKinds types)
    {
        (JsonKinds Type, string Kind)[] kinds =
        [
            (JsonKinds.Object, "Object"), (JsonKinds.Array, "Array"), (JsonKinds.String, "String"), (JsonKinds.Number, "Number"),
            (JsonKinds.Boolean, "True"), (JsonKinds.Boolean, "False"), (JsonKinds.Null, "Null"),
        ];
        string pattern =
            string.Join(" or ", kinds.Where(kind => types.HasFlag(kind.Type)).Select(kind => $"Json::JsonValueKind.{kind.Kind}"));
        return types == JsonKinds.Any ? [] : [new(Measure.JsonKind, "is", pattern)];
    }
}
