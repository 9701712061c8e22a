using System.Text.Json;
using Clinic;

namespace JsonEngine.Generators.Tests;

/// <summary>The C# that the schemas of this project give, used as a user would.</summary>
public sealed class ShapeTests
{
    private static readonly Order Minimal = new()
    {
        Id = Guid.Empty,
        Total = new() { Amount = 1, Currency = Currency.Eur },
        Lines = [new() { Sku = "ab" }],
        ClosedAt = null,
    };

    [Fact]
    public void A_new_record_starts_with_its_constants_and_defaults() => Assert.Equal(
        """{"id":"00000000-0000-0000-0000-000000000000","version":2,"total":{"amount":1,"currency":"EUR"},"lines":[{"sku":"ab","quantity":1}],"closed_at":null,"gift":false}""",
        Minimal.ToJson());

    [Fact]
    public void Formats_maps_and_arrays_have_their_natural_types()
    {
        var order = Order.Parse(Fixtures.ExamplesOf("order")[1]);

        Assert.Equal(new Guid("6e8bc430-9c3a-11d9-9669-0800200c9a67"), order.Id);
        Assert.Equal(new DateTimeOffset(2026, 1, 31, 9, 30, 0, 250, TimeSpan.Zero), order.At);
        Assert.Equal(DateTimeOffset.FromUnixTimeSeconds(1700000000), order.ClosedAt);
        Assert.Equal(new DateOnly(2026, 2, 28), order.Due);
        Assert.Equal(new Money { Amount = 1, Currency = Currency.Usd }, order.Fees!["post"]);
        Assert.Equal([1.5, null], order.Grid![0]);
        Assert.Equal(JsonValueKind.Object, order.Context!.Value.ValueKind);
        Assert.Equal("example.com", Order.Parse(Fixtures.ExamplesOf("order")[2]).Link!.Host);
    }

    [Fact]
    public void A_definition_is_one_type_in_every_file_that_refers_to_it() =>
        Assert.Empty(new CallTree { Name = "n", Cost = Minimal.Total, Children = [new() { Name = "child" }] }.Validate());

    [Fact]
    public void A_discriminated_union_is_an_abstract_record_with_a_record_for_each_case()
    {
        var visit = Visit.Parse(Fixtures.ExamplesOf("pydantic")[0]);

        Assert.Equal(3, Assert.IsType<Cat>(visit.Pet).Lives);
        Assert.Equal(["sit"], Assert.IsType<Dog>(visit.Friends![0]).Tricks!);
        Assert.Equal("""{"pet":{"kind":"dog","tricks":[]},"urgency":"low"}""", new Visit { Pet = new Dog() }.ToJson());
        Assert.Equal("search", Assert.IsType<AgentStepAction>(AgentStep.Parse(Fixtures.ExamplesOf("agent_step")[1])).Tool);
    }

    [Fact]
    public void Awkward_names_get_usable_ones()
    {
        var value = Awkward.Parse(Fixtures.ExamplesOf("awkward")[0]);

        Assert.Equal(("c", 1, true, "s", "e"), (value.Class, value.Event, value.AwkwardValue, value.Schema, value.EqualsValue));
        Assert.Equal((1, 2, 3, true, "名"), (value.UserId, value.UserId2, value.UserId3, value._2fa, value.名前));
        Assert.Equal(["LessEqual", "Empty", "Gpt4_1", "Gpt41", "Gpt4_1_2", "_1st", "Class", "AB"], Enum.GetNames<AwkwardOperator>());
    }

    [Fact]
    public void A_definition_does_not_shadow_a_well_known_name() =>
        Assert.IsType<AwkwardSystem>(Awkward.Parse(Fixtures.ExamplesOf("awkward")[0]).System);

    [Fact]
    public void Events_can_be_cases_of_a_union_in_another_file()
    {
        const string Choice = """{"oneOf": [{"$ref": "start.json"}, {"$ref": "stop.json"}]}""";

        var types = GeneratorHost.Load(
            new("/start.json", """{"required": ["type"], "properties": {"type": {"const": "start"}, "pid": {"type": "integer"}}}"""),
            new("/stop.json", """{"required": ["type"], "properties": {"type": {"const": "stop"}}}""") { Namespace = "Other" },
            new("/any.json", Choice),
            new("/batch.json", $$"""{"properties": {"items": {"type": "array", "items": {{Choice}} } } }"""));

        types["start"].AssertRoundTrips("""{"type":"start","pid":1}""");
        types["any"].AssertRoundTrips("""{"type":"stop"}""");
        types["batch"].AssertRoundTrips("""{"items":[{"type":"start","pid":1},{"type":"stop"}]}""");
    }

    [Fact]
    public void Records_compare_lists_maps_JSON_and_URIs_by_content()
    {
        static Order Make(
            double cell = 1, string label = "x", string context = """{"a":1,"b":2}""", string link = "urn:b#c") => Minimal with
            {
                Grid = [[cell, double.NaN]],
                Labels = new Dictionary<string, string> { ["k"] = label },
                Context = JsonElement.Parse(context),
                Link = new(link),
            };

        Assert.True(Make() == Make(context: """{ "b": 2.0, "a": 1 }"""));
        Assert.Equal(Make().GetHashCode(), Make().GetHashCode());
        Assert.All([Make(cell: 2), Make(label: "y"), Make(context: "{}"), Make(link: "urn:b#d")], other => Assert.False(Make() == other));
    }

    [Fact]
    public void What_C_sharp_allows_and_JSON_does_not_is_a_validation_error()
    {
        var broken = Minimal with
        {
            Total = new() { Amount = double.NaN, Currency = (Currency)7 },
            Lines = [null!],
            Context = default(JsonElement),
        };

        Assert.Equal(
            ["/context", "/lines/0", "/total/amount", "/total/currency"],
            broken.Validate().Select(error => error.Pointer).Distinct().Order());
    }

    [Fact]
    public void An_additional_property_cannot_slip_past_the_check_of_a_named_one()
    {
        var order = Minimal with { AdditionalProperties = new Dictionary<string, JsonElement> { ["version"] = JsonElement.Parse("3") } };

        Assert.Equal("/version", Assert.Single(order.Validate()).Pointer);
    }

    [Fact]
    public void A_record_that_holds_itself_is_an_error_and_not_a_stack_overflow()
    {
        List<CallTree> children = [];
        children.Add(new() { Name = "loop", Children = children });

        Assert.Contains("nested too deeply", Assert.Throws<JsonEngineException>(() => children[0].Validate()).Message);
    }

    [Fact]
    public void A_generated_record_is_a_payload_with_no_serializer_context()
    {
        var execution = new EngineExecution<Order, VisitPet>
        {
            TraceId = "t",
            TaskId = "k",
            EngineId = "e",
            Timestamp = DateTimeOffset.UnixEpoch,
            Input = Minimal,
            Output = new Cat(),
            Metrics = new() { LatencyMs = 1, Success = true },
        };

        Assert.Equal(execution, EngineExecution<Order, VisitPet>.Parse(execution.ToJson()));
    }

    [Fact]
    public void The_serializer_context_reads_and_writes_the_same_JSON()
    {
        Assert.Equal(Minimal.ToJson(), JsonSerializer.Serialize(Minimal, OrderJsonContext.Default.Order));
        Assert.Equal(Minimal, JsonSerializer.Deserialize(Minimal.ToJson(), typeof(Order), OrderJsonContext.Default));
        Assert.Equal(Minimal.Total, JsonSerializer.Deserialize("""{"amount":1,"currency":"EUR"}""", CommonJsonContext.Default.Money));
    }
}
