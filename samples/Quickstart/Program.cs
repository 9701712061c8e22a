using JsonEngine;
using Quickstart;

// Pass a directory to keep the files somewhere of your choice, and after it a file of engine_execution events to record those instead.
string directory = args is [var chosen, ..] ? chosen : Directory.CreateTempSubdirectory("jsonengine-quickstart-").FullName;

// 1. Record. Disposing the collector returns once everything is on disk.
await using (var collector = DataCollector.Open(directory))
{
    var traffic = new MadeUpTraffic(end: DateTimeOffset.UtcNow.AddMinutes(-10));
    foreach (var call in args is [_, var file]
        ? File.ReadLines(file).Select(line => EngineExecution<string, string>.Parse(line))
        : traffic.Calls(50_000))
    {
        collector.Collect(call);
    }

    foreach (var comparison in traffic.Comparisons(400))
    {
        collector.Collect(comparison);
    }
}

// 2. Aggregate: one line of statistics for each five-minute window.
await new MetricsAggregator(directory).RunOnceAsync();

var calls = EngineExecutionStore.FromJsonl(directory);
Console.WriteLine($"{calls.RowCount} calls in {AggregatedStatsStore.FromJsonl(directory).RowCount} windows, written to {directory}");

// 3. Ask, with LINQ.
var engines = calls
    .GroupBy(e => e.EngineId)
    .Select(g => new
    {
        Engine = g.Key,
        Calls = g.Count(),
        Failed = g.Average(e => e.Metrics.Success ? 0.0 : 1.0),
        P50 = g.Where(e => e.Metrics.Success).Percentile(e => e.Metrics.LatencyMs, 50),
        P95 = g.Where(e => e.Metrics.Success).Percentile(e => e.Metrics.LatencyMs, 95),
        Cost = g.Sum(e => e.Metrics.CostUsd ?? 0),
    })
    .OrderByDescending(r => r.Calls);

Console.WriteLine("\nBy engine:");
foreach (var r in engines)
{
    Console.WriteLine(
        $"  {r.Engine,-15} {r.Calls,6} calls {r.Failed * 100,6:F2}% failed   p50 {r.P50,7:F1} ms   p95 {r.P95,7:F1} ms   ${r.Cost:F2}");
}

// Ordinary C# runs on the columns too.
var speeds = calls
    .Where(e => e.Metrics is { Success: true, TokensOutput: > 0 })
    .CountBy(e => e.Metrics.LatencyMs switch { < 1000 => "fast", < 5000 => "slow", _ => "very slow" })
    .OrderBy(speed => speed.Key, StringComparer.Ordinal);
Console.WriteLine($"\nAnswers: {string.Join(", ", speeds.Select(speed => $"{speed.Value} {speed.Key}"))}");

// 4. Or with text, as the command line does.
Console.WriteLine("\nSlow failures:");
Console.WriteLine(calls.Query()
    .Filter("not metrics.success and metrics.latency_ms >= 1000")
    .Aggregate(by: ["error_type"], metrics: new() { ["calls"] = "count", ["slowest"] = "max(metrics.latency_ms)" }));

// 5. Each comparison's winner became a training sample.
var tiers = from sample in TrainingSampleStore.FromJsonl(directory)
            group sample by sample.Tier into g
            orderby g.Key
            select $"{g.Count()} {g.Key}";
Console.WriteLine($"\nTraining samples: {string.Join(", ", tiers)}");
