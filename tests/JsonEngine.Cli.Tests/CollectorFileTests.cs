namespace JsonEngine.Cli.Tests;

/// <summary>The commands on a collector's directory.</summary>
public sealed class CollectorFileTests : IDisposable
{
    private const string Call =
        """{"schema_version":1,"trace_id":"t","task_id":"chat","engine_id":"m","timestamp":1767225600,"input":"a","output":"b",""";

    private readonly TempDirectory _temp = new();

    public CollectorFileTests()
    {
        using var collector = DataCollector.Open(Data);
        string[] metrics = ["\"tokens_input\":1e30", "\"tokens_input\":9,\"cost_usd\":0.5", "\"tokens_output\":9", "\"memory_mb\":1"];
        foreach (string more in metrics)
        {
            collector.CollectEngineExecution(
                $$"""{{Call}}"metrics":{"latency_ms":5,"success":true,{{more}}},"sessionId":123,"Tags":"a,b"}""");
        }

        collector.CollectComparisonResult("""
            {"comparison_id":"c","query":"q","winner":{"engine_id":"a","score":0.95},
             "candidates":[{"engine_id":"a","output":"x"},{"engine_id":"b","output":"y"}]}
            """);
    }

    private string Data => _temp.PathOf("data");

    public void Dispose() => _temp.Dispose();

    [Theory]
    [InlineData("convert", "data/events.jsonl", "--out")]
    [InlineData("report", "data/events.jsonl", "--out")]
    [InlineData("dataset", "data/training_samples.jsonl", "--as", "chat", "--validation-out")]
    public void No_command_replaces_stored_events(string command, string target, params string[] options)
    {
        string before = File.ReadAllText(_temp.PathOf(target));
        string input = _temp.Write("copy.jsonl", before);

        var result = Tool.Run([command, input, .. options, _temp.PathOf(target)]);

        Assert.Equal((2, true), (result.ExitCode, result.Error.Contains("belongs to a collector")));
        Assert.Equal(before, File.ReadAllText(_temp.PathOf(target)));
    }

    [Fact]
    public void Stats_reads_all_that_was_accepted_and_counts_the_calls_with_no_price()
    {
        var result = Tool.Run("stats", Data, "--strict", "--format", "json");

        Assert.Equal((4, false), (result.Json[0].GetProperty("count").GetInt32(), result.Output.Contains("unpriced")));
        Assert.Contains("too large for 'metrics.tokens_input'", result.Error);
        Assert.Contains("1 unpriced", result.Error);

        string recorded = $$$"""{{{Call}}}"metrics":{"latency_ms":5,"success":true,"tokens_input":1},"model_call":{"id":"c"}}""";
        AtomicFile.AppendLines(Path.Combine(Data, "events.jsonl"), recorded);
        Assert.Equal(2, Tool.Run("stats", Data, "--format", "json").Json[0].GetProperty("unpriced_count").GetInt32());
    }
}
