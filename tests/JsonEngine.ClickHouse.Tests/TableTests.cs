using JsonEngine.Columns;
using JsonEngine.CompilerServices;

namespace JsonEngine.ClickHouse.Tests;

public sealed class TableTests(Cluster cluster, CurrentServer current) : OnBothReleases(cluster, current)
{
    private readonly Cluster _cluster = cluster;

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task New_optional_fields_become_columns_and_older_shippers_and_readers_go_on(Release release)
    {
        var table = new ClickHouseTable(NewTable(release));
        var steps = new Field("steps", ColumnType.List) { Children = [new("name", ColumnType.Text)] };
        var older = new TableSchema("specimen", [new("id", ColumnType.Integer) { IsRequired = true }, steps]);
        string first = Files.Write("old.jsonl", """{"id":1,"steps":[{"name":"a"},{"name":"b"}]}""" + "\n");
        var oldShipper = new ClickHouseShipper(first, table, older, null);
        await oldShipper.ShipAsync();

        var reader = SpecimenStore.From(table);
        Assert.Equal(
            (1, 0, 1), (reader.Count(e => e.Kind == null), reader.Sum(e => e.Small), reader.Count(e => e.Steps.Any(s => s.Cost == null))));
        Assert.Empty(reader.SelectMany(e => e.Tags).ToList());

        string second = Files.Write("new.jsonl", """{"id":2,"kind":"k","flag":true,"tags":["x"],"steps":[{"name":"c","cost":5}]}""" + "\n");
        await ClickHouseShipper.For<SpecimenStore>(second, table).ShipAsync();
        File.AppendAllText(first, """{"id":3,"steps":[{"name":"d"}]}""" + "\n");
        await new ClickHouseShipper(first, table, older, null).ShipAsync();

        Assert.Equal(SpecimenStore.FromJsonl([first, second]).OrderBy(e => e.Id).ToList(), reader.OrderBy(e => e.Id).ToList());
        Assert.Equal(2, reader.Count(e => e.Steps.Any(s => s.Cost == null && s.Name != "z")));
        Assert.Equal(1, LogStore.From(table).Query().Filter("flag and tags contains 'x'").Count());
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_table_of_any_name_is_made_in_its_database_and_partitioned_by_month(Release release)
    {
        var options = NewTable(release);
        string database = options.Table;
        (options.Table, options.Cluster) = ($"{database}.it's `odd`; --", release == Release.Current ? null : options.Cluster);
        await Calls.Shipper(Files.Write("events.jsonl", Calls.Lines(0, 200)), options).ShipAsync();

        Calls.AssertExactly(200, options);
        Assert.Equal(
            "202311\n202312\n202401\n202402",
            await Sql.RunAsync(
                options.Url, $"SELECT DISTINCT partition FROM system.parts WHERE database = '{database}' ORDER BY partition FORMAT TSV"));
    }

    [Fact]
    public async Task Shippers_that_start_together_agree_on_one_table()
    {
        var options = _cluster.NewTable();
        var shippers = Enumerable.Range(0, 4)
            .Select(machine => Calls.Shipper(Files.Write($"{machine}/events.jsonl", Calls.Lines(machine * 50, 50)), options, new()))
            .ToList();
        await Task.WhenAll(shippers.Select(shipper => shipper.ShipAsync()));

        options.Url = _cluster.Shards[1].Url;
        Assert.Equal(default, await Calls.Shipper(Files.PathOf("0"), options).ShipAsync());
        Calls.AssertExactly(200, options);
    }

    [Fact]
    public async Task A_shard_that_was_left_out_is_named_and_mended()
    {
        var options = _cluster.NewTable();
        string path = Files.Write("events.jsonl", Calls.Lines(0, 50));
        options.Nodes = [options.Url];
        await AssertRefusedAsync("give its URL as a node", () => Calls.Shipper(path, options).ShipAsync());

        options.Nodes = [_cluster.Shards[1].Url];
        await Calls.Shipper(path, options).ShipAsync();
        Calls.AssertExactly(50, options);
    }

    [Fact]
    public async Task A_table_or_cluster_that_does_not_fit_is_refused_by_its_cause()
    {
        var options = new ClickHouseOptions { Url = _cluster.Url, Table = Sql.NewName() };
        var table = new ClickHouseTable(options);
        string path = Files.Write("rows.jsonl", "{\"id\":1}\n");
        Task Ship(params Field[] fields) =>
            new ClickHouseShipper(path, new ClickHouseTable(options), new TableSchema("specimen", fields), null).ShipAsync();

        await AssertRefusedAsync("has no table", () => SpecimenStore.From(table).CountAsync());
        await ClickHouseShipper.For<SpecimenStore>(path, table).ShipAsync();
        await AssertRefusedAsync("holds specimen events, not llm_log", () => LlmLogStore.From(table).CountAsync());
        await AssertRefusedAsync("cannot change its type", () => Ship(new Field("small", ColumnType.Time)));
        await AssertRefusedAsync("requires id", () => Ship(new Field("id", ColumnType.Integer)));
        options.Cluster = Cluster.Name;
        await AssertRefusedAsync("already exists on one server", () => Ship());
        (options.Table, options.Cluster) = (Sql.NewName(), "nowhere");
        await AssertRefusedAsync("no cluster named 'nowhere'", () => Ship());
        options.Cluster = Cluster.Replicated;
        await AssertRefusedAsync("ReplicatedReplacingMergeTree", () => Ship());
        await Sql.RunAsync(options.Url, $"CREATE TABLE {options.Table} (id Int64) ENGINE = Memory");
        await AssertRefusedAsync("not made by JsonEngine", () => Ship());
    }

    private static async Task AssertRefusedAsync(string cause, Func<Task> action)
    {
        var error = await Assert.ThrowsAsync<ClickHouseException>(action);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.False(error.IsTransient);
    }
}
