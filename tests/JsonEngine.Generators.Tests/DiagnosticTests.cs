using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis;

namespace JsonEngine.Generators.Tests;

public sealed class DiagnosticTests
{
    /// <summary>In each schema, ^^ marks where the diagnostic starts.</summary>
    [Theory]
    [InlineData("JE0001", "^^", "end of the text")]
    [InlineData("JE0001", "{\n  \"type\": \"object\",\n^^}", "a property name in double quotes")]
    [InlineData("JE0001", "{\r\n  \"type\": \"object\"\r\n  ^^\"required\": []}", "',' or '}'")]
    [InlineData("JE0001", """{"pattern": "^^\d"}""", "invalid escape")]
    [InlineData("JE0001", """{^^"type": "object", "type": "object"}""", "twice")]
    [InlineData("JE0001", "{} ^^{}", "the end of the text")]
    [InlineData("JE0002", "^^[]", "must be a boolean or an object")]
    [InlineData("JE0002", "{\"properties\": {\n  \"a\": {\"type\": ^^\"text\"}}}", "is not a type")]
    [InlineData("JE0002", """{"properties": {"a": ^^"string"}}""", "must be a boolean or an object")]
    [InlineData("JE0002", """{"properties": {"a": {"required": ^^true}}}""", "must be an array")]
    [InlineData("JE0002", """{"properties": {"a": {"minLength": ^^-1}}}""", "not be negative")]
    [InlineData("JE0002", """{"properties": {"a": {"minimum": ^^"0"}}}""", "a number")]
    [InlineData("JE0002", """{"properties": {"a": {"pattern": ^^"(a"}}}""", "regular expression")]
    [InlineData("JE0002", """{"pattern": ^^"\\p{scx=Greek}"}""", "not supported")]
    [InlineData("JE0002", """{"allOf": [{"$ref": ^^"#"}]}""", "circle")]
    [InlineData("JE0002", """{"x-references": [^^{"from": "a"}]}""", "JSON pointer")]
    [InlineData("JE0003", """{"properties": {"a": {"$ref": ^^"#/definitions/gone"}}}""", "leads nowhere")]
    [InlineData("JE0003", """{"properties": {"a": {"$ref": ^^"https://example.com/a.json"}}}""", "Nothing is fetched")]
    [InlineData("JE0004", """{"properties": {"a": {"x-type-name": ^^"no good", "enum": ["a", "b"]}}}""", "identifier")]
    [InlineData("JE0004", """{"properties": {"a": {"x-type-parameter": ^^"int"}}}""", "starts with T")]
    [InlineData("JE0005", """^^{"type": "string"}""", "An event is a JSON object")]
    public void A_broken_schema_is_reported_at_its_line_and_column(string id, string marked, string words)
    {
        string[] before = marked[..marked.IndexOf("^^", StringComparison.Ordinal)].Split('\n');

        var diagnostic = Assert.Single(GeneratorHost.Run(new SchemaItem("/broken.json", marked.Replace("^^", ""))).Diagnostics);

        Assert.StartsWith($"/broken.json({before.Length},{before[^1].Length + 1}): ", diagnostic.ToString());
        Assert.Equal(id, diagnostic.Id);
        Assert.Contains(words, diagnostic.GetMessage(CultureInfo.InvariantCulture));
    }

    [Fact]
    public void A_broken_schema_costs_only_itself_and_those_that_refer_to_it()
    {
        var result = GeneratorHost.Run(
            new SchemaItem("/broken.json", """{"type": 5}"""),
            new SchemaItem("/user.json", """{"properties": {"a": {"$ref": "broken.json"}}}"""),
            new SchemaItem("/badly_named.json", """{"type": "object"}""") { ClassName = "a b" },
            new SchemaItem("/fine.json", """{"type": "object"}"""));

        Assert.Equal(["JE0002", "JE0004"], result.Diagnostics.Select(diagnostic => diagnostic.Id).Order());
        Assert.Equal(
            ["My_App.Fine.g.cs", "My_App.FineJsonContext.g.cs", "My_App.FineStore.g.cs", "EventSchemas.g.cs"],
            result.GeneratedSources.Select(source => source.HintName));
    }

    [Fact]
    public void Two_files_of_one_name_take_in_their_folders_unless_they_share_one()
    {
        const string Text = """{"type": "object"}""";

        Assert.Equal(
            ["v1_a", "v2_a"], GeneratorHost.Load(new SchemaItem("/s/v1/a.json", Text), new SchemaItem("/s/v2/a.json", Text)).Keys.Order());
        Assert.Equal(
            "JE0004",
            Assert.Single(GeneratorHost.Run(new SchemaItem("/v1/a.json", Text), new SchemaItem("/v1/a.schema.json", Text)).Diagnostics).Id);
        Assert.Contains(
            GeneratorHost.Run(new SchemaItem("/v1/a.json", Text), new SchemaItem("/v2/a.json", Text) { Namespace = "V2" }).GeneratedSources,
            source => source.HintName == "V2.A.g.cs");
    }

    [Fact]
    public void No_damage_to_a_schema_crashes_the_generator_or_gets_past_it_to_the_run_time_validator()
    {
        string[] junk =
            ["null", "true", "false", "-1", "1e400", "\"#\"", "\"\"", "\"object\"", "[]", "[[]]", "{}", "{\"$ref\":\"#\"}", "[\"null\"]"];
        string[] sources = ["order", "awkward", "pydantic", "call_tree", "agent_step"];
        var random = new Random(2);
        List<SchemaItem> accepted = [];
        for (int i = 0; i < 200; i++)
        {
            var schema = JsonNode.Parse(Fixtures.Types[sources[i % sources.Length]].Schema.Text)!.AsObject();
            schema.Remove("examples");
            var objects = Objects(schema).Where(node => node.Count > 0).ToList();
            var target = objects[random.Next(objects.Count)];
            target.SetAt(random.Next(target.Count), JsonNode.Parse(junk[random.Next(junk.Length)]));

            var item = new SchemaItem($"/damaged{i}.json", schema.ToJsonString()) { Namespace = $"Damaged{i}" };
            if (!GeneratorHost.Run(item).Diagnostics.Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error))
            {
                SchemaValidator.FromText(schema.ToJsonString());
                accepted.Add(item);
            }
        }

        Assert.InRange(accepted.Count, 25, 175);
        Assert.NotEmpty(GeneratorHost.Load(accepted.Take(10)));
    }

    private static IEnumerable<JsonObject> Objects(JsonNode? node) => node switch
    {
        JsonObject members => members.SelectMany(member => Objects(member.Value)).Prepend(members),
        JsonArray items => items.SelectMany(Objects),
        _ => [],
    };
}
