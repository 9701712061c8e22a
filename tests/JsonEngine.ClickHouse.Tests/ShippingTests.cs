using System.IO.Compression;
using System.Text;
using JsonEngine.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace JsonEngine.ClickHouse.Tests;

public sealed class ShippingTests(Cluster cluster, CurrentServer current) : OnBothReleases(cluster, current)
{
    private readonly Cluster _cluster = cluster;

    private string Events => Files.PathOf("events.jsonl");

    private string Checkpoint => Assert.Single(ChannelCheckpoint.All(Events)).FilePath;

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Lines_sent_again_in_other_batches_count_once_and_identical_events_count_each(Release release)
    {
        var options = NewTable(release);
        Files.Write("events.jsonl", "");
        await Calls.Shipper(Files.Path, options).ShipAsync();
        byte[] beforeTheCrash = File.ReadAllBytes(Checkpoint);

        // More bad lines than a report lists, and every kind of line end.
        string noise = string.Concat(Enumerable.Range(0, 300).Select(
            i => Calls.Line(7).Replace("\n", i % 50 == 0 ? "\r" : "\r\n", StringComparison.Ordinal) + Calls.Line(7) + "{oops}\n \n"));
        File.AppendAllText(Events, noise);
        foreach (int batchBytes in new[] { 1 << 20, 30_000 })
        {
            File.WriteAllBytes(Checkpoint, beforeTheCrash);
            var result = await Calls.Shipper(
                Files.Path, options, new() { BatchBytes = batchBytes, Reading = new() { SkipBadLines = true } }).ShipAsync();
            Assert.Equal(new ShipResult(600, noise.Length, 300), result);
        }

        await Calls.Shipper(Files.Write("other/events.jsonl", Calls.Line(7)), options).ShipAsync();
        Assert.Equal(601, EngineExecutionStore.From(new ClickHouseTable(options)).RowCount);
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task After_an_erasure_nothing_is_sent_twice_and_nothing_else_is_left_out(Release release)
    {
        var options = NewTable(release);
        Files.Write("events.jsonl", Calls.Lines(0, 40));
        await Calls.Shipper(Files.Path, options).ShipAsync();
        byte[] beforeTheCrash = File.ReadAllBytes(Checkpoint);
        File.AppendAllText(Events, Calls.Lines(40, 20));
        await Calls.Shipper(Files.Path, options).ShipAsync();
        File.WriteAllBytes(Checkpoint, beforeTheCrash);

        // Of the erased events, some were shipped, some were shipped and not noted, and some were never sent.
        File.AppendAllText(Events, Calls.Lines(60, 10) + Calls.Lines(900, 5) + Calls.Lines(70, 10));
        var erased = Erasing.Eraser.Erase(Files.Path, "metrics.latency_ms in (0, 17, 39, 45) or metrics.latency_ms >= 900");
        File.AppendAllText(Events, Calls.Lines(80, 20));
        await Calls.Shipper(Files.Path, options).ShipAsync();

        Assert.Equal(9, erased.Events);
        Calls.AssertExactly(100, options);
    }

    [Fact]
    public async Task Machines_cloned_with_their_checkpoint_lose_no_event()
    {
        var options = _cluster.NewTable();
        Files.Write("events.jsonl", "");
        await Calls.Shipper(Files.Path, options).ShipAsync();
        Files.Write($"clone/.jsonengine/{Path.GetFileName(Checkpoint)}", File.ReadAllBytes(Checkpoint));

        await Calls.Shipper(Files.Write("events.jsonl", Calls.Line(0)), options).ShipAsync();
        await Calls.Shipper(Files.Write("clone/events.jsonl", Calls.Line(90)), options).ShipAsync();
        Assert.Equal(2, EngineExecutionStore.From(new ClickHouseTable(options)).RowCount);
    }

    [Fact]
    public async Task A_lost_reply_and_an_insert_that_arrives_after_its_retry_count_once()
    {
        List<Passage> inserts = [];
        await using var relay = await Relay.StartAsync(_cluster.Url, async passage =>
        {
            inserts.AddRange(passage.IsInsert ? [passage] : []);
            switch (passage.IsInsert ? inserts.Count : 0)
            {
                case 1:
                    await passage.SendAsync();
                    passage.Context.Abort();
                    break;
                case 3:
                    await passage.AnswerAsync((504, "Gateway Timeout"u8.ToArray()));
                    break;
                case 5:
                    await passage.AnswerAsync((200, "<html>Welcome</html>"u8.ToArray()));
                    break;
                default:
                    await passage.PassAsync();
                    break;
            }
        });
        var options = _cluster.NewTable();
        (options.Url, options.Nodes) = (relay.Url, [.. _cluster.Shards.Select(shard => shard.Url)]);
        List<string> warnings = [];

        var result = await Calls.Shipper(
            Files.Write("events.jsonl", Calls.Lines(0, 400)),
            options,
            new() { BatchBytes = 20_000, Reading = new() { OnWarning = warnings.Add } }).ShipAsync();
        Calls.AssertExactly(400, options);
        Assert.Equal(200, (await inserts[2].SendAsync()).Status);

        Calls.AssertExactly(400, options);
        Assert.Equal(400, result.Rows);
        Assert.Equal(3, warnings.Count(warning => warning.Contains("Trying again", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Retention_waits_for_a_shipper_that_has_never_reached_its_server()
    {
        bool isDown = true;
        await using var relay = await Relay.StartAsync(
            _cluster.Url, passage => isDown ? passage.AnswerAsync((503, [])) : passage.PassAsync());
        var options = new ClickHouseOptions { Url = relay.Url, Table = Sql.NewName() };
        var shipper = Calls.Shipper(Files.Path, options);
        Assert.True((await Assert.ThrowsAsync<ClickHouseException>(() => shipper.ShipAsync())).IsTransient);

        await CollectAsync(0, 100);
        Assert.True(ChannelFiles.Rolled(Events).Count > 3);
        isDown = false;
        await shipper.ShipAsync();
        var shipped = ChannelFiles.Rolled(Events).Select(file => file.Id).ToList();
        await CollectAsync(100, 100);
        await shipper.ShipAsync();

        Calls.AssertExactly(200, options);
        Assert.Empty(ChannelFiles.Rolled(Events).Select(file => file.Id).Intersect(shipped));
    }

    [Fact]
    public async Task A_bad_line_stops_the_library_at_its_number_and_a_cut_line_waits()
    {
        var options = _cluster.NewTable();
        Files.Write("events.jsonl", Calls.Lines(0, 3) + Calls.Line(3)[..40]);
        Assert.Equal(3, (await Calls.Shipper(Events, options).ShipAsync()).Rows);

        File.AppendAllText(Events, Calls.Line(3)[40..] + "not JSON\n");
        Assert.Equal(5, (await Assert.ThrowsAsync<BadLineException>(() => Calls.Shipper(Events, options).ShipAsync())).Line);
        await Calls.Shipper(Events, options, new() { Reading = new() { SkipBadLines = true } }).ShipAsync();
        Calls.AssertExactly(4, options);
    }

    [Fact]
    public async Task A_checkpoint_is_not_taken_for_that_of_another_table_of_the_same_name()
    {
        var options = new ClickHouseOptions { Url = _cluster.Url, Table = Sql.NewName() };
        await Calls.Shipper(Files.Write("events.jsonl", Calls.Lines(0, 5)), options).ShipAsync();

        options.Url = _cluster.Shards[1].Url;
        Assert.Contains(
            Checkpoint,
            (await Assert.ThrowsAsync<ClickHouseException>(() => Calls.Shipper(Events, options).ShipAsync())).Message,
            StringComparison.Ordinal);
        await Calls.Shipper(Events, options, new() { CheckpointName = "second" }).ShipAsync();
        Calls.AssertExactly(5, options);
    }

    [Fact]
    public async Task A_compressed_file_is_shipped_and_one_that_has_no_lines_is_refused()
    {
        var options = _cluster.NewTable();
        using (var gzip = new GZipStream(File.Create(Files.PathOf("a.jsonl.gz")), CompressionLevel.Fastest))
        {
            gzip.Write([.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Calls.Lines(0, 5).TrimEnd())]);
        }

        await Calls.Shipper(Files.PathOf("a.jsonl.gz"), options).ShipAsync();
        string[] others =
        [
            Files.Write("array.json", $"[{Calls.Line(0)}]"),
            Files.Write("wide.jsonl", Encoding.Unicode.GetBytes(Calls.Line(0))),
            Files.Write("returns.jsonl", Calls.Lines(0, 2).Replace('\n', '\r')),
            Files.Write("table.csv", "a,b\n1,2\n"),
        ];
        await Assert.AllAsync(others, path => Assert.ThrowsAsync<InputException>(() => Calls.Shipper(path, options).ShipAsync()));
        Calls.AssertExactly(5, options);
    }

    [Fact]
    public async Task The_hosted_service_follows_a_collector_and_ships_its_last_events_at_shutdown()
    {
        var options = _cluster.NewTable();
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton(_ => DataCollector.Open(Files.Path));
        builder.Services.AddClickHouseShipper<EngineExecutionStore>(
            Files.Path, new ClickHouseTable(options), new() { PollInterval = TimeSpan.FromHours(1) });
        Files.Write("events.jsonl", Calls.Lines(0, 10) + "{bad}\n");

        using var host = builder.Build();
        await host.StartAsync();
        await Wait.UntilAsync(async () => await Sql.CountAsync(options.Url, options.Table) == 10, "the first events");
        host.Services.GetRequiredService<DataCollector>().CollectEngineExecution(Calls.Line(10));
        await host.StopAsync();

        Calls.AssertExactly(11, options);
    }

    private async Task CollectAsync(int first, int count)
    {
        var options = new JsonEngineOptions();
        (options.Output.BasePath, options.Aggregation.Enabled) = (Files.Path, false);
        (options.Output.Rolling.MaxBytes, options.Output.Rolling.Compression, options.Output.Retention.MaxBytes) =
            (3000, FileCompression.Zstd, 1);
        await using var collector = DataCollector.Open(options);
        foreach (int[] numbers in Enumerable.Range(first, count).Chunk(20))
        {
            Array.ForEach(numbers, number => collector.CollectEngineExecution(Calls.Line(number)));
            await collector.FlushAsync();
        }
    }
}
