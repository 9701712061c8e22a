using System.Text.Json.Nodes;
using JsonEngine.Schemas;
using NJsonSchema;
using NJsonSchema.Generation;
using NSwag;

namespace JsonEngine.Generators.Tests;

public sealed class NJsonSchemaTests
{
    private const string PetStore = """
        {"openapi": "3.0.3", "components": {"schemas": {
          "PetSeen": {"type": "object", "required": ["pet", "note"], "properties": {
            "pet": {"$ref": "#/components/schemas/Pet"}, "note": {"type": "string", "nullable": true},
            "before": {"$ref": "#/components/schemas/PetSeen"}}},
          "Pet": {"type": "object", "additionalProperties": false, "properties": {"kind": {"type": "string"}},
            "discriminator": {"propertyName": "kind"}},
          "Dog": {"allOf": [{"$ref": "#/components/schemas/Pet"},
            {"additionalProperties": false, "properties": {"barks": {"type": "boolean"}}}]},
          "Remote": {"properties": {"a": {"$ref": "other.json#/A"}}},
          "Names": {"type": "array"}}}}
        """;

    /// <summary>On the draft that NJsonSchema is at home in. It checks more formats than we do, so it has no say on those.</summary>
    [Theory]
    [InlineData("raw")]
    [InlineData("untagged-root-union")]
    [InlineData("name-rebinding")]
    public async Task NJsonSchema_gives_generated_records_the_same_verdicts(string name)
    {
        var type = ForeignSchemas.Types[name];
        var theirs = await JsonSchema.FromJsonAsync(type.Schema.Text);
        string[] lines = ForeignSchemas.LinesOf(name);
        var random = new Random(3);

        var readings = Enumerable.Range(0, 200).Select(i => type.TryRead(Mutations.Mutate(lines[i % lines.Length], random)))
            .OfType<Reading>().ToList();

        Assert.All(readings, reading => Assert.True(theirs.Validate(reading.Json).Count == 0 == (reading.Errors.Count == 0), reading.Json));
        Assert.InRange(readings.Count, 20, 200);
    }

    [Fact]
    public void A_class_gives_a_schema_with_its_name_and_annotations()
    {
        EventSchema schema = EventSchemaExporter.FromType<ForeignSchemas.Visit>(ForeignSchemas.Web);

        Assert.Equal("visit", schema.Name);
        Assert.Equal(
            "/count", Assert.Single(schema.Validator.Validate(ForeignSchemas.LinesOf("exported")[0].Replace(":3,", ":100,"))).Pointer);
        Assert.Throws<SchemaException>(() => EventSchemaExporter.FromType<int[]>());
    }

    [Fact]
    public void An_OpenAPI_component_stands_alone_with_its_subclasses()
    {
        EventSchema schema = EventSchemaExporter.FromOpenApi(PetStore, "PetSeen");
        var result = GeneratorHost.Run(new Project(Mapping: 2), new SchemaItem("/pet_seen.json", schema.Text));

        Assert.Equal("pet_seen", schema.Name);
        Assert.Empty(schema.Validator.Validate("""{"pet":{"kind":"Dog","barks":true},"note":null}"""));
        Assert.Equal(
            "/before/note", Assert.Single(schema.Validator.Validate("""{"pet":{},"note":"","before":{"pet":{},"note":1}}""")).Pointer);
        Assert.DoesNotContain("Remote", schema.Text);
        Assert.Empty(result.Diagnostics);
        Assert.Contains("record Dog : global::My_App.Pet", result.GeneratedSources[0].SourceText.ToString());
    }

    [Theory]
    [InlineData(PetStore, "PetSen", "Did you mean PetSeen?")]
    [InlineData(PetStore, "Remote", "Nothing is fetched")]
    [InlineData(PetStore, "Names", "An event is a JSON object")]
    [InlineData("openapi: 3.0.3", "Pet", "convert YAML first")]
    public void What_cannot_be_exported_is_refused(string document, string component, string words) =>
        Assert.Contains(words, Assert.Throws<SchemaException>(() => EventSchemaExporter.FromOpenApi(document, component)).Message);

    [Fact]
    public void NSwag_shows_generated_events_with_their_own_schemas()
    {
        var settings = new SystemTextJsonSchemaGeneratorSettings { SchemaType = SchemaType.OpenApi3 };
        settings.AddJsonEngineEvents(typeof(Order).Assembly);
        var document = new OpenApiDocument { SchemaType = SchemaType.OpenApi3 };

        new JsonSchemaGenerator(settings).Generate(typeof(Page), new OpenApiSchemaResolver(document, settings));

        string json = document.ToJson();
        var schemas = JsonNode.Parse(json)!["components"]!["schemas"]!;
        Assert.Equal("unix-time", (string?)schemas["EngineExecutionOfStringAndString"]!["properties"]!["timestamp"]!["format"]);
        Assert.Equal(0, (double?)schemas["LlmLog"]!["properties"]!["latency_ms"]!["minimum"]);
        Assert.DoesNotContain("AdditionalProperties", json, StringComparison.Ordinal);
        Assert.DoesNotContain("#/definitions", json, StringComparison.Ordinal);
        Assert.All(
            Fixtures.ExamplesOf("order"), order => Assert.Empty(EventSchemaExporter.FromOpenApi(json, "Order").Validator.Validate(order)));
        Assert.All(Fixtures.ExamplesOf("pydantic"),
            visit => Assert.Empty(EventSchemaExporter.FromOpenApi(json, "Visit").Validator.Validate(visit)));
    }

    private sealed record Page(
        List<LlmLog> Logs, LlmLog Last, EngineExecution<string, string> Call, Order Order, Clinic.Visit Visit, CallTree Tree);
}
