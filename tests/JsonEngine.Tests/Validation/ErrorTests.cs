namespace JsonEngine.Tests.Validation;

public class ErrorTests
{
    private const string Shapes = """
        {"oneOf":[
          {"properties":{"kind":{"const":"circle"},"radius":{"minimum":0}}},
          {"properties":{"kind":{"const":"square"},"side":{"minimum":0}}}]}
        """;

    [Theory]
    [InlineData(
        """{"properties":{"a/b":{"items":{"minimum":0}}}}""", """{"x":[{}],"a/b":[[],-1]}""",
        "/a~1b/1", "minimum", "-1 is less than the minimum of 0.")]
    [InlineData("""{"items":{"required":["id"]}}""", "[{}]", "/0", "required", "The required property \"id\" is missing.")]
    [InlineData("""{"type":["integer","null"]}""", "\"5\"", "", "type", "Expected an integer or null but found the string \"5\".")]
    [InlineData("""{"enum":["gold","silver"]}""", "\"tin\"", "", "enum", "\"tin\" is not one of \"gold\", \"silver\".")]
    [InlineData("""{"const":{"a":[1]}}""", "2", "", "const", "Expected {\"a\": [1]} but found 2.")]
    [InlineData("""{"minLength":1}""", "\"\"", "", "minLength", "The string must not be empty.")]
    [InlineData("""{"maxLength":1}""", "\"😀😀\"", "", "maxLength", "The string has 2 characters but may have at most 1.")]
    [InlineData("""{"minItems":2}""", "[1]", "", "minItems", "The array has 1 item but needs at least 2.")]
    [InlineData("""{"pattern":"^a$"}""", "\"b\"", "", "pattern", "\"b\" does not match the pattern ^a$.")]
    [InlineData("""{"format":"date"}""", "\"2026-02-30\"", "", "format", "\"2026-02-30\" is not a date such as 2026-01-31.")]
    [InlineData("""{"additionalProperties":false}""", """{"x":1}""", "/x", "additionalProperties", "The property \"x\" is not allowed.")]
    [InlineData("""{"uniqueItems":true}""", "[1,2,1.0]", "/2", "uniqueItems", "1.0 occurs more than once, but items must be unique.")]
    [InlineData("""{"anyOf":[{"type":"number","maximum":1},{"type":"null"}]}""", "2", "", "maximum", "2 is greater than the maximum of 1.")]
    [InlineData("""{"anyOf":[{"type":"number"},{"type":"null"}]}""", "[]", "", "type", "Expected a number or null but found an array.")]
    [InlineData(Shapes, """{"kind":"square","side":-2}""", "/side", "minimum", "-2 is less than the minimum of 0.")]
    [InlineData(Shapes, """{"kind":"star"}""", "", "oneOf", "The value matches none of the 2 alternatives.")]
    [InlineData(
        """{"x-references":[{"from":"/a","to":"/b/*"}]}""", """{"a":1,"b":[2]}""",
        "/a", "x-references", "1 is not among the values at /b/*.")]
    public void An_error_has_its_pointer_keyword_and_sentence(string schema, string json, string at, string keyword, string message) =>
        Assert.Equal([new ValidationError(at, keyword, message)], SchemaValidator.FromText(schema).Validate(json));

    [Fact]
    public void Every_fault_is_reported_but_none_in_an_overridden_key()
    {
        var validator = SchemaValidator.FromText("""{"required":["z"],"additionalProperties":{"type":"null"}}""");

        Assert.Equal(["/b", "/c", ""], validator.Validate("""{"a":1,"b":1,"c":1,"a":null}""").Select(error => error.Pointer));
    }

    [Fact]
    public void Errors_stop_at_a_hundred() =>
        Assert.Equal(100, SchemaValidator.FromText("""{"items":{"type":"null"}}""").Validate($"[{string.Join(',', new int[5000])}]").Count);

    [Fact]
    public void Logged_text_is_shortened_and_cannot_reach_a_terminal()
    {
        var validator = SchemaValidator.FromText("""{"additionalProperties":{"type":"null"}}""");

        string text = Assert.Single(validator.Validate($$"""{"\u001b[2J":"\u009b\n{{new string('x', 10_000)}}"}""")).ToString();

        Assert.StartsWith("""/\u001B[2J: Expected null but found the string "\u009B\nxxx""", text);
        Assert.InRange(text.Length, 0, 130);
    }
}
