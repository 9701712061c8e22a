namespace JsonEngine.ClickHouse.Tests;

/// <summary>The fixture is a table as release 0.1 made it, with the file and checkpoints behind it. It never changes.</summary>
public sealed class StoredFormatTests(Cluster cluster, CurrentServer current) : OnBothReleases(cluster, current)
{
    private const string Checkpoint = ".jsonengine/events.jsonl.clickhouse-stored.checkpoint";

    private static readonly string Stored = Repository.PathOf("tests/JsonEngine.ClickHouse.Tests/Fixtures/Version1");

    private readonly Cluster _cluster = cluster;

    [Fact]
    public async Task Its_rows_are_read_and_shipping_carries_on_with_the_same_keys()
    {
        var options = new ClickHouseOptions { Url = _cluster.NewTable().Url, Table = "stored" };
        await Sql.RunAsync(options.Url, Read("table.sql"));
        await Sql.RunAsync(options.Url, $"INSERT INTO stored FORMAT TSVWithNames\n{Read("rows.tsv")}");
        string events = Files.Write("events.jsonl", Read("events.jsonl"));
        Assert.Equal(EngineExecutionStore.FromJsonl(events).ToList(), EngineExecutionStore.From(new ClickHouseTable(options)).ToList());

        File.AppendAllText(events, Calls.Line(3));
        foreach (var (checkpoint, rowsSent) in new[] { ("shipped.checkpoint", 1), ("before-a-crash.checkpoint", 4) })
        {
            Files.Write(Checkpoint, Read(checkpoint));
            Assert.Equal(rowsSent, (await Calls.Shipper(Files.Path, options).ShipAsync()).Rows);
            Calls.AssertExactly(4, options);
        }
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task It_takes_fields_that_are_newer_and_is_still_skipped_by_day(Release release)
    {
        var options = new ClickHouseOptions { Url = NewTable(release).Url, Table = Sql.NewName() };
        await Sql.RunAsync(options.Url, Read("table.sql").Replace("default.stored", options.Table, StringComparison.Ordinal));
        var store = EngineExecutionStore.From(new ClickHouseTable(options));
        Assert.Empty(store.ToList());

        string call = Calls.Line(1).Replace(
            "}}", """},"model_call":{"id":"c","started_at":"2026-01-01T00:00:00.5Z"}}""", StringComparison.Ordinal);
        string events = Files.Write("events.jsonl", Calls.Line(0) + call);
        await Calls.Shipper(events, options).ShipAsync();
        var since = DateTimeOffset.FromUnixTimeSeconds(1_700_000_001);

        Assert.Equal(EngineExecutionStore.FromJsonl(events).ToList(), store.ToList());
        Assert.Equal("c", store.Where(e => e.Timestamp > since).ToList().Single().ModelCall!.Id);
        Assert.Contains("`_date` >= toDate('2023-11-14')", store.Where(e => e.Timestamp > since).Explain(), StringComparison.Ordinal);
    }

    private static string Read(string name) => File.ReadAllText(Path.Combine(Stored, name));
}
