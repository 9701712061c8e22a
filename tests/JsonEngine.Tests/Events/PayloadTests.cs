using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace JsonEngine.Tests.Events;

public sealed partial class PayloadTests
{
    [Fact]
    public void A_string_is_written_as_a_string_and_all_else_as_embedded_JSON()
    {
        AssertRoundTrips("{\"a\":1}", "\"{\\\"a\\\":1}\"");
        AssertRoundTrips(42, "42");
        AssertRoundTrips(1.5m, "1.5");
        AssertRoundTrips(true, "true");
        AssertRoundTrips<long?>(null, "null");
        AssertRoundTrips<double?>(0.5, "0.5");
        AssertRoundTrips(JsonElement.Parse("[1, {}]"), "[1,{}]");
        AssertRoundTrips(new LlmLog { Model = "m" }, """{"model":"m"}""");
        AssertRoundTrips(new Prompt("é", 3), """{"text":"é","max_tokens":3}""", Context.Default);
        AssertRoundTrips(new LlmLog(), "{}", Context.Default);
    }

    [Fact]
    public void A_JSON_node_is_a_payload() =>
        Assert.Contains("\"input\":{\"a\":1}", Executions.Of(new JsonObject { ["a"] = 1 }, "").ToJson());

    [Fact]
    public void A_type_with_no_serializer_is_named_with_the_remedy()
    {
        string message = Assert.Throws<JsonEngineException>(() => Executions.Of(new Prompt("", 1), "").ToJson()).Message;

        Assert.Contains(nameof(Prompt), message);
        Assert.Contains("JsonSerializerContext", message);
    }

    [Fact]
    public void A_payload_of_another_shape_is_reported_at_its_place()
    {
        string json = Executions.Of("text", "").ToJson();

        Assert.StartsWith(
            "/input: ",
            Assert.Throws<JsonEngineException>(() => EngineExecution<Prompt, string>.Parse(json, Context.Default)).Message);
    }

    [Fact]
    public void Any_payload_can_be_read_as_text() =>
        Assert.Equal(
            """{"model":"m"}""", EngineExecution<string, string>.Parse(Executions.Of(new LlmLog { Model = "m" }, "").ToJson()).Input);

    [Theory]
    [InlineData(63, true)]
    [InlineData(64, false)]
    public void A_payload_too_deep_for_readers_is_invalid(int depth, bool isValid)
    {
        var payload = JsonElement.Parse(new string('[', depth) + new string(']', depth));

        Assert.Equal(isValid, Executions.Of(payload, "").Validate().Count == 0);
    }

    [Fact]
    public void System_Text_Json_gives_the_same_JSON_with_or_without_a_context()
    {
        var plain = Executions.Of("ping", "pong");
        var typed = Executions.Of(new Prompt("hi", 3), 5);
        var typeInfo = EngineExecutionJsonContext.Default.EngineExecution<Prompt, int>(Context.Default);

        Assert.Equal(plain.ToJson(), JsonSerializer.Serialize(plain));
        Assert.Equal([plain], JsonSerializer.Deserialize<EngineExecution<string, string>[]>($"[{plain.ToJson()}]")!);
        Assert.Equal(
            typed.ToJson(Context.Default),
            string.Concat(JsonSerializer.Serialize(typed, typeInfo).Where(c => !char.IsWhiteSpace(c))));
        Assert.Equal(typed, JsonSerializer.Deserialize(typed.ToJson(Context.Default), typeInfo));
        Assert.Contains("\"input\":{\"text\":\"hi\",\"maxTokens\":3}", JsonSerializer.Serialize(typed, JsonSerializerOptions.Web));
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<LlmLog>("""{"model":5}"""));
    }

    private static void AssertRoundTrips<T>(T payload, string json, IJsonTypeInfoResolver? payloads = null)
    {
        var execution = Executions.Of(payload, "pong");

        Assert.Contains($"\"input\":{json},\"output\":\"pong\"", execution.ToJson(payloads));
        Assert.Equal(execution, EngineExecution<T, string>.Parse(execution.ToJson(payloads), payloads));
    }

    private sealed record Prompt(string Text, int MaxTokens);

    [JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, WriteIndented = true)]
    [JsonSerializable(typeof(Prompt))]
    private sealed partial class Context : JsonSerializerContext;
}
