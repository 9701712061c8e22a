using System.Text.Json;

namespace JsonEngine.ClickHouse.Tests;

public sealed class CommandTests(Cluster cluster, CurrentServer current) : OnBothReleases(cluster, current)
{
    private readonly Cluster _cluster = cluster;

    [Fact]
    public async Task The_llmperf_events_shipped_by_two_processes_give_the_local_stats_from_both_shards()
    {
        string events = PublicData.PathOf("llmperf/events.jsonl");
        var table = _cluster.NewTable();
        string[] server = ["--clickhouse", table.Url, "--table", table.Table];
        (string, string?)[] login = [("JSON_ENGINE_CLICKHOUSE_USER", Shard.User), ("JSON_ENGINE_CLICKHOUSE_PASSWORD", Shard.Password)];
        var shippers = File.ReadLines(events).Index().GroupBy(line => line.Index % 2, line => line.Item + "\n")
            .Select(half => Path.GetDirectoryName(Files.Write($"{half.Key}/events.jsonl", string.Concat(half)))!)
            .Select(directory => Tool.Start(["ship", directory, "--cluster", Cluster.Name, .. server], login))
            .ToList();

        Assert.Equal(
            ["Shipped 1423 events", "Shipped 1422 events"],
            shippers.Select(shipper => Tool.Finish(shipper)).Select(result => (result.Output + result.Error)[..19]));
        long[] rows = await _cluster.RowsByShardAsync(table.Table);
        Assert.Equal(2845, rows.Sum());
        Assert.All(rows, count => Assert.InRange(count, 1200, 1650));
        AssertSame(Tool.Run("stats", events, "--format", "json").Json, Tool.Run(["stats", .. server, "--format", "json"]).Json);

        string[] query =
        [
            "--where", "not metrics.success", "--by", "error_type", "--metric",
            "p95(metrics.latency_ms)", "--order-by", "error_type", "--format", "json",
        ];
        AssertSame(Tool.Run(["query", events, .. query]).Json, Tool.Run(["query", .. server, .. query]).Json);
    }

    [Fact]
    public async Task The_current_release_gives_the_same_stats_too()
    {
        string events = PublicData.PathOf("llmperf/events.jsonl");
        var table = await ShipAsync<EngineExecutionStore>(Release.Current, File.ReadAllText(events));
        JsonElement Stats(EngineExecutionStore store) =>
            JsonSerializer.SerializeToElement(store.StatsByEngine().ToList(), JsonSerializerOptions.Default);

        AssertSame(Stats(EngineExecutionStore.FromJsonl(events)), Stats(EngineExecutionStore.From(table)));
    }

    [Fact]
    public void Wrong_usage_ends_with_a_message_and_ships_nothing()
    {
        string logs = Files.Write("logs.jsonl", "{\"model\":\"m\"}\n");
        string[] server = ["--clickhouse", _cluster.Url, "--table", Sql.NewName()];
        (string[] Arguments, string Message)[] cases =
        [
            (["ship", logs, .. server], "--schema"),
            (["ship", logs, "--table", "t"], "go together"),
            (["query", logs, .. server], "place of a path"),
            (["query", .. server], "has no table"),
        ];

        Assert.All(cases, example =>
        {
            var result = Tool.Run(example.Arguments);
            Assert.Equal(2, result.ExitCode);
            Assert.Contains(example.Message, result.Error, StringComparison.Ordinal);
        });
        Assert.StartsWith(
            "Shipped 1 event to", Tool.Run(["ship", logs, "--schema", "llm_log", .. server]).Output, StringComparison.Ordinal);
    }

    // Sums are added in another order, so their last digits may differ.
    private static void AssertSame(JsonElement expected, JsonElement actual)
    {
        switch (expected.ValueKind)
        {
            case JsonValueKind.Array:
                Assert.Equal(expected.GetArrayLength(), actual.GetArrayLength());
                Assert.All(expected.EnumerateArray().Zip(actual.EnumerateArray()), pair => AssertSame(pair.First, pair.Second));
                break;
            case JsonValueKind.Object:
                Assert.Equal(expected.GetPropertyCount(), actual.GetPropertyCount());
                Assert.All(expected.EnumerateObject(), property => AssertSame(property.Value, actual.GetProperty(property.Name)));
                break;
            case JsonValueKind.Number:
                Assert.Equal(expected.GetDouble(), actual.GetDouble(), tolerance: 1e-12 * Math.Abs(expected.GetDouble()));
                break;
            default:
                Assert.Equal(expected.GetRawText(), actual.GetRawText());
                break;
        }
    }
}
