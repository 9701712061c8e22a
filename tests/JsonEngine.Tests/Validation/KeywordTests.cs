using System.Globalization;

namespace JsonEngine.Tests.Validation;

/// <summary>What the official suite leaves out: later drafts, our extensions, and unusual spellings.</summary>
public class KeywordTests
{
    private const string Winner = """{"x-references":[{"from":"/winner/id","to":"/all/*/id"}]}""";

    [Theory]
    [InlineData("""{"type":"integer"}""", "3016.0", "3016.5")]
    [InlineData("""{"type":"integer"}""", "1e3", "1e-3")]
    [InlineData("""{"type":"integer"}""", "1500E-2", "1.00000000000000000001")]
    [InlineData("""{"maximum":9007199254740992}""", "9007199254740992", "9007199254740993")]
    [InlineData("""{"minimum":0}""", "-0.0", "-1e-999999999999999999999")]
    [InlineData("""{"multipleOf":0.1}""", "0.3", "0.35")]
    [InlineData("""{"minimum":1,"exclusiveMinimum":true}""", "2", "1")]
    [InlineData("""{"format":"unix-time"}""", "253402300799", "253402300800")]
    [InlineData("""{"format":"unix-time"}""", "1.7e9", "1700000000.5")]
    [InlineData("""{"format":"uuid"}""", "\"2eb8aa08-AA98-11ea-b4aa-73b441d16380\"", "\"2eb8aa08-aa98-11ea-b4aa-73b441d1638g\"")]
    [InlineData("""{"const":"\ufffd"}""", "\"\\ud800\"", "\"\\ud83d\\ude00\"")]
    [InlineData("""{"const":"é€😀\n"}""", "\"\\u00e9\\u20AC\\ud83d\\ude00\\u000a\"", "\"e\"")]
    [InlineData("""{"required":["a"]}""", """{"\u0061":1}""", """{"A":1}""")]
    [InlineData("""{"properties":{"a":{"minimum":0}}}""", """{"a":-1,"a":1}""", """{"a":1,"a":-1}""")]
    [InlineData("""{"additionalProperties":{"type":"null"}}""", """{"a":1,"\u0061":null}""", """{"a":1,"b":1,"a":null}""")]
    [InlineData("""{"maxProperties":1}""", """{"a":1,"a":2}""", """{"a":1,"b":2}""")]
    [InlineData("""{"uniqueItems":true}""", """[{"a":1,"a":2},{"a":1}]""", """[{"a":1,"a":2,"b":0},{"b":-0,"a":2e0}]""")]
    [InlineData("""{"prefixItems":[{"type":"string"}],"items":{"type":"null"}}""", """["a",null]""", """["a","b"]""")]
    [InlineData("""{"contains":{"const":1},"minContains":2,"maxContains":2}""", "[1,2,1]", "[1,1,1]")]
    [InlineData("""{"dependentRequired":{"a":["b"]}}""", """{"b":1}""", """{"a":1}""")]
    [InlineData("""{"dependentSchemas":{"a":{"maxProperties":1}}}""", """{"a":1}""", """{"a":1,"b":1}""")]
    [InlineData("""{"$defs":{"n":{"type":"integer"}},"$ref":"#/$defs/n","maximum":5}""", "5", "6")]
    [InlineData("""{"$defs":{"n":{"$anchor":"count","type":"integer"}},"$ref":"#count"}""", "5", "null")]
    [InlineData("""{"pattern":"^.$"}""", "\"😀\"", "\"a\\n\"")]
    [InlineData("""{"pattern":"^[\\u{1F600}-\\u{1FAFF}a-c[\\S]$"}""", "\"🦆\"", "\" \"")]
    [InlineData("""{"pattern":"^[\\w-.]+(?<!x)$"}""", "\"a-b.c\"", "\"ax\"")]
    [InlineData(Winner, """{"all":[{"id":"a"},{"id":"\u0062"}],"winner":{"id":"b"}}""", """{"all":[{"id":"a"}],"winner":{"id":"b"}}""")]
    [InlineData(Winner, """{"all":[]}""", """{"winner":{"id":"b"}}""")]
    public void A_keyword_tells_two_documents_apart(string schema, string valid, string invalid)
    {
        var validator = SchemaValidator.FromText(schema);

        Assert.Empty(validator.Validate(valid));
        Assert.NotEqual("json", Assert.Single(validator.Validate(invalid)).Keyword);
    }

    [Fact]
    public void Numbers_compare_and_divide_as_decimals_do()
    {
        var random = new Random(2);
        string Spell() => string.Create(
            CultureInfo.InvariantCulture,
            $"{random.Next(-30, 30) / (decimal)Math.Pow(10, random.Next(3)):0.0##}{random.GetItems(["", "0", "e1", "E-1", "0e+02"], 1)[0]}");
        static decimal Parse(string text) => decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);

        for (int round = 0; round < 300; round++)
        {
            string limit = Spell();
            string divisor = Parse(limit) == 0 ? "7" : limit.TrimStart('-');
            var minimum = SchemaValidator.FromText($$"""{"minimum":{{limit}}}""");
            var equal = SchemaValidator.FromText($$"""{"const":{{limit}}}""");
            var multiple = SchemaValidator.FromText($$"""{"multipleOf":{{divisor}}}""");
            foreach (string value in Enumerable.Range(0, 50).Select(_ => Spell()))
            {
                Assert.Equal(
                    (value, limit, Parse(value) >= Parse(limit), Parse(value) == Parse(limit), Parse(value) % Parse(divisor) == 0),
                    (value, limit, minimum.IsValid(value), equal.IsValid(value), multiple.IsValid(value)));
            }
        }
    }

    [Theory]
    [InlineData(63)]
    [InlineData(64)]
    [InlineData(200)]
    public void Any_number_of_properties_may_be_required(int count)
    {
        string[] names = [.. Enumerable.Range(0, count).Select(i => $"\"same_start_{i}_and_same_end\"")];
        var validator = SchemaValidator.FromText($$"""{"required":[{{string.Join(',', names)}}]}""");
        static string Object(IEnumerable<string> keys) => $"{{{string.Join(',', keys.Select(key => key + ":0"))}}}";

        Assert.True(validator.IsValid(Object(names)));
        Assert.All(names, missing => Assert.False(validator.IsValid(Object(names.Except([missing])))));
    }
}
