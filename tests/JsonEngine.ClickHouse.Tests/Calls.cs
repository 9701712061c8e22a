using static System.FormattableString;

namespace JsonEngine.ClickHouse.Tests;

/// <summary>Numbered engine_execution events, a day apart over three months, so that a batch spans partitions.</summary>
internal static class Calls
{
    public static string Line(int number) => Invariant(
        $$$"""{"schema_version":1,"trace_id":"t-{{{number}}}","task_id":"chat","engine_id":"e{{{number % 3}}}","timestamp":{{{1_700_000_000 + (number % 90 * 86_400)}}},"input":"ping","output":"pong","metrics":{"latency_ms":{{{number}}},"success":true}}""")
            + "\n";

    public static string Lines(int first, int count) => string.Concat(Enumerable.Range(first, count).Select(Line));

    /// <summary>Asserts that a query sees each of the first events exactly once.</summary>
    public static void AssertExactly(int count, ClickHouseOptions table) => Assert.Equal(
        (count, count, (long)count * (count - 1) / 2),
        EngineExecutionStore.From(new ClickHouseTable(table))
            .Summarize(all => (all.Count(), all.CountDistinct(e => e.TraceId), all.Sum(e => e.Metrics.LatencyMs))));

    public static ClickHouseShipper Shipper(string path, ClickHouseOptions table, ShipperOptions? options = null) =>
        ClickHouseShipper.For<EngineExecutionStore>(path, new ClickHouseTable(table), options ?? new() { RetryFor = TimeSpan.Zero });
}
