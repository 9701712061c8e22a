using static JsonEngine.Validation.Draft;
using static JsonEngine.Validation.Vocabularies;
using Form = JsonEngine.Validation.KeywordForm;

namespace JsonEngine.Validation;

/// <summary>What a keyword's value must be.</summary>
internal enum KeywordForm
{
    Any,
    Schema,
    SchemaOrSchemas,
    Schemas,
    SchemaMap,
    Dependencies,
    Types,
    Strings,
    String,
    Reference,
    Pattern,
    Number,
    NumberOrFlag,
    Count,
    Boolean,
    Array,
    ValueReferences,
}

/// <summary>A keyword. The drafts are those that define it; a schema of any other may still use it.</summary>
/// <param name="Name">Its key.</param>
/// <param name="Form">What its value must be.</param>
/// <param name="Vocabulary">Its group. Our own keywords are in none.</param>
/// <param name="IsAssertion">Whether it can make a value invalid.</param>
/// <param name="First">The draft that brought it.</param>
/// <param name="Last">The last draft whose meta-schema has it.</param>
internal sealed record Keyword(string Name, KeywordForm Form, Vocabularies Vocabulary, bool IsAssertion, Draft First, Draft Last);

/// <summary>The one list of keywords, from which the validator, the generator and the built-in meta-schemas work.</summary>
internal static class Keywords
{
    private static readonly Dictionary<string, Keyword> ByName = new[]
    {
        Asserting(Core, Form.Reference, "$ref"),
        Asserting(Core, Form.Reference, "$recursiveRef", V2019),
        Asserting(Core, Form.Reference, "$dynamicRef", V2020),
        Asserting(Applicator, Form.Schema, "additionalProperties not"),
        Asserting(Applicator, Form.Schema, "additionalItems", last: V2019),
        Asserting(Applicator, Form.Schema, "contains propertyNames", V6),
        Asserting(Applicator, Form.Schema, "if then else", V7),
        Asserting(Applicator, Form.SchemaOrSchemas, "items"),
        Asserting(Applicator, Form.Schemas, "allOf anyOf oneOf"),
        Asserting(Applicator, Form.Schemas, "prefixItems", V2020),
        Asserting(Applicator, Form.SchemaMap, "properties patternProperties"),
        Asserting(Applicator, Form.SchemaMap, "dependentSchemas", V2019),
        Asserting(Applicator, Form.Dependencies, "dependencies"),
        Asserting(Unevaluated, Form.Schema, "unevaluatedProperties unevaluatedItems", V2019),
        Asserting(Vocabularies.Validation, Form.Dependencies, "dependentRequired", V2019),
        Asserting(Vocabularies.Validation, Form.Types, "type"),
        Asserting(Vocabularies.Validation, Form.Strings, "required"),
        Asserting(Vocabularies.Validation, Form.Pattern, "pattern"),
        Asserting(Vocabularies.Validation, Form.Number, "minimum maximum multipleOf"),
        Asserting(Vocabularies.Validation, Form.NumberOrFlag, "exclusiveMinimum exclusiveMaximum"),
        Asserting(Vocabularies.Validation, Form.Count, "minLength maxLength minItems maxItems minProperties maxProperties"),
        Asserting(Vocabularies.Validation, Form.Count, "minContains maxContains", V2019),
        Asserting(Vocabularies.Validation, Form.Boolean, "uniqueItems"),
        Asserting(Vocabularies.Validation, Form.Array, "enum"),
        Asserting(Vocabularies.Validation, Form.Any, "const", V6),
        Asserting(Format, Form.String, "format"),
        Asserting(None, Form.ValueReferences, "x-references"),
        Annotating(None, Form.Schema, "x-expected"),
        Annotating(Core, Form.String, "$schema"),
        Annotating(Core, Form.String, "id", last: V4),
        Annotating(Core, Form.String, "$id", V6),
        Annotating(Core, Form.String, "$comment", V7),
        Annotating(Core, Form.String, "$anchor", V2019),
        Annotating(Core, Form.String, "$dynamicAnchor", V2020),
        Annotating(Core, Form.SchemaMap, "definitions"),
        Annotating(Core, Form.SchemaMap, "$defs", V2019),
        Annotating(Content, Form.String, "contentMediaType contentEncoding", V7),
        Annotating(MetaData, Form.Any, "default"),
        Annotating(MetaData, Form.String, "title description"),
        Annotating(MetaData, Form.Array, "examples", V6),
        Annotating(MetaData, Form.Boolean, "readOnly writeOnly", V7),
        Annotating(MetaData, Form.Boolean, "deprecated", V2019),
    }.SelectMany(group => group).ToDictionary(keyword => keyword.Name);

    public static IEnumerable<Keyword> Known => ByName.Values;

    public static Keyword? Find(string name) => ByName.TryGetValue(name, out Keyword? keyword) ? keyword : null;

    public static bool IsAssertion(string name) => Find(name) is { IsAssertion: true };

    public static bool HoldsDefinitions(string name) => name is "definitions" or "$defs";

    public static KeywordForm FormOf(string name) => Find(name)?.Form ?? Form.Any;

    /// <summary>Whether a keyword's schemas apply to the very value that it is applied to, and not to a part of it.</summary>
    public static bool AppliesInPlace(string name) =>
        name is "allOf" or "anyOf" or "oneOf" or "not" or "if" or "then" or "else" or "dependencies" or "dependentSchemas";

    /// <summary>Whether a schema allows null as OpenAPI 3.0 and Swagger say it, whatever its other keywords ask.</summary>
    public static bool IsNullable(SchemaValue schema) => (schema["nullable"] ?? schema["x-nullable"]) is { IsTrue: true };

    /// <summary>The schemas that lie directly within a keyword's value.</summary>
    public static IEnumerable<SchemaValue> SchemasIn(SchemaValue keyword) => FormOf(keyword.Key) switch
    {
        Form.Schema => [keyword],
        Form.SchemaOrSchemas when keyword.Kind != JsonKinds.Array => [keyword],
        Form.SchemaOrSchemas or Form.Schemas or Form.SchemaMap => keyword.Children,
        Form.Dependencies => keyword.Children.Where(dependency => dependency.Kind != JsonKinds.Array),
        _ => [],
    };

    private static IEnumerable<Keyword> Asserting(Vocabularies group, Form form, string names, Draft first = V4, Draft last = V2020) =>
        names.Split(' ').Select(name => new Keyword(name, form, group, IsAssertion: true, first, last));

    private static IEnumerable<Keyword> Annotating(Vocabularies group, Form form, string names, Draft first = V4, Draft last = V2020) =>
        names.Split(' ').Select(name => new Keyword(name, form, group, IsAssertion: false, first, last));
}
