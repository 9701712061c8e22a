using JsonEngine.Generators.Model;
using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>
/// Writes what the analyzers check constants against: schemas with no references, which generated types carry as attributes.
/// They may allow more than the event's schema does, never less.
/// </summary>
internal static class ConstraintText
{
    private const int MaxDepth = 8;

    private static readonly string[] ValueKeywords =
    [
        "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf", "minLength", "maxLength", "pattern", "format",
        "enum", "const", "minItems", "maxItems", "uniqueItems", "minProperties", "maxProperties",
    ];

    public static string OfValue(FlatSchema flat, ValueModel value, SchemaValue? start = null)
    {
        var members = flat.Assertions
            .Where(keyword => ValueKeywords.Contains(keyword.Key) && flat.Asserts(keyword))
            .GroupBy(keyword => keyword.Key, (key, keywords) => (Key: key, Json: JsonPrinter.Print(keywords.First())))
            .ToList();
        if (value is { Kind: ValueKind.List, Element: { } item })
        {
            members.Add(("items", OfValue(flat.Items, item)));
        }
        else if (value is { Kind: ValueKind.Map, Element: { } entry } && !flat.Has("patternProperties"))
        {
            members.Add(("additionalProperties", OfValue(flat.Of(flat.All("additionalProperties")), entry)));
            members.Add(("propertyNames", OfValue(flat.Of(flat.All("propertyNames")), new(ValueKind.String))));
        }

        members.AddRange(start is null ? [] : [("default", JsonPrinter.Print(start))]);
        return JsonPrinter.Object(members.Where(member => member.Json != "{}" || member.Key == "const"));
    }

    public static string OfAdditional(FlatSchema flat, ValueModel? values) => values is null || flat.Has("patternProperties")
        || OfValue(flat.Of(flat.All("additionalProperties")), values) is not (not "{}" and var each)
            ? "{}"
            : $"{{\"additionalProperties\":{each}}}";

    /// <summary>The rules that span a record's properties.</summary>
    public static string OfRecord(FlatSchema flat)
    {
        List<(string, string)> members = [];
        if (flat.All("x-references").SelectMany(rules => rules.Children).ToList() is { Count: > 0 } references)
        {
            members.Add(("x-references", $"[{string.Join(",", references.Select(JsonPrinter.Print))}]"));
        }

        var rules = flat.Assertions.Select(keyword => keyword.Key switch
        {
            "if" => [.. keyword.Parent!.Children.Where(sibling => sibling.Key is "if" or "then" or "else")],
            "dependencies" or "dependentRequired" or "dependentSchemas" or "not" or "anyOf" or "oneOf" => new[] { keyword },
            _ => [],
        }).Select(keywords => Inline(flat, keywords, depth: 0)).Where(rule => rule is { Length: > 2 and < 4096 }).ToList();
        if (rules.Count > 0)
        {
            members.Add(("allOf", $"[{string.Join(",", rules)}]"));
        }

        return JsonPrinter.Object(members);
    }

    /// <summary>Keywords as one schema, with what they refer to written in; null when that has no end.</summary>
    private static string? Inline(FlatSchema flat, IEnumerable<SchemaValue> keywords, int depth)
    {
        bool isWhole = true;
        string Schema(SchemaValue schema)
        {
            string? text = schema.Kind != JsonKinds.Object ? schema.Text
                : isWhole && depth < MaxDepth ? Inline(flat, flat.KeywordsOf(schema), depth + 1)
                : null;
            isWhole &= text is { Length: < 4096 };
            return text ?? "";
        }

        string Value(SchemaValue value, SchemaValue keyword) =>
            Keywords.SchemasIn(keyword).Contains(value) ? Schema(value)
            : value == keyword ? JsonPrinter.Print(value, child => Value(child, keyword))
            : JsonPrinter.Print(value);

        var all = keywords.Where(flat.Asserts).ToList();
        var references = all.FindAll(keyword => Keywords.FormOf(keyword.Key) == KeywordForm.Reference);
        string own = JsonPrinter.Object(all.Except(references).Select(keyword => (keyword.Key, Value(keyword, keyword))));
        string? text = references switch
        {
            [] => own,
            [{ Key: "$ref" } reference] when flat.Follow(reference) is { } target && !all.Exists(IsBlindToReference) =>
                $"{{\"allOf\":[{own},{Schema(target)}]}}",
            _ => null,
        };
        return isWhole ? text : null;

        static bool IsBlindToReference(SchemaValue keyword) =>
            keyword.Key is "unevaluatedProperties" or "unevaluatedItems" or "nullable" or "x-nullable";
    }
}
