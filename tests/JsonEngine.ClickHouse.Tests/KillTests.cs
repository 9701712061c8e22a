using System.Diagnostics;

namespace JsonEngine.ClickHouse.Tests;

/// <summary>On a cluster of its own, whose shards it may kill.</summary>
public sealed class KillTests : IAsyncLifetime
{
    private const int Step = 2000;

    private readonly Cluster _cluster = new();
    private readonly TempDirectory _files = new();
    private Process? _shipper;

    public ValueTask InitializeAsync() => _cluster.InitializeAsync();

    public ValueTask DisposeAsync()
    {
        KillShipper();
        _files.Dispose();
        return _cluster.DisposeAsync();
    }

    [Fact]
    public async Task Killing_the_shipper_and_a_shard_in_the_middle_of_inserts_leaves_exact_counts()
    {
        var (table, second) = (_cluster.NewTable(), _cluster.Shards[1]);
        var steps = new Queue<Func<Passage, Task>>();
        int done = 0, written = 0;
        await using var relay = await Relay.StartAsync(_cluster.Url, async passage =>
        {
            var step = passage.IsInsert && steps.TryDequeue(out var next) ? next : null;
            await (step?.Invoke(passage) ?? passage.PassAsync());
            Interlocked.Add(ref done, step is null ? 0 : 1);
        });

        async Task InNextInsertAsync(Func<Passage, Task> step)
        {
            int before = done;
            steps.Enqueue(step);
            File.AppendAllText(_files.PathOf("events.jsonl"), Calls.Lines(written, Step));
            written += Step;
            _shipper ??= Tool.Start(
            [
                "ship", _files.Path, "--clickhouse", relay.Url, "--table",
                table.Table, "--cluster", Cluster.Name, "--node", second.Url, "--follow",
            ]);
            await Wait.UntilAsync(() => Task.FromResult(Volatile.Read(ref done) > before), "an insert");
        }

        // The rows are stored, and the shipper dies before it hears so.
        await InNextInsertAsync(async passage =>
        {
            await passage.SendAsync();
            KillShipper();
        });
        Calls.AssertExactly(Step, table);

        // The new shipper's batch is longer. One shard stores its part, and the other dies and forgets its own.
        await InNextInsertAsync(async passage =>
        {
            await passage.SendAsync();
            await Sql.RunAsync(second.Url, $"ALTER TABLE {table.Table}_local DROP PARTITION 202312");
            second.Kill();
            passage.Context.Abort();
        });

        // The retry meets the dead shard, and must not be acknowledged. Nor may a query answer without it, whatever its user's settings.
        int status = 0;
        await InNextInsertAsync(async passage =>
        {
            var reply = await passage.SendAsync();
            status = reply.Status;
            await passage.AnswerAsync(reply);
        });
        Assert.Equal(500, status);
        var careless = new ClickHouseTable(new() { Url = table.Url, Table = table.Table, User = "careless" });
        Assert.True((await Assert.ThrowsAsync<ClickHouseException>(() => EngineExecutionStore.From(careless).CountAsync())).IsTransient);

        second.Start();
        await second.WaitUntilUpAsync();
        await Wait.UntilAsync(async () => (await _cluster.RowsByShardAsync(table.Table)).Sum() >= written, "the shipper to catch up");
        KillShipper();

        // All that was acknowledged outlives both shards.
        Array.ForEach(_cluster.Shards, shard => shard.Kill());
        Array.ForEach(_cluster.Shards, shard => shard.Start());
        await Task.WhenAll(_cluster.Shards.Select(shard => shard.WaitUntilUpAsync()));
        await Calls.Shipper(_files.Path, table).ShipAsync();
        Calls.AssertExactly(written, table);
    }

    private void KillShipper()
    {
        using var process = Interlocked.Exchange(ref _shipper, null);
        process?.Kill();
        process?.WaitForExit();
    }
}
