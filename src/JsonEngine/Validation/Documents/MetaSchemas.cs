using System.Collections.Concurrent;
using System.Text;

namespace JsonEngine.Validation;

/// <summary>The standard meta-schemas, which tools refer to for "any schema". They are written out from the list of keywords.</summary>
internal static class MetaSchemas
{
    // Other schemas point into the meta-schemas by these names.
    private const string Definitions = """
        "nonNegativeInteger":{"type":"integer","minimum":0},"nonNegativeIntegerDefault0":{"type":"integer","minimum":0},
        "positiveInteger":{"type":"integer","minimum":0},"positiveIntegerDefault0":{"type":"integer","minimum":0},
        "simpleTypes":{"enum":["array","boolean","integer","null","number","object","string"]},
        "stringArray":{"type":"array","items":{"type":"string"},"uniqueItems":true}
        """;

    private static readonly (Draft Draft, string Address)[] Drafts =
    [
        (Draft.V4, "http://json-schema.org/draft-04/"), (Draft.V6, "http://json-schema.org/draft-06/"),
        (Draft.V7, "http://json-schema.org/draft-07/"), (Draft.V2019, "https://json-schema.org/draft/2019-09/"),
        (Draft.V2020, "https://json-schema.org/draft/2020-12/"),
    ];

    private static readonly ConcurrentDictionary<string, SchemaDocument> Written = new();

    public static string AddressOf(Draft draft) => $"{Array.Find(Drafts, known => known.Draft == draft).Address}schema";

    public static bool Holds(SchemaValue value) =>
        Written.TryGetValue(value.Document.Address, out SchemaDocument? own) && own == value.Document;

    /// <summary>A draft's meta-schema or that of one of its vocabularies, under either scheme.</summary>
    public static SchemaDocument? Find(string address)
    {
        static string WithoutScheme(string uri) => uri[(uri.IndexOf(':') + 1)..];

        foreach ((Draft draft, string folder) in Drafts)
        {
            if (WithoutScheme(address).StartsWith(WithoutScheme(folder), StringComparison.Ordinal))
            {
                string name = WithoutScheme(address)[WithoutScheme(folder).Length..];
                Vocabularies covered = name == "schema" ? Vocabularies.All
                    : draft >= Draft.V2019 && name.Split('/') is ["meta", var vocabulary] ? Dialect.VocabularyNamed(vocabulary, draft)
                    : Vocabularies.None;
                return covered == Vocabularies.None
                    ? null
                    : Written.GetOrAdd(address, _ => new(address, address, Encoding.UTF8.GetBytes(Write(draft, covered))));
            }
        }

        return null;
    }

    private static string Write(Draft draft, Vocabularies covered)
    {
        (string anchor, string self) = draft switch
        {
            Draft.V2020 => ("\"$dynamicAnchor\":\"meta\",", """{"$dynamicRef":"#meta"}"""),
            Draft.V2019 => ("\"$recursiveAnchor\":true,", """{"$recursiveRef":"#"}"""),
            _ => ("", """{"$ref":"#"}"""),
        };
        string place = draft >= Draft.V2019 ? "$defs" : "definitions";
        string Defined(string name) => $$"""{"$ref":"#/{{place}}/{{name}}"}""";
        string Either(string first, string second) => $$"""{"anyOf":[{{first}},{{second}}]}""";
        string MapOf(string values) => $$"""{"type":"object","additionalProperties":{{values}}}""";
        string SchemaOf(Keyword keyword) => keyword.Form switch
        {
            KeywordForm.Schema when draft == Draft.V4 && keyword.Name != "not" => Either("""{"type":"boolean"}""", self),
            KeywordForm.Schema => self,
            KeywordForm.SchemaOrSchemas => draft == Draft.V2020 ? self : Either(self, Defined("schemaArray")),
            KeywordForm.Schemas => Defined("schemaArray"),
            KeywordForm.SchemaMap => MapOf(self),
            KeywordForm.Dependencies =>
                MapOf(keyword.Name == "dependencies" ? Either(self, Defined("stringArray")) : Defined("stringArray")),
            KeywordForm.Types =>
                Either(Defined("simpleTypes"), $$"""{"type":"array","minItems":1,"uniqueItems":true,"items":{{Defined("simpleTypes")}}}"""),
            KeywordForm.Strings => Defined("stringArray"),
            KeywordForm.String or KeywordForm.Reference or KeywordForm.Pattern => """{"type":"string"}""",
            KeywordForm.Number when keyword.Name == "multipleOf" => """{"type":"number","exclusiveMinimum":0}""",
            KeywordForm.NumberOrFlag when draft == Draft.V4 => """{"type":"boolean"}""",
            KeywordForm.Number or KeywordForm.NumberOrFlag => """{"type":"number"}""",
            KeywordForm.Count => Defined("nonNegativeInteger"),
            KeywordForm.Boolean => """{"type":"boolean"}""",
            KeywordForm.Array => """{"type":"array"}""",
            _ => "{}",
        };

        string properties = JsonPrinter.Object(Keywords.Known
            .Where(keyword => (keyword.Vocabulary & covered) != 0 && keyword.First <= draft && draft <= keyword.Last)
            .Select(keyword => (keyword.Name, SchemaOf(keyword))));
        string types = draft == Draft.V4 ? "\"object\"" : """["object","boolean"]""";
        return $$"""
            {"$schema":"{{AddressOf(draft)}}",{{anchor}}"type":{{types}},"properties":{{properties}},
            "{{place}}":{ {{Definitions}},"schemaArray":{"type":"array","minItems":1,"items":{{self}} } } }
            """;
    }
}
