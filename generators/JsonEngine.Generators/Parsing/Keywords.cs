namespace JsonEngine.Generators.Parsing;

/// <summary>What a keyword's value must be.</summary>
internal enum KeywordForm
{
    Schema,
    SchemaOrSchemas,
    Schemas,
    SchemaMap,
    Dependencies,
    Types,
    Strings,
    String,
    Pattern,
    Number,
    Count,
    Boolean,
    Array,
    Any,
    Unsupported,
}

/// <summary>The keywords that can make a value invalid. Any other is an annotation.</summary>
internal static class Keywords
{
    private static readonly Dictionary<string, KeywordForm> Forms = new (KeywordForm Form, string Names)[]
    {
        (KeywordForm.Schema, "additionalProperties additionalItems contains propertyNames not if then else"),
        (KeywordForm.SchemaOrSchemas, "items"),
        (KeywordForm.Schemas, "allOf anyOf oneOf prefixItems"),
        (KeywordForm.SchemaMap, "properties patternProperties dependentSchemas"),
        (KeywordForm.Dependencies, "dependencies dependentRequired"),
        (KeywordForm.Types, "type"),
        (KeywordForm.Strings, "required"),
        (KeywordForm.String, "$ref format"),
        (KeywordForm.Pattern, "pattern"),
        (KeywordForm.Number, "minimum maximum exclusiveMinimum exclusiveMaximum multipleOf"),
        (KeywordForm.Count, "minLength maxLength minItems maxItems minProperties maxProperties minContains maxContains"),
        (KeywordForm.Boolean, "uniqueItems"),
        (KeywordForm.Array, "enum x-references"),
        (KeywordForm.Any, "const"),
        (KeywordForm.Unsupported, "unevaluatedProperties unevaluatedItems $dynamicRef $recursiveRef"),
    }.SelectMany(group => group.Names.Split(' '), (group, name) => (name, group.Form)).ToDictionary(pair => pair.name, pair => pair.Form);

    public static bool IsAssertion(string keyword) => Forms.ContainsKey(keyword);

    public static bool HoldsDefinitions(string keyword) => keyword is "definitions" or "$defs";

    public static KeywordForm FormOf(string keyword) =>
        Forms.TryGetValue(keyword, out var form) ? form : HoldsDefinitions(keyword) ? KeywordForm.SchemaMap : KeywordForm.Any;

    /// <summary>The schemas that lie directly within a schema.</summary>
    public static IEnumerable<JsonValue> Subschemas(JsonValue schema) => schema.Children.SelectMany(keyword => FormOf(keyword.Key) switch
    {
        KeywordForm.Schema => [keyword],
        KeywordForm.SchemaOrSchemas when keyword.Kind != JsonKind.Array => [keyword],
        KeywordForm.SchemaOrSchemas or KeywordForm.Schemas or KeywordForm.SchemaMap => keyword.Children,
        KeywordForm.Dependencies => keyword.Children.Where(dependency => dependency.Kind != JsonKind.Array),
        _ => [],
    });

    /// <summary>Whether the keywords beside a <c>$ref</c> count: they do from draft 2019-09 on.</summary>
    public static bool AppliesReferenceSiblings(JsonValue schema) =>
        schema.Root["$schema"]?.AsString is { } draft ? draft.Contains("2019-09") || draft.Contains("2020-12") : schema.Root["$defs"] is not null;

    /// <summary>Whether a schema is a <c>$ref</c> whose other keywords are ignored.</summary>
    public static bool IsBareReference(JsonValue schema) => schema["$ref"] is not null && !AppliesReferenceSiblings(schema);
}
