namespace JsonEngine.ClickHouse.Tests;

public sealed class ReplicaTests(Cluster cluster, CurrentServer current) : OnBothReleases(cluster, current)
{
    private readonly Cluster _cluster = cluster;

    [Fact]
    public async Task Replicas_that_nothing_keeps_alike_are_refused_for_shipping_and_for_queries()
    {
        var options = new ClickHouseOptions { Url = _cluster.Url, Table = Sql.NewName(), Cluster = Cluster.Replicated };
        string file = Files.Write("events.jsonl", Calls.Lines(0, 3));
        Task Ship() => Calls.Shipper(file, options).ShipAsync();

        // The statement as it is printed, with its engine unchanged.
        string statement = (await Assert.ThrowsAsync<ClickHouseException>(Ship)).Message.Split('\n', 2)[1];
        await Task.WhenAll(_cluster.Shards.Select(shard => Sql.RunAsync(shard.Url, statement)));
        await AssertRefusedAsync(Ship);

        // What the first release went on to make.
        await Sql.RunAsync(options.Url, $"""
            CREATE TABLE {options.Table} AS {options.Table}_local
            ENGINE = Distributed('{Cluster.Replicated}', 'default', '{options.Table}_local', _hash)
            """);
        await AssertRefusedAsync(Ship);
        await AssertRefusedAsync(() => EngineExecutionStore.From(new ClickHouseTable(options)).CountAsync());
        Assert.Equal(0, EngineExecutionStore.From(new ClickHouseTable(options.Url, $"{options.Table}_local")).Count());

        static async Task AssertRefusedAsync(Func<Task> action) =>
            Assert.Contains("is not replicated", (await Assert.ThrowsAsync<ClickHouseException>(action)).Message, StringComparison.Ordinal);
    }
}
