using System.Text.Json;
using System.Text.Json.Nodes;
using JsonEngine.Tracing;

namespace JsonEngine.Tests.Collection;

/// <summary>Whatever the collector accepts, its own loader reads.</summary>
public sealed class AcceptedLinesTests : CollectorTest
{
    private const string FullExecution = """
        {"schema_version":1,"trace_id":"t","task_id":"chat","engine_id":"m","timestamp":1767225600,"input":"a","output":"b",
         "metrics":{"latency_ms":5,"success":true,"memory_mb":1.5,"quality_score":0.5,"tokens_input":3,"cost_usd":0.1},
         "engine_instance_id":"i","status":"ok","error_type":"e","session_id":"s","tags":["x"],
         "model_call":{"id":"c","started_at":"2026-01-01T00:00:00.5Z","http_status":200,"tokens_reasoning":1,"cache_hit":false}}
        """;

    private static readonly string[] Values =
    [
        "null", "true", "0", "-0", "-1", "1.0", "1e2", "0.5", "123", "9223372036854775807", "9223372036854775808", "1e30", "1e999",
        "1e-999", "253402300799", "100000000000000000000.0", "\"\"", "\"a,b\"", "\"12\"", "\"NaN\"", "\"\\ud800\"", "\"\\u0000\"",
        "[]", "[1]", "[null]", "[\"a\"]", "[[]]", "{}", "{\"id\":5}", "{\"id\":\"x\",\"cache_hit\":[]}",
        "\"0000-01-01T00:00:00Z\"", "\"9999-12-31T23:59:59-05:00\"",
        "\"0001-01-01T00:00:00+23:59\"", "\"2016-12-31T23:59:60Z\"", "\"2026-01-01t00:00:00.123456789012z\"",
        "\"2026-01-01T00:00:00\\u002B01:00\"", "\"0000-01-01T00:00:00\\u002B01:00\"",
        new string('[', 62) + new string(']', 62), new string('[', 63) + new string(']', 63), new string('[', 64) + new string(']', 64),
    ];

    private static ReadOptions Strict => new() { SkipBadLines = false };

    [Fact]
    public async Task Executions()
    {
        int accepted = await CollectMutations(EngineExecution<string, string>.Schema, FullExecution);

        Assert.Equal(accepted, EngineExecutionStore.FromJsonl(Temp.Path, Strict).ToList().Count);
        Assert.Equal(accepted, EngineExecutionStore.ScanJsonl(Temp.Path, Strict).Count());
    }

    [Fact]
    public async Task Comparisons()
    {
        int accepted = await CollectMutations(ComparisonResult.Schema, """
            {"comparison_id":"c","query":"q","timestamp":1,"trace_id":"t","winner":{"engine_id":"a","score":0.95,"tie":false},
             "candidates":[{"engine_id":"a","output":"x","metrics":{"latency_ms":1,"cost_usd":1}},{"engine_id":"b","output":"y"}]}
            """);

        Assert.Equal(accepted, ComparisonResultStore.FromJsonl(Temp.Path, Strict).ToList().Count);
        Assert.NotEmpty(TrainingSampleStore.FromJsonl(Temp.Path, Strict).ToList());
    }

    [Fact]
    public async Task Logs()
    {
        int accepted = await CollectMutations(LlmLog.Schema, """
            {"ts":"2026-01-01T00:00:00Z","route":"r","status":"ok","model":"m","latency_ms":1.5,
             "tokens_input":1,"session_id":"s","tags":["a"]}
            """);

        Assert.Equal(accepted, LlmLogStore.FromJsonl(Temp.Path, Strict).ToList().Count);
    }

    [Fact]
    public void A_number_too_large_for_its_column_is_missing_with_a_warning()
    {
        File.WriteAllLines(EventsPath, [Execution, Execution.Replace("\"latency_ms\":17", "\"latency_ms\":1e30,\"tokens_input\":4")]);

        var calls = EngineExecutionStore.FromJsonl(EventsPath, Strict);

        var stats = Assert.Single(calls.StatsByEngine().ToList());
        Assert.Equal((2, 17, 17, 4), (stats.Count, stats.LatencyMs!.Min, stats.LatencyMs.Avg, stats.TokensInput));
        Assert.EndsWith("line 2: a value too large for 'metrics.latency_ms' was read as missing.", Assert.Single(calls.Report.Warnings));
    }

    [Fact]
    public void A_key_that_resembles_a_field_stands_for_it_only_if_its_value_fits()
    {
        File.WriteAllLines(EventsPath, [With("\"sessionId\":\"s\",\"Tags\":[\"a\",1]"), With("\"SessionId\":\"s\",\"sessionId\":123")]);

        Assert.Equal(
            [("s", null), ("s", null)], EngineExecutionStore.FromJsonl(EventsPath, Strict).ToList().Select(e => (e.SessionId, e.Tags)));
    }

    [Theory]
    [InlineData("""{"provider":"p"}""", "p", false)]
    [InlineData("""{"provider":"p","retries":3}""", "p", true)]
    [InlineData("""{"provider":"p","id":5}""", null, true)]
    [InlineData("\"gpt\"", null, true)]
    [InlineData("[1]", null, true)]
    [InlineData("null", null, true)]
    public async Task A_model_call_of_another_shape_is_an_unknown_key(string value, string? provider, bool isUnknown)
    {
        string line = With($"\"model_call\":{value}");
        await using (DataCollector collector = Open())
        {
            Assert.True(collector.CollectEngineExecution(line).IsAccepted);
        }

        var parsed = EngineExecution<string, string>.Parse(line);
        ModelCall? loaded = Assert.Single(EngineExecutionStore.FromJsonl(EventsPath, Strict).ToList()).ModelCall;
        Assert.Equal((provider, provider, provider is null), (parsed.ModelCall?.Provider, loaded?.Provider, loaded is null));
        Assert.Equal(isUnknown ? value : null, parsed.AdditionalProperties?["model_call"].GetRawText());
        Assert.Equal(line, parsed.ToJson());
    }

    private static string With(string members) => $"{Execution[..^1]},{members}}}";

    /// <summary>Gives some keys a strange value, or a neighbour with the same name or one in another convention.</summary>
    private static string Mutate(JsonNode? node, Random random)
    {
        return node switch
        {
            JsonObject members => $"{{{string.Join(",", members.Select(member => Member(member.Key, member.Value)))}}}",
            JsonArray items => $"[{string.Join(",", items.Select(item => Mutate(item, random)))}]",
            _ => node!.ToJsonString(),
        };

        string Member(string key, JsonNode? value)
        {
            string usual = $"\"{key}\":{Mutate(value, random)}", strange = Values[random.Next(Values.Length)];
            string alike = random.Next(2) == 0 ? key.ToUpperInvariant() : JsonNamingPolicy.CamelCase.ConvertName(key).Replace("_", "");
            return random.Next(60) switch
            {
                0 or 1 => $"\"{key}\":{strange}",
                2 or 3 => $"\"{alike}\":{strange}",
                4 => $"{usual},\"{alike}\":{strange}",
                5 => $"\"{alike}\":{strange},{usual}",
                6 => $"\"{key}\":{strange},{usual}",
                7 => $"{usual},\"{key}\":{strange}",
                _ => usual,
            };
        }
    }

    private async Task<int> CollectMutations(EventSchema schema, string valid)
    {
        var (random, record) = (new Random(14), JsonNode.Parse(valid));
        await using DataCollector collector = Open();
        int accepted = Enumerable.Range(0, 4000).Count(_ => collector.Collect(schema, Mutate(record, random)).IsAccepted);
        Assert.InRange(accepted, 500, 3900);
        return accepted;
    }
}
