namespace JsonEngine.Tests.Validation;

/// <summary>What tools write beyond the letter of draft-07.</summary>
public sealed class DialectTests
{
    [Theory]
    [InlineData("""{"type":"string","nullable":true}""", "null", "1")]
    [InlineData("""{"$ref":"#/definitions/a","x-nullable":true,"definitions":{"a":{"enum":[1]}}}""", "null", "2")]
    [InlineData("""{"format":"date-time","x-assert-format":false,"type":"string"}""", "\"2026-01-02T03:04:05\"", "1")]
    [InlineData("""{"$ref":"http://json-schema.org/draft-04/schema#"}""", """{"additionalProperties":false}""", """{"type":"int"}""")]
    [InlineData("""{"$ref":"https://json-schema.org/draft-07/schema#/definitions/nonNegativeInteger"}""", "0", "-1")]
    [InlineData("""{"anyOf":[{"properties":{"a":{"const":1}}},true],"unevaluatedProperties":false}""", """{"a":1}""", """{"a":2}""")]
    [InlineData("""{"prefixItems":[true],"contains":{"const":1},"unevaluatedItems":false}""", "[0,1]", "[0,1,2]")]
    [InlineData("""{"pattern":"^\\p{Extended_Pictographic}+$"}""", "\"😀☕\"", "\"😀a\"")]
    [InlineData("""{"pattern":"^\\p{Script=Greek}\\p{sc=Han}$"}""", "\"α𠮷\"", "\"a𠮷\"")]
    [InlineData("""{"pattern":"^\\p{L}[^\\p{Lu}\\d]$"}""", "\"𠮷😀\"", "\"a𝐀\"")]
    [InlineData("""{"pattern":"^\\P{ASCII}\\p{IsGreek}$"}""", "\"😀α\"", "\"aα\"")]
    public void A_schema_takes_one_value_and_refuses_the_other(string schema, string valid, string invalid)
    {
        var validator = SchemaValidator.FromText(schema);

        Assert.Empty(validator.Validate(valid));
        Assert.NotEmpty(validator.Validate(invalid));
    }

    [Fact]
    public void A_relative_id_is_found_from_the_top_of_its_set()
    {
        using var directory = new TempDirectory();
        directory.Write("common/user.json", """{"$id":"common/user.json","required":["login"]}""");
        string path = directory.Write("issues/opened.json", """{"$id":"issues$opened","items":{"$ref":"common/user.json"}}""");

        Assert.Equal("/0", Assert.Single(SchemaValidator.FromFile(path).Validate("[{}]")).Pointer);
    }

    [Fact]
    public void A_vocabulary_that_is_required_and_unknown_is_refused()
    {
        var schemas = new SchemaSet().Add("urn:meta", """{"$vocabulary":{"urn:units":true}}""").Add("a", """{"$schema":"urn:meta"}""");

        Assert.Contains("requires the vocabulary urn:units", Assert.Throws<SchemaException>(() => schemas.GetValidator("a")).Message);
    }
}
