using System.Text;
using System.Text.Json;
using System.Text.Json.Schema;

namespace JsonEngine.Tests.Validation;

public sealed class SchemaLoadingTests : IDisposable
{
    private readonly TempDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Theory]
    [InlineData("{\n  \"type\": \"int\"\n}", "(2,11): \"int\" is not a type.")]
    [InlineData("{\n  \"type\": \"string\",\n}", "(3,1): The schema is not valid JSON: expected a property name")]
    [InlineData("""{"minimum":"0"}""", "(1,12): \"minimum\" must be a number, not the string \"0\".")]
    [InlineData("""{"required":true}""", "(1,13): \"required\" must be an array, not true.")]
    [InlineData("""{"minLength":-1}""", "(1,14): \"minLength\" must not be negative.")]
    [InlineData("""{"multipleOf":0}""", "(1,15): \"multipleOf\" must be above 0")]
    [InlineData("""{"anyOf":[]}""", "(1,10): \"anyOf\" must list at least one schema.")]
    [InlineData("""{"properties":{"a":"string"}}""", "(1,20): A schema must be a boolean or an object")]
    [InlineData("""{"pattern":"(["}""", "(1,12): \"([\" is not a regular expression")]
    [InlineData("""{"$ref":"#/definitions/a"}""", "(1,9): The reference \"#/definitions/a\" leads nowhere.")]
    [InlineData("""{"$ref":"https://example.invalid/a.json"}""", "Nothing is fetched from a network")]
    [InlineData("""{"anyOf":[{"$ref":"#"}]}""", "(1,19): The schema refers to itself")]
    [InlineData("""{"x-references":[{"from":"/a"}]}""", "(1,18): Each entry of \"x-references\" needs \"to\"")]
    [InlineData("""{"pattern":"\\p{scx=Greek}"}""", @"(1,12): The Unicode property \p{scx=Greek} is not supported.")]
    [InlineData("""{"items":{"$dynamicRef":"#a"}}""", "(1,25): The reference \"#a\" leads nowhere.")]
    [InlineData("""{"$dynamicAnchor":"a","$dynamicRef":"#a"}""", "(1,37): The schema refers to itself")]
    [InlineData("""{"$schema":"http://json-schema.org/draft-03/schema#"}""", "Draft 3 is not supported")]
    public void A_broken_schema_is_refused_at_its_line_and_column(string schema, string expected)
    {
        string path = _directory.Write("broken.json", schema);

        string message = Assert.Throws<SchemaException>(() => SchemaValidator.FromFile(path)).Message;

        Assert.StartsWith(path + "(", message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("C# at 100%25 é")]
    public void A_file_finds_its_neighbours_even_when_its_id_is_a_web_address(string folder)
    {
        _directory.Write($"{folder}/common/the id.json", """{"definitions":{"id":{"$id":"#id","minLength":2}}}""");
        string path = _directory.Write(
            $"{folder}/event.json", """{"$id":"https://example.invalid/event","items":{"$ref":"common/the%20id.json#id"}}""");

        Assert.Equal("/1", Assert.Single(SchemaValidator.FromFile(path).Validate("""["ab","c"]""")).Pointer);
    }

    [Fact]
    public void Text_cannot_refer_to_files()
    {
        var file = new Uri(_directory.Write("a.json", "true"));

        Assert.Throws<SchemaException>(() => SchemaValidator.FromText($$"""{"$ref":"{{file.AbsoluteUri}}"}"""));
    }

    [Theory]
    [InlineData("order")]
    [InlineData("order.json")]
    [InlineData("urn:shop:order")]
    [InlineData("order#/allOf/0")]
    public void A_directory_s_schemas_are_found_by_name_or_id(string name)
    {
        _directory.Write("order.json", """{"$id":"urn:shop:order","allOf":[{"$ref":"urn:shop:price"}]}""");
        _directory.Write("price.json", """{"$id":"urn:shop:price","minimum":0}""");

        Assert.Equal("minimum", Assert.Single(SchemaValidator.FromDirectory(_directory.Path, name).Validate("-1")).Keyword);
    }

    [Fact]
    public void An_unknown_name_lists_the_known_ones()
    {
        _directory.Write("order.json", "true");

        Assert.Equal(
            "There is no schema 'ordr'. The set has order.json.",
            Assert.Throws<SchemaException>(() => SchemaValidator.FromDirectory(_directory.Path, "ordr")).Message);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    public void A_schema_may_be_saved_as_Windows_saves_it(string name, bool withMark)
    {
        var encoding = Encoding.GetEncoding(name);
        string path = _directory.Write("a.json", [.. withMark ? encoding.Preamble : [], .. encoding.GetBytes("{\r\n\"const\":\"é\"}\r\n")]);

        Assert.Equal((true, false), (SchemaValidator.FromFile(path).IsValid("\"é\""), SchemaValidator.FromFile(path).IsValid("\"e\"")));
    }

    [Fact]
    public void A_schema_exported_by_System_Text_Json_accepts_what_it_serializes()
    {
        var validator = SchemaValidator.FromText(JsonSerializerOptions.Web.GetJsonSchemaAsNode(typeof(Step)).ToJsonString());
        var leaf = new Step(Guid.NewGuid(), DateTimeOffset.UnixEpoch, TimeSpan.FromHours(30), 1, []);
        string json = JsonSerializer.Serialize(
            leaf with { Steps = [leaf with { Steps = [leaf with { Cost = 77777.5 }] }] }, JsonSerializerOptions.Web);

        Assert.Empty(validator.Validate(json));
        Assert.Equal("/steps/0/steps/0/cost", Assert.Single(validator.Validate(json.Replace("77777.5", "\"much\""))).Pointer);
    }

    private sealed record Step(Guid Id, DateTimeOffset At, TimeSpan Took, double? Cost, List<Step> Steps);
}
