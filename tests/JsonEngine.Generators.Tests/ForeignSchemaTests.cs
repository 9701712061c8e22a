using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace JsonEngine.Generators.Tests;

/// <summary>Schemas as System.Text.Json, NJsonSchema, zod, OpenAPI and large public sets write them.</summary>
public sealed class ForeignSchemaTests
{
    public static TheoryData<string> RoundTripping =>
    [
        "catch-all-union", "late-failure", "message-part", "meta-schema-ref", "multi-value-tag", "name-rebinding", "nested-choices",
        "njsonschema",
        "openapi-nullable", "opened", "optional-tag", "stj-web-numbers", "unicode-property", "untagged-root-union", "zod-enum-record",
        "zod", "stj", "exported", "raw",
    ];

    [Theory]
    [MemberData(nameof(RoundTripping))]
    public void Whatever_validates_also_parses_loads_and_round_trips(string name)
    {
        var type = ForeignSchemas.Types[name];
        string[] seeds = [.. ForeignSchemas.LinesOf(name).Where(type.Schema.Validator.IsValid)];
        Assert.Equal(ForeignSchemas.LinesOf(name).Length - name switch { "late-failure" => 3, "njsonschema" => 1, _ => 0 }, seeds.Length);
        var random = new Random(7);
        List<string> valid = [.. seeds], all = [];
        for (int i = 0; i < 400; i++)
        {
            string json = Mutations.Mutate(valid[random.Next(valid.Count)], random);
            all.Add(json);
            valid.AddRange(type.Schema.Validator.IsValid(json) && !IsDocumentedException(type, json) ? [json] : []);
        }

        Assert.All(valid, type.AssertRoundTrips);
        Assert.All(
            all.Select(type.TryRead).OfType<Reading>(), read => Assert.Equal(type.Schema.Validator.Validate(read.Json), read.Errors));
        var (rows, report) = type.Load(valid);
        Assert.Empty(report.BadLines);
        Assert.All(valid.Zip(rows), pair => Assert.True(IsPartOf(JsonNode.Parse(pair.Second), JsonNode.Parse(pair.First)), $"{pair}"));

        // What is not valid is a bad line or a row, never a failure when the rows are read.
        (rows, report) = type.Load(all);
        Assert.Equal(all.Count, rows.Count + report.SkippedLines);
    }

    [Theory]
    [InlineData("untagged-root-union", "Number", typeof(long))]
    [InlineData("untagged-root-union", "Team", typeof(string))]
    [InlineData("openapi-nullable", "N", typeof(long?))]
    [InlineData("stj-web-numbers", "Count", typeof(long?))]
    [InlineData("stj-web-numbers", "Ratio", typeof(double?))]
    [InlineData("zod-enum-record", "R.U", typeof(double))]
    [InlineData("njsonschema", "Id", typeof(Guid?))]
    [InlineData("njsonschema", "Price", typeof(decimal?))]
    [InlineData("meta-schema-ref", "Parameters", typeof(JsonElement?))]
    [InlineData("opened", "Sender.Login", typeof(string))]
    [InlineData("nested-choices", "Review.By.Bot", typeof(bool?))]
    [InlineData("zod", "At", typeof(DateTimeOffset))]
    [InlineData("zod", "Limits.Output", typeof(double))]
    [InlineData("zod", "Target.Size", typeof(long?))]
    [InlineData("stj", "Id", typeof(Guid))]
    [InlineData("stj", "Count", typeof(long?))]
    [InlineData("stj", "Price", typeof(decimal?))]
    [InlineData("exported", "Price", typeof(decimal?))]
    [InlineData("exported", "Scores", typeof(IReadOnlyDictionary<string, long>))]
    [InlineData("inferred", "Local", typeof(DateTimeOffset))]
    [InlineData("inferred", "Cost", typeof(double))]
    [InlineData("inferred", "ByDay", typeof(IReadOnlyDictionary<string, long>))]
    [InlineData("inferred", "Steps.Ok", typeof(bool?))]
    public void A_member_has_the_type_that_the_tool_meant(string name, string path, Type expected) =>
        Assert.Equal(expected, ForeignSchemas.Types[name].TypeOf(path));

    [Theory]
    [InlineData("multi-value-tag", 0, "Pet", "MultiValueTagPetReptile")]
    [InlineData("optional-tag", 0, "Params", "OptionalTagParamsForm")]
    [InlineData("njsonschema", 0, "Pet", "Dog")]
    [InlineData("nested-choices", 0, "Pet", "Cat")]
    [InlineData("zod", 1, "Step", "ZodStepCall")]
    [InlineData("stj", 0, "Pet", "StjPetDog")]
    [InlineData("exported", 1, "Pet", "Cat")]
    [InlineData("exported", 0, "Level", "Level")]
    public void A_value_is_read_as_its_case(string name, int line, string property, string expected)
    {
        var type = ForeignSchemas.Types[name];

        Assert.Equal(
            expected, type.Record.GetProperty(property)!.GetValue(type.Read(ForeignSchemas.LinesOf(name)[line]).Record)!.GetType().Name);
    }

    [Fact]
    public void A_catch_all_case_takes_other_tags_and_what_does_not_fit_its_own_tag()
    {
        var type = ForeignSchemas.Types["message-part"];
        string[] lines = ForeignSchemas.LinesOf("message-part");

        Assert.Equal(["Text", "Call", "Link", "Other", "Other"],
            lines.Select(line => type.Read(line).Record.GetType().Name["MessagePart".Length..]));
        Assert.Equal(lines, type.Load(lines).Rows);
        Assert.True(ForeignSchemas.Types["catch-all-union"].TypeOf("Parts").GenericTypeArguments[0].IsAbstract);
    }

    [Fact]
    public void What_cannot_be_read_is_a_bad_line_when_it_is_loaded()
    {
        var (rows, report) = ForeignSchemas.Types["late-failure"].Load(ForeignSchemas.LinesOf("late-failure"));

        Assert.Single(rows);
        Assert.Equal([2, 3, 4], report.BadLines.Select(bad => bad.Line));
        Assert.Contains("/k: Expected one of \"a\", \"b\"", report.BadLines[2].Cause);
    }

    [Fact]
    public void An_inferred_schema_builds_with_no_warning_and_loads_its_log()
    {
        Assert.Empty(GeneratorHost.Run(ForeignSchemas.Item("inferred")).Diagnostics);
        Assert.Equal(2, ForeignSchemas.Types["inferred"].Load(ForeignSchemas.LinesOf("inferred")).Rows.Count);
        Assert.All(ForeignSchemas.LinesOf("inferred"), line => Assert.Empty(ForeignSchemas.Types["inferred"].Read(line).Errors));
    }

    [Fact]
    public void Decimals_and_quoted_numbers_are_summed_and_come_back_whole()
    {
        const string Code = """"
            using System.Linq;
            using JsonEngine;

            public static class Program
            {
                public static string Run()
                {
                    var store = Ofnjsonschema.NjsonschemaStore.FromJsonl(new System.IO.MemoryStream("""
                        {"price":1234567890.123456789,"level":1}
                        {"price":0.5}
                        """u8.ToArray()));
                    long? count = Ofstjwebnumbers.StjWebNumbers.Parse("""{"count":"3"}""").Count;
                    return System.FormattableString.Invariant(
                        $"{store.Where(e => e.Price < 1).Sum(e => e.Price)} {store.ToList()[0].Price} {store.ToList()[0].Level} {count}");
                }
            }
            """";

        var assembly = Assembly.Load(
            GeneratorHost.Compile(
                new(Mapping: 2) { Code = Code }, ForeignSchemas.Item("njsonschema"), ForeignSchemas.Item("stj-web-numbers")));

        Assert.Equal("0.5 1234567890.123456789 High 3", assembly.GetType("Program")!.GetMethod("Run")!.Invoke(null, null));
    }

    [Fact]
    public void The_first_mapping_keeps_its_types_and_loses_nothing_in_silence()
    {
        string[] names =
            ["njsonschema", "stj-web-numbers", "multi-value-tag", "zod-enum-record", "untagged-root-union", "openapi-nullable"];
        var types = GeneratorHost.Load(names.Select(ForeignSchemas.Item));
        var dog = types["njsonschema"].Read(ForeignSchemas.LinesOf("njsonschema")[0]);

        Assert.Equal(
            [typeof(string), typeof(long?), typeof(double?), typeof(JsonElement?), typeof(JsonElement?), typeof(JsonElement)],
            [
                types["njsonschema"].TypeOf("Id"), types["njsonschema"].TypeOf("Level"), types["njsonschema"].TypeOf("Price"),
                types["stj-web-numbers"].TypeOf("Count"), types["multi-value-tag"].TypeOf("Pet"), types["zod-enum-record"].TypeOf("R.U"),
            ]);
        Assert.Equal("/pet/barks", Assert.Single(dog.Errors).Pointer);
        Assert.True(types["untagged-root-union"].Record.GetProperty("Action")!.IsDefined(typeof(RequiredMemberAttribute)));
        types["openapi-nullable"].AssertRoundTrips("""{"note":"x","n":null}""");
    }

    [Theory]
    [InlineData("defs-only", 1, "JE0005", "{\"$ref\": \"defs-only.json#/$defs/Ping\"}")]
    [InlineData("openapi-nullable", 1, "JE0007", "\"nullable\"")]
    [InlineData("njsonschema", 1, "JE0007", "\"discriminator\"")]
    [InlineData("njsonschema", 2, "JE0008", "\"barks\"")]
    [InlineData("name-rebinding", 1, "JE0006 JE0006", "\"userId\" and \"user_id\"")]
    public void What_would_go_wrong_in_silence_is_a_warning(string name, int mapping, string ids, string words)
    {
        var diagnostics = GeneratorHost.Run(new Project(mapping), ForeignSchemas.Item(name)).Diagnostics;

        Assert.Equal(ids, string.Join(' ', diagnostics.Select(diagnostic => diagnostic.Id)));
        Assert.Contains(diagnostics, diagnostic => diagnostic.GetMessage(CultureInfo.InvariantCulture).Contains(words));
    }

    [Fact]
    public void A_pinned_name_stays_with_its_key()
    {
        var result = GeneratorHost.Run(new SchemaItem("/pinned.json", """
            {"properties": {
              "userId": {"type": "string"}, "user_id": {"type": "string", "x-member-name": "UserId"},
              "mode": {"enum": ["text+image", "text-image"], "x-member-names": {"text-image": "TextImage"}}}}
            """));
        string code = string.Join(
            ' ', result.GeneratedSources[0].SourceText.ToString().Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries));

        Assert.Empty(result.Diagnostics);
        Assert.Contains("(\"user_id\")] public string? UserId {", code);
        Assert.Contains("(\"text-image\")] TextImage,", code);
    }

    [Fact]
    public void A_file_of_definitions_gives_their_types() =>
        Assert.NotNull(ForeignSchemas.Types["zod"].Record.Assembly.GetType("Ofdefsonly.Ping"));

    [Fact]
    public void Times_with_no_offset_are_valid_where_format_is_an_annotation()
    {
        var lenient = EventType.AllIn(
            Assembly.Load(GeneratorHost.Compile(new() { AssertsFormat = false }, ForeignSchemas.Item("local-times"))));
        string[] lines = ForeignSchemas.LinesOf("local-times");

        Assert.All(lines, line => Assert.False(ForeignSchemas.Types["local-times"].Schema.Validator.IsValid(line)));
        Assert.All(lines, line => Assert.True(lenient["local-times"].Schema.Validator.IsValid(line)));
        Assert.Equal(["""{"when":"2026-01-02T03:04:05Z"}""", """{"time":"03:04:05"}"""], lenient["local-times"].Load(lines).Rows);
    }

    // A UUID is written in lower case and a time in one form, and a text of such a format need not be one unless the format is asserted.
    private static bool IsDocumentedException(EventType type, string json) =>
        (type.Schema.Text.Contains("\"guid\"") || type.Schema.Text.Contains("x-assert-format")) && type.TryRead(json) is null
        && Record.Exception(() => type.Read(json))!.Message is var message
        && (message.Contains("a UUID") || message.Contains("a date and time"));

    // A store keeps only the keys that the schema names, gives times in UTC, and does not tell null from missing.
    private static bool IsPartOf(JsonNode? stored, JsonNode? original) => (stored, original) switch
    {
        (JsonObject part, JsonObject whole) => part.All(member => IsPartOf(member.Value, whole[member.Key])),
        (JsonArray part, JsonArray whole) => part.Count == whole.Count && part.Zip(whole).All(pair => IsPartOf(pair.First, pair.Second)),
        _ => JsonNode.DeepEquals(stored, original)
            || (DateTimeOffset.TryParse($"{stored}", out var time) && DateTimeOffset.TryParse($"{original}", out var other)
                && time == other),
    };
}
