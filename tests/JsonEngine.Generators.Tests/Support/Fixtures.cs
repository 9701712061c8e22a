using System.Text.Json;

namespace JsonEngine.Generators.Tests;

/// <summary>The schemas that this project is built with, the built-in ones, and valid events of each.</summary>
internal static class Fixtures
{
    private static readonly Dictionary<string, string[]> BuiltInExamples = new()
    {
        ["engine_execution"] =
        [
            """{"schema_version":1,"trace_id":"t-9","task_id":"greet","engine_id":"small","timestamp":1700000000,"input":"ping","output":"pong","metrics":{"latency_ms":17,"success":true}}""",
            """{"schema_version":1,"trace_id":"t","task_id":"k","engine_id":"e","timestamp":0,"input":{"a":[1]},"output":null,"tags":["x"],"session_id":"s","metrics":{"latency_ms":0,"success":false,"quality_score":1,"cost_usd":0.25,"cpu_percent":250}}""",
        ],
        ["comparison_result"] =
        [
            """{"comparison_id":"c-9","query":"2+2?","candidates":[{"engine_id":"small","output":"5","metrics":{"latency_ms":11,"quality_score":0.1}},{"engine_id":"large","output":"4","metrics":{"latency_ms":48,"quality_score":0.9}}],"winner":{"engine_id":"large","score":0.9}}""",
        ],
        ["training_sample"] =
        [
            """{"sample_id":"s-9","created_at":1700000060,"source_trace_id":"t-9","tier":"gold","input":"ping","output":"pong","validation":{"quality_score":0.97,"validated":true}}""",
        ],
        ["llm_log"] =
            ["{}", """{"ts":"2026-01-31T09:30:00+05:30","session_id":"s","latency_ms":2824.889627999937,"tokens_input":5,"tags":["eu"]}"""],
        ["aggregated_stats"] =
        [
            """{"schema_version":1,"window_start":0,"window_end":300,"revision":1,"engines":[{"engine_id":"e","count":2,"success_rate":0.5}]}""",
            """{"schema_version":1,"window_start":0,"window_end":300,"revision":1,"engines":[{"latency_ms":{"min":1,"p50":2,"p99.9":3}}]}""",
        ],
    };

    public static Dictionary<string, EventType> Types { get; } =
        EventType.AllIn(typeof(Order).Assembly).Concat(EventType.AllIn(typeof(LlmLog).Assembly)).ToDictionary();

    public static TheoryData<string> Names => [.. Types.Keys];

    public static string[] ExamplesOf(string name) => BuiltInExamples.GetValueOrDefault(name) ?? ExamplesIn(Types[name].Schema.Text);

    public static string[] ExamplesIn(string schema) =>
        [.. JsonElement.Parse(schema).GetProperty("examples").EnumerateArray().Select(example => example.GetRawText())];
}
