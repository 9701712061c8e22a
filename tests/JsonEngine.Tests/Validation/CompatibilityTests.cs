using System.Text.Json;
using System.Text.Json.Nodes;
using JsonEngine.Validation;

namespace JsonEngine.Tests.Validation;

public sealed class CompatibilityTests
{
    private const string Cat = """{"required":["k"],"properties":{"k":{"const":"cat"},"n":{"type":"integer"}}}""";
    private const string Dog = """{"required":["k"],"properties":{"k":{"const":"dog"}}}""";

    [Theory]
    [InlineData("""{"type":"integer"}""", """{"type":["number","null"],"description":"wider"}""")]
    [InlineData("""{"type":"integer","exclusiveMinimum":0}""", """{"minimum":1,"multipleOf":0.5}""")]
    [InlineData("""{"type":"integer","minimum":1,"maximum":3}""", """{"enum":[1,2,3,4]}""")]
    [InlineData("""{"enum":["a","b"]}""", """{"type":"string","pattern":"^[a-z]$"}""")]
    [InlineData("""{"type":["string","null"]}""", """{"anyOf":[{"type":"string"},{"type":"null"}]}""")]
    [InlineData("""{"anyOf":[{"type":"string","maxLength":2},{"type":"null"}]}""", """{"type":"string","maxLength":3,"nullable":true}""")]
    [InlineData("""{"properties":{"a":{}},"additionalProperties":false}""",
        """{"properties":{"a":{},"b":{"type":"string"}},"additionalProperties":false}""")]
    [InlineData("""{"properties":{"a":{}},"unevaluatedProperties":false}""",
        """{"allOf":[{"properties":{"a":{},"b":false}}],"unevaluatedProperties":false}""")]
    [InlineData("""{"required":["a"],"properties":{"a":{"type":"string"}}}""", """{"properties":{"b":{"x-expected":{"type":"object"}}}}""")]
    [InlineData(
        """{"properties":{"a":{"type":"string"}}}""", """{"properties":{"a":{"$ref":"#/$defs/a"}},"$defs":{"a":{"type":"string"}}}""")]
    [InlineData("""{"items":{"$ref":"#"},"maxItems":2}""", """{"items":{"$ref":"#"},"maxItems":3}""")]
    [InlineData($$"""{"type":"object","oneOf":[{{Cat}}]}""", $$"""{"type":"object","oneOf":[{{Dog}},{{Cat}}]}""")]
    public void A_widening_is_safe(string old, string changed) => Assert.Empty(Compare(old, changed));

    [Theory]
    [InlineData("""{"type":"number"}""", """{"type":"integer"}""", "It may be a fraction, and must now be an integer.")]
    [InlineData("""{"type":["string","null"]}""", """{"type":"string"}""", "null is no longer valid. Expected a string but found null.")]
    [InlineData("""{"items":{"enum":["a","b"]}}""", """{"items":{"enum":["a"]}}""", "/*: \"b\" is no longer valid.")]
    [InlineData("""{"properties":{"a":{"maximum":9}}}""", """{"properties":{"a":{"maximum":8}}}""", "/a: A number above 8")]
    [InlineData("""{"maxLength":9}""", """{"maxLength":8}""", "A string of more characters than 8")]
    [InlineData("""{"pattern":"^a"}""", """{"pattern":"^b"}""", "A string that matches ^a may not match ^b.")]
    [InlineData("{}", """{"required":["a"]}""", "The property \"a\" is now required.")]
    [InlineData("{}", """{"dependencies":{"a":["b"]}}""", "The property \"b\" is now required with \"a\".")]
    [InlineData("{}", """{"additionalProperties":false}""", "Properties that the schema does not name")]
    [InlineData("{}", """{"properties":{"a":{"type":"string"}}}""", "The new property \"a\" could hold any value before.")]
    [InlineData("""{"properties":{"a":{}},"additionalProperties":false}""", """{"additionalProperties":false}""",
        "The property \"a\" is no longer allowed.")]
    [InlineData("{}", """{"if":{"required":["a"]},"then":{"required":["b"]}}""", "The property \"b\" is now required.")]
    [InlineData($$"""{"type":"object","oneOf":[{{Dog}},{{Cat}}]}""", $$"""{"oneOf":[{{Cat}}]}""",
        "No alternative takes an object whose \"k\" is \"dog\"")]
    [InlineData("""{"type":"integer"}""", """{"oneOf":[{"type":"integer"},{"type":"number"}]}""",
        "A value may now match this alternative and another")]
    [InlineData(
        """{"type":"string"}""", """{"type":"string","format":"guid"}""", "A value that is no guid stays valid, but no longer loads.")]
    public void A_narrowing_is_named(string old, string changed, string start) =>
        Assert.StartsWith(start, Assert.Single(Compare(old, changed)));

    [Fact]
    public void The_built_in_schemas_take_all_that_the_release_did()
    {
        string[] released = Directory.GetFiles(Repository.PathOf("tests/JsonEngine.Tests/Validation/Released"));

        Assert.Equal(5, released.Length);
        Assert.All(released, file => Assert.Empty(
            Compare(File.ReadAllText(file), File.ReadAllText(Repository.PathOf($"schemas/v1/{Path.GetFileName(file)}")))));
    }

    /// <summary>The suite's schemas, each against itself, its neighbours and itself less a keyword. Its data are the witnesses.</summary>
    [Fact]
    public void No_break_that_a_document_shows_is_missed_and_an_unchanged_schema_is_safe()
    {
        int safe = 0, broken = 0;
        foreach (string file in Directory.GetFiles(PublicData.PathOf("json-schema-test-suite/draft2020-12"), "*.json"))
        {
            var groups = JsonElement.Parse(File.ReadAllText(file)).EnumerateArray()
                .Where(group => !group.GetProperty("schema").GetRawText().Contains("localhost")).ToList();
            var data = groups.SelectMany(
                group => group.GetProperty("tests").EnumerateArray(), (_, test) => test.GetProperty("data").GetRawText()).ToList();
            List<string> texts = [.. groups.Select(group => group.GetProperty("schema").GetRawText())];
            Assert.All(texts, text => Assert.True(Compare(text, text).Count == 0, $"{text} {string.Join(' ', Compare(text, text))}"));

            var validators = texts.SelectMany(WithoutAKeyword).Select(text => (Text: text, Validator: SchemaValidator.FromText(text)))
                .ToList();
            foreach (var (old, changed) in validators.Index()
                .SelectMany(first => validators.Skip(first.Index - 3).Take(7), (first, second) => (first.Item, second)))
            {
                bool isSafe = SchemaComparison.Compare(old.Validator.Root, changed.Validator.Root).Count == 0;
                string? witness = data.Find(json => old.Validator.IsValid(json) && !changed.Validator.IsValid(json));
                Assert.False(isSafe && witness is not null,
                    $"{witness}\n{JsonNode.Parse(old.Text)!.ToJsonString()}\n{JsonNode.Parse(changed.Text)!.ToJsonString()}");
                (safe, broken) = (safe + (isSafe ? 1 : 0), broken + (witness is null ? 0 : 1));
            }
        }

        Assert.True(safe > 1000 && broken > 1000, $"{safe} safe, {broken} broken");
    }

    private static IEnumerable<string> WithoutAKeyword(string text) => JsonNode.Parse(text) is JsonObject schema && !text.Contains("ef\"")
        ? schema.Where(keyword => keyword.Key != "$schema")
            .Select(left => new JsonObject(
                schema.Where(kept => kept.Key != left.Key).Select(kept => KeyValuePair.Create(kept.Key, kept.Value?.DeepClone()))))
            .Select(less => less.ToJsonString()).Prepend(text)
        : [text];

    private static List<string> Compare(string old, string changed) =>
        [.. SchemaComparison.Compare(SchemaValidator.FromText(old).Root, SchemaValidator.FromText(changed).Root)
            .Select(change => $"{change}")];
}
