using System.Text.Json;

namespace JsonEngine.Tests.Aggregation;

public sealed class EngineStatsTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_llmperf_events_give_the_published_figures(bool isLoaded)
    {
        string path = PublicData.PathOf("llmperf/events.jsonl");
        List<EngineStats> engines = (isLoaded ? EngineExecutionStore.FromJsonl(path) : EngineExecutionStore.ScanJsonl(path))
            .StatsByEngine()
            .ToList();

        Assert.Equal((19, 2845), (engines.Count, engines.Sum(engine => engine.Count)));
        Assert.All(engines, engine =>
        {
            var published = JsonElement.Parse(File.ReadAllText(PublicData.PathOf($"llmperf/summary/{engine.EngineId}.json")));
            double Quantile(int rank) => 1000 * published.GetProperty($"results_end_to_end_latency_s_quantiles_p{rank}").GetDouble();

            Assert.Equal(Quantile(50), engine.SuccessLatencyMs!.P50!.Value, tolerance: 0.5);
            Assert.Equal(Quantile(95), engine.SuccessLatencyMs.P95!.Value, tolerance: 0.5);
            Assert.Equal(Quantile(99), engine.SuccessLatencyMs.P99!.Value, tolerance: 0.5);
            Assert.Equal(1 - published.GetProperty("results_error_rate").GetDouble(), engine.SuccessRate!.Value, tolerance: 1e-12);
        });
    }

    [Fact]
    public void Every_figure_is_right_and_one_with_no_values_is_left_out()
    {
        EngineExecution<string, string>[] calls =
        [
            Calls.At(
                0, "b", new() { LatencyMs = 10, Success = true, QualityScore = 0.5, TokensInput = 3, TokensOutput = 0, CostUsd = 0.25 }),
            Calls.At(0, "b", new() { LatencyMs = 20, Success = true, QualityScore = 1, TokensInput = 4 }),
            Calls.At(0, "b", new() { LatencyMs = 60, Success = false, CostUsd = 0.5 }),
            Calls.At(0, "b", new() { LatencyMs = 110, Success = false }),
            Calls.At(0, "a", new() { LatencyMs = 7, Success = false }),
        ];

        List<EngineStats> engines = EngineExecutionStore.FromRecords(calls).StatsByEngine([50, 87.5]).ToList();

        const string Expected = """
            {"schema_version":1,"window_start":0,"window_end":0,"revision":1,"engines":[
              {"engine_id":"a","count":1,"success_count":0,"success_rate":0,"latency_ms":{"min":7,"max":7,"avg":7,"p50":7,"p87.5":7}},
              {"engine_id":"b","count":4,"success_count":2,"success_rate":0.5,
               "latency_ms":{"min":10,"max":110,"avg":50,"p50":40,"p87.5":91.25},
               "success_latency_ms":{"min":10,"max":20,"avg":15,"p50":15,"p87.5":18.75},
               "mean_quality":0.75,"tokens_input":7,"tokens_output":0,"cost_usd":0.75}]}
            """;
        var line = new AggregatedStats
        {
            WindowStart = DateTimeOffset.UnixEpoch,
            WindowEnd = DateTimeOffset.UnixEpoch,
            Revision = 1,
            Engines = engines,
        };
        Assert.True(JsonElement.DeepEquals(JsonElement.Parse(Expected), JsonElement.Parse(line.ToJson())), line.ToJson());
    }

    [Fact]
    public void A_scan_reads_its_files_once()
    {
        long rows = 0;
        var options = new ReadOptions { Progress = new Counter(progress => rows += progress.Rows) };
        byte[] lines = System.Text.Encoding.UTF8.GetBytes(Calls.At(0, 1).ToJson() + "\n");

        Assert.Single(
            EngineExecutionStore.ScanJsonl(new MemoryStream(lines), options).StatsByWindow(TimeSpan.FromMinutes(5), [50, 99.9]).ToList());
        Assert.Equal(1, rows);
    }

    private sealed class Counter(Action<ReadProgress> report) : IProgress<ReadProgress>
    {
        public void Report(ReadProgress value) => report(value);
    }
}
