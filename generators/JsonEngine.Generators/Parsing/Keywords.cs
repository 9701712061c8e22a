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
    NumberOrFlag,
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
        (KeywordForm.Number, "minimum maximum multipleOf"),
        (KeywordForm.NumberOrFlag, "exclusiveMinimum exclusiveMaximum"),
        (KeywordForm.Count, "minLength maxLength minItems maxItems minProperties maxProperties minContains maxContains"),
        (KeywordForm.Boolean, "uniqueItems"),
        (KeywordForm.Array, "enum x-references"),
        (KeywordForm.Any, "const"),
        (KeywordForm.Unsupported, "unevaluatedProperties unevaluatedItems $dynamicRef $recursiveRef"),
    }.SelectMany(group => group.Names.Split(' '), (group, name) => (name, group.Form)).ToDictionary(pair => pair.name, pair => pair.Form);

    public static bool IsAssertion(string keyword) => Forms.ContainsKey(keyword);

    public static bool HoldsDefinitions(string keyword) => keyword is "definitions" or "$defs";

    public static KeywordForm FormOf(string keyword) =>
        Forms.TryGetValue(keyword, out var form) ? form
        : HoldsDefinitions(keyword) ? KeywordForm.SchemaMap
        : keyword == "x-expected" ? KeywordForm.Schema
        : KeywordForm.Any;

    /// <summary>The schemas that lie directly within a schema.</summary>
    public static IEnumerable<JsonValue> Subschemas(JsonValue schema) => schema.Children.SelectMany(keyword => FormOf(keyword.Key) switch
    {
        KeywordForm.Schema => [keyword],
        KeywordForm.SchemaOrSchemas when keyword.Kind != JsonKind.Array => [keyword],
        KeywordForm.SchemaOrSchemas or KeywordForm.Schemas or KeywordForm.SchemaMap => keyword.Children,
        KeywordForm.Dependencies => keyword.Children.Where(dependency => dependency.Kind != JsonKind.Array),
        _ => [],
    });

    /// <summary>Whether the keywords beside a <c>$ref</c> count: from draft 2019-09 on, which <c>$defs</c> gives away.</summary>
    public static bool AppliesReferenceSiblings(JsonValue schema) =>
        Declares(schema, "draft/20") || (!Declares(schema, "draft-0") && schema.Root["$defs"] is not null);

    public static string IdKeyword(JsonValue schema) => Declares(schema, "draft-04") ? "id" : "$id";

    public static bool Declares(JsonValue schema, string draft) =>
        schema.Root["$schema"]?.AsString?.Contains($"json-schema.org/{draft}") == true;

    /// <summary>Whether a schema is a <c>$ref</c> whose other keywords are ignored.</summary>
    public static bool IsBareReference(JsonValue schema) => schema["$ref"] is not null && !AppliesReferenceSiblings(schema);
}
