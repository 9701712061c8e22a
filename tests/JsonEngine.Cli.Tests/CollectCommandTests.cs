using System.Text.Json;

namespace JsonEngine.Cli.Tests;

public sealed class CollectCommandTests : IDisposable
{
    private const string Mixed = "{\"model\":\"a\"}\n{\"latency_ms\":-1}\n\nnot json\n{\"model\":\"b\"}\n";

    private readonly TempDirectory _temp = new();

    private string Out => _temp.PathOf("out");

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void The_vicuna_comparisons_give_258_gold_47_silver_and_12_bronze_samples()
    {
        JsonElement summary = Tool.Run("collect", "comparison_result", PublicData.PathOf("vicuna/comparisons.jsonl"), "--out", Out, "--format", "json").Json[0];

        Assert.Equal((320, 317), (summary.GetProperty("written").GetInt32(), summary.GetProperty("samples").GetInt32()));
        Assert.Equal(
            new Dictionary<string, int> { ["gold"] = 258, ["silver"] = 47, ["bronze"] = 12 },
            Lines("training_samples.jsonl").CountBy(line => JsonElement.Parse(line).GetProperty("tier").GetString()!).ToDictionary());
    }

    [Fact]
    public void The_llmperf_events_aggregate_to_27_lines_and_to_no_more_when_run_again()
    {
        string events = PublicData.PathOf("llmperf/events.jsonl");
        Assert.Equal(0, Tool.Run("collect", "engine_execution", events, "--out", Out).ExitCode);
        Assert.Equal(File.ReadAllLines(events), Lines("events.jsonl"));

        Assert.Equal(27, Tool.Run("aggregate", Out, "--format", "json").Json[0].GetProperty("windows_written").GetInt32());
        Assert.Equal(0, Tool.Run("aggregate", Out, "--format", "json").Json[0].GetProperty("events_read").GetInt32());
        Assert.Equal(27, Lines("aggregated_stats.jsonl").Length);
    }

    [Fact]
    public void Invalid_lines_are_named_and_kept_and_cost_no_other()
    {
        ToolResult result = Tool.Pipe(Mixed, "collect", "llm_log", "--out", Out);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("standard input, line 2: /latency_ms", result.Error);
        Assert.Contains("standard input, line 4: ", result.Error);
        Assert.Equal(["{\"model\":\"a\"}", "{\"model\":\"b\"}"], Lines("llm_log.jsonl"));
        Assert.Equal(2, Lines("rejected.jsonl").Length);
    }

    [Fact]
    public void A_configuration_can_name_the_directory_and_stop_at_the_first_invalid_line()
    {
        string config = _temp.Write(
            "c.json", JsonSerializer.Serialize(new { json_engine = new { strict_validation = true, output = new { base_path = Out } } }));

        Assert.Equal(1, Tool.Pipe(Mixed, "collect", "llm_log", "-", "--config", config).ExitCode);
        Assert.Equal(["{\"model\":\"a\"}"], Lines("llm_log.jsonl"));
    }

    [Fact]
    public void A_schema_file_gives_a_channel_of_its_own()
    {
        string schema = _temp.Write("tool_call.json", """{"properties":{"tool":{"$ref":"name.json"}}}""");
        _temp.Write("name.json", """{"type":"string"}""");
        string calls = _temp.Write("calls.json", "[\n  {\"tool\": \"a\"},\n  {\"tool\": 1}\n]");

        Assert.Contains("calls.json, line 3: /tool", Tool.Run("collect", "--schema", schema, calls, "--out", Out).Error);
        Assert.Equal(1, Tool.Run("collect", "renamed", calls, "--schema", schema, "--out", Out).ExitCode);
        Assert.Single(Lines("tool_call.jsonl"));
        Assert.Single(Lines("renamed.jsonl"));
    }

    [Theory]
    [InlineData("Did you mean llm_log?", "collect", "llm_logs", "--out", "OUT")]
    [InlineData("--out", "collect", "llm_log")]
    [InlineData("absent.jsonl", "collect", "llm_log", "absent.jsonl", "--out", "OUT")]
    [InlineData("absent.json does not exist", "collect", "llm_log", "--config", "absent.json", "--out", "OUT")]
    [InlineData("does not exist", "aggregate", "OUT")]
    public void A_mistake_is_explained_and_creates_nothing(string explanation, params string[] arguments)
    {
        ToolResult result = Tool.Run([.. arguments.Select(argument => argument == "OUT" ? Out : argument)]);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(explanation, result.Error);
        Assert.False(Directory.Exists(Out));
    }

    private string[] Lines(string filename) => File.ReadAllLines(Path.Combine(Out, filename));
}
