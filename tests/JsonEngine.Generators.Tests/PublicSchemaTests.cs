using System.Text.Json;

namespace JsonEngine.Generators.Tests;

/// <summary>Other people's schemas.</summary>
public sealed class PublicSchemaTests
{
    [Fact]
    public void Wikimedia_and_CloudEvents_schemas_compile_and_round_trip_their_examples()
    {
        string[] wikimedia = Directory.GetFiles(PublicData.PathOf("event-schemas/wikimedia"), "*.json");
        string[] paths = [.. wikimedia, PublicData.PathOf("event-schemas/cloudevents/cloudevents.json")];

        var types = GeneratorHost.Load(paths.Select(path => new SchemaItem(path, File.ReadAllText(path))));

        Assert.Equal(7, types.Count);
        types["cloudevents"].AssertRoundTrips(File.ReadAllText(PublicData.PathOf("event-schemas/cloudevents/example-pubsub.json")));
        foreach (string path in wikimedia)
        {
            string[] examples = Fixtures.ExamplesIn(File.ReadAllText(path));
            Assert.NotEmpty(examples);
            Assert.All(examples, types[Path.GetFileNameWithoutExtension(path)].AssertRoundTrips);
        }
    }

    [Theory]
    [InlineData("engine_execution", "llmperf/events.jsonl", 2845)]
    [InlineData("llm_log", "llmperf/logs.jsonl", 2845)]
    [InlineData("comparison_result", "vicuna/comparisons.jsonl", 320)]
    public void Real_events_round_trip_and_need_no_run_time_validator(string schema, string file, int count)
    {
        string[] lines = File.ReadAllLines(PublicData.PathOf(file));

        Assert.All(lines, Fixtures.Types[schema].AssertRoundTrips);
        Assert.Equal(count, lines.Count(line => Fixtures.Types[schema].Read(line).IsProvenValid));
    }

    /// <summary>Each schema of the suite becomes the one property of an event in another file, so its references are bundled too.</summary>
    [Fact]
    public void Every_schema_of_the_draft_7_suite_compiles_and_gives_its_verdicts()
    {
        var groups = Directory.GetFiles(PublicData.PathOf("json-schema-test-suite/draft7"), "*.json").Order()
            .SelectMany(path => JsonElement.Parse(File.ReadAllBytes(path)).EnumerateArray())
            .Where(group => !group.GetProperty("schema").GetRawText().Contains("localhost:1234"))
            .ToList();
        string metaschema = PublicData.PathOf("json-schema-test-suite/draft-07-metaschema.json");

        var types = GeneratorHost.Load(groups
            .SelectMany((group, i) => new SchemaItem[]
            {
                new($"/s{i}/inner{i}.json", group.GetProperty("schema").GetRawText()),
                new(
                    $"/s{i}/outer{i}.json",
                    $$"""{"required":["v"],"additionalProperties":false,"properties":{"v":{"$ref":"inner{{i}}.json"} } }"""),
            })
            .Append(new(metaschema, File.ReadAllText(metaschema))));

        int read = 0;
        Assert.All(groups.Index(), group => Assert.All(group.Item.GetProperty("tests").EnumerateArray(), test =>
        {
            var type = types[$"outer{group.Index}"];
            string json = $$"""{"v":{{test.GetProperty("data").GetRawText()}}}""";
            bool isValid = test.GetProperty("valid").GetBoolean();
            Assert.Equal(isValid, type.Schema.Validator.IsValid(json));
            if (type.TryRead(json) is { } reading)
            {
                Assert.Equal(type.Schema.Validator.Validate(reading.Json), reading.Errors);
                read++;
                if (isValid)
                {
                    type.AssertRoundTrips(json);
                }
            }
        }));
        Assert.InRange(read, 700, 927);
    }
}
