using JsonEngine;
using Quickstart;

// Pass a directory to keep the files somewhere of your choice.
string directory = args is [var chosen] ? chosen : Directory.CreateTempSubdirectory("jsonengine-quickstart-").FullName;

// 1. Record. Disposing the collector returns once everything is on disk.
await using (var collector = DataCollector.Open(directory))
{
    var traffic = new MadeUpTraffic(end: DateTimeOffset.UtcNow.AddMinutes(-10));
    foreach (var call in traffic.Calls(50_000))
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
        Failed = g.Count(e => !e.Metrics.Success),
        P95 = g.Percentile(e => e.Metrics.LatencyMs, 95),
        Cost = g.Sum(e => e.Metrics.CostUsd),
    })
    .OrderByDescending(r => r.Calls);

Console.WriteLine("\nBy engine:");
foreach (var r in engines)
{
    Console.WriteLine($"  {r.Engine,-8} {r.Calls,6} calls {r.Failed,4} failed   p95 {r.P95,5:F0} ms   ${r.Cost:F2}");
}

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
