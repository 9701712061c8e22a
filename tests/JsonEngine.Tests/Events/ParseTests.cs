using System.Globalization;
using System.Text;

namespace JsonEngine.Tests.Events;

public sealed class ParseTests
{
    [Theory]
    [InlineData("\uFEFF{\"model\":\"m\",\"tokens_input\":3000}")]
    [InlineData("{\r\n  \"tokens_input\" : 3000.0,\r\n  \"model\" : \"m\"\r\n}\r\n")]
    [InlineData("""{"mod\u0065l":"\u006d","tokens_input":3e3}""")]
    [InlineData("""{"model":"first","tokens_input":3000,"model":"m","route":null}""")]
    public void Other_spellings_give_the_same_event(string json) =>
        Assert.Equal(new LlmLog { Model = "m", TokensInput = 3000 }, LlmLog.Parse(json));

    [Fact]
    public void A_lone_surrogate_escape_becomes_the_replacement_character() =>
        Assert.Equal("\\u\uFFFD/\n😀", LlmLog.Parse("""{"model":"\\u\ud800\/\n\ud83d\ude00"}""").Model);

    [Theory]
    [InlineData("2026-01-31T09:30:00Z", "2026-01-31T09:30:00.0000000+00:00")]
    [InlineData("2026-01-31t09:30:00.123456789z", "2026-01-31T09:30:00.1234567+00:00")]
    [InlineData("2026-01-31T09:30:00.5-03:30", "2026-01-31T09:30:00.5000000-03:30")]
    [InlineData("2026-01-31T23:30:00+23:00", "2026-01-31T00:30:00.0000000+00:00")]
    [InlineData("2016-12-31T23:59:60Z", "2016-12-31T23:59:59.9999999+00:00")]
    [InlineData("2026-01-31 09:30:00", "2026-01-31T09:30:00.0000000+00:00")]
    public void Every_RFC_3339_time_is_read(string text, string expected) =>
        Assert.Equal(expected, LlmLog.Parse($$"""{"ts":"{{text}}"}""").Ts?.ToString("O", CultureInfo.InvariantCulture));

    [Theory]
    [InlineData("", "not valid JSON")]
    [InlineData("[]", "Expected an object, but found an array.")]
    [InlineData("""{"query":"q" """, "not valid JSON")]
    [InlineData("""{"query":"q"}""", "The required property \"comparison_id\" is missing.")]
    [InlineData(
        """{"candidates":[{"engine_id":"a","output":""},{"output":""}]}""",
        "/candidates/1: The required property \"engine_id\" is missing.")]
    [InlineData("""{"winner":{"engine_id":"a","score":"high"}}""", "/winner/score: Expected a number, but found \"high\".")]
    [InlineData("""{"metrics":{"latency_ms":1.5}}""", "/metrics/latency_ms: Expected an integer")]
    [InlineData("""{"metrics":{"latency_ms":9223372036854775808}}""", "fits in 64 bits")]
    [InlineData("""{"timestamp":1700000000000}""", "/timestamp: Expected seconds since 1970")]
    public void A_fault_is_named_with_its_place(string json, string message) =>
        Assert.Contains(message, Assert.Throws<JsonEngineException>(() => ComparisonResult.Parse(json)).Message);

    [Fact]
    public void Text_after_the_event_and_text_in_another_encoding_are_refused()
    {
        Assert.Throws<JsonEngineException>(() => LlmLog.Parse("{}{}"));
        Assert.Contains(
            "UTF-8",
            Assert.Throws<JsonEngineException>(() => LlmLog.Parse(Encoding.Latin1.GetBytes("""{"model":"é"}"""))).Message);
    }

    [Fact]
    public void Built_in_schemas_are_found_by_name() => Assert.All(
        ["engine_execution", "comparison_result", "training_sample", "llm_log", "aggregated_stats"],
        name => Assert.Contains($"\"title\":\"{name}\"", EventSchemas.Find(name)!.Text));
}
