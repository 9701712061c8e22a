using System.Text.Json;

namespace JsonEngine.Tests.Validation;

/// <summary>The official JSON Schema test suite, and other people's schemas with their own examples.</summary>
public class ConformanceTests
{
    private static string Suite => PublicData.PathOf("json-schema-test-suite");

    /// <summary>
    /// With the built-in meta-schemas, and with the published ones in their place. Only 2020-12 has cases that format must not fail.
    /// </summary>
    [Theory]
    [InlineData("draft7", 927)]
    [InlineData("draft2019-09", 1259)]
    [InlineData("draft2020-12", 1299)]
    public void Every_required_case_passes(string draft, int count)
    {
        foreach (SchemaSet schemas in (SchemaSet[])[Remotes(draft == "draft2020-12"), WithMetaSchemas(Remotes(draft == "draft2020-12"))])
        {
            List<Outcome> outcomes = [.. Directory.GetFiles(Path.Combine(Suite, draft), "*.json").SelectMany(file => Run(file, schemas))];

            AssertAllPassed(outcomes);
            Assert.Equal(count, outcomes.Count);
        }
    }

    [Theory]
    [InlineData("draft7", "http://json-schema.org/draft-07/schema#")]
    [InlineData("draft2019-09", "https://json-schema.org/draft/2019-09/schema")]
    [InlineData("draft2020-12", "https://json-schema.org/draft/2020-12/schema")]
    public void A_built_in_meta_schema_judges_the_suite_s_schemas_and_data_as_the_published_one_does(string draft, string uri)
    {
        SchemaValidator builtIn = new SchemaSet().GetValidator(uri), published = WithMetaSchemas(new SchemaSet()).GetValidator(uri);
        var documents = Directory.GetFiles(Path.Combine(Suite, draft), "*.json")
            .SelectMany(file => JsonElement.Parse(File.ReadAllText(file)).EnumerateArray())
            .SelectMany(group =>
                group.GetProperty("tests").EnumerateArray().Select(test => test.GetProperty("data")).Append(group.GetProperty("schema")))
            .Select(document => document.GetRawText());

        Assert.All(documents, document => Assert.True(published.IsValid(document) == builtIn.IsValid(document), document));
    }

    [Theory]
    [InlineData("format/date-time")]
    [InlineData("format/date")]
    [InlineData("format/time")]
    [InlineData("format/email")]
    [InlineData("format/ipv4")]
    [InlineData("format/ipv6")]
    [InlineData("format/uri")]
    [InlineData("format/uri-reference")]
    [InlineData("format/json-pointer")]
    [InlineData("format/unknown")]
    [InlineData("bignum")]
    [InlineData("ecmascript-regex")]
    [InlineData("float-overflow")]
    [InlineData("id")]
    [InlineData("non-bmp-regex")]
    [InlineData("unknownKeyword")]
    public void Optional_cases_pass(string name) => AssertAllPassed([.. Run(Path.Combine(Suite, "draft7", "optional", name + ".json"))]);

    [Fact]
    public void Host_names_pass_apart_from_the_rules_inside_punycode() => AssertAllPassed(
        [.. Run(Path.Combine(Suite, "draft7/optional/format/hostname.json"))
            .Where(o => !o.Data.Contains("xn--", StringComparison.OrdinalIgnoreCase))]);

    [Fact]
    public void Wikimedia_schemas_accept_their_examples_and_refuse_an_empty_event()
    {
        string[] files = Directory.GetFiles(PublicData.PathOf("event-schemas/wikimedia"));
        int examples = 0;
        foreach (string file in files)
        {
            var validator = SchemaValidator.FromFile(file);
            foreach (JsonElement example in JsonElement.Parse(File.ReadAllText(file)).GetProperty("examples").EnumerateArray())
            {
                Assert.Empty(validator.Validate(example.GetRawText()));
                examples++;
            }

            Assert.False(validator.IsValid("{}"));
        }

        Assert.True(examples >= 6);
    }

    [Fact]
    public void The_CloudEvents_schema_accepts_its_example()
    {
        string directory = PublicData.PathOf("event-schemas/cloudevents");
        var validator = SchemaValidator.FromDirectory(directory, "cloudevents");

        Assert.Empty(validator.Validate(File.ReadAllBytes(Path.Combine(directory, "example-pubsub.json"))));
        Assert.Equal(4, validator.Validate("{}").Count);
    }

    private static void AssertAllPassed(List<Outcome> outcomes)
    {
        Assert.NotEmpty(outcomes);
        Assert.Equal("", string.Join('\n', outcomes.Where(outcome => !outcome.Passed)));
    }

    private static IEnumerable<Outcome> Run(string file) => Run(file, Remotes(formatIsAnnotation: false));

    private static IEnumerable<Outcome> Run(string file, SchemaSet schemas)
    {
        foreach (JsonElement group in JsonElement.Parse(File.ReadAllText(file)).EnumerateArray())
        {
            SchemaValidator validator = schemas.Add("case.json", group.GetProperty("schema").GetRawText()).GetValidator("case.json");
            foreach (JsonElement test in group.GetProperty("tests").EnumerateArray())
            {
                string data = test.GetProperty("data").GetRawText();
                bool expected = test.GetProperty("valid").GetBoolean();
                bool passed = validator.IsValid(data) == expected && validator.Validate(data).Count == 0 == expected;
                yield return new Outcome($"{Path.GetFileName(file)}: {group.GetProperty("description")}", data, passed);
            }
        }
    }

    private static SchemaSet WithMetaSchemas(SchemaSet schemas) => Directory
        .GetFiles(Path.Combine(Suite, "metaschemas"), "*.json", SearchOption.AllDirectories)
        .Aggregate(schemas.AddFile(Path.Combine(Suite, "draft-07-metaschema.json")), (all, file) => all.AddFile(file));

    private static SchemaSet Remotes(bool formatIsAnnotation)
    {
        var schemas = new SchemaSet { FormatIsAnnotation = formatIsAnnotation };
        string remotes = Path.Combine(Suite, "remotes");
        foreach (string file in Directory.GetFiles(remotes, "*.json", SearchOption.AllDirectories))
        {
            schemas.Add("http://localhost:1234/" + Path.GetRelativePath(remotes, file).Replace('\\', '/'), File.ReadAllText(file));
        }

        return schemas;
    }

    private sealed record Outcome(string Group, string Data, bool Passed);
}
