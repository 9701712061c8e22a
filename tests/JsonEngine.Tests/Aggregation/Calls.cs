using JsonEngine.Tests.Storage;

namespace JsonEngine.Tests.Aggregation;

/// <summary>Executions to aggregate, and the windows that come of them.</summary>
internal static class Calls
{
    /// <summary>The start of a window and of a day, long ago.</summary>
    public static DateTimeOffset Origin { get; } = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static EngineExecution<string, string> At(long seconds, long latency) =>
        At(seconds, "small", new() { LatencyMs = latency, Success = true });

    public static EngineExecution<string, string> At(long seconds, string engine, ExecutionMetrics metrics) => new()
    {
        TraceId = $"t-{seconds}",
        TaskId = "chat",
        EngineId = engine,
        Timestamp = Origin.AddSeconds(seconds),
        Input = "a private prompt",
        Output = "pong",
        Metrics = metrics,
    };

    /// <summary>Its fractions are exact in binary, so that sums do not depend on their order.</summary>
    public static EngineExecution<string, string> Random(
        Random random, int withinSeconds) => At(random.Next(withinSeconds), $"e{random.Next(3)}", new()
        {
            LatencyMs = random.Next(5000),
            Success = random.Next(5) > 0,
            QualityScore = random.Next(3) == 0 ? null : random.Next(17) / 16.0,
            TokensInput = random.Next(100),
            CostUsd = random.Next(64) / 1024.0,
        });

    public static string Lines(params IEnumerable<EngineExecution<string, string>> calls) =>
        string.Concat(calls.Select(call => call.ToJson() + "\n"));

    public static AggregatedStats[] Windows(string directory, string filename = "aggregated_stats.jsonl") =>
        [.. Stored.Lines(directory, filename).Select(line => AggregatedStats.Parse(System.Text.Encoding.UTF8.GetBytes(line)))];

    /// <summary>
    /// Checks that each window's revisions count up with ever more events, and that the last equals the stats of all its events.
    /// </summary>
    public static void AssertFinalFigures(string directory, IEnumerable<EngineExecution<string, string>> all)
    {
        var windows = Windows(directory).GroupBy(line => line.WindowStart).OrderBy(window => window.Key).ToList();
        Assert.All(windows, window =>
        {
            long?[] counts = [.. window.Select(line => line.Engines.Sum(engine => engine.Count))];
            Assert.Equal(Enumerable.Range(1, counts.Length), window.Select(line => (int)line.Revision));
            Assert.Equal(counts.Distinct().Order(), counts);
        });
        Assert.Equal(
            EngineExecutionStore.FromRecords(all).StatsByWindow(TimeSpan.FromMinutes(5)).ToList(),
            windows.SelectMany(window => window.Last().Engines.Select(engine => new TimeKey<EngineStats>(window.Key, engine))));
    }
}
