using JsonEngine.ClickHouse.Http;

namespace JsonEngine.ClickHouse.Tests;

/// <summary>Whatever a user's profile sets, an answer is whole or the query fails.</summary>
public sealed class ProfileTests(Cluster cluster, CurrentServer current) : OnBothReleases(cluster, current)
{
    private const int Count = 90;

    private readonly Cluster _cluster = cluster;
    private readonly CurrentServer _current = current;

    [Fact]
    public async Task Settings_that_would_change_an_answer_are_overridden()
    {
        string[] profiles =
        [
            "limit=1",
            "offset=2",
            "limit=3&offset=1&use_query_cache=1",
            "additional_result_filter=0",
            "additional_result_filter=engine_id='e1'",
            "distributed_group_by_no_merge=1",
            "output_format_float_precision=2",
            "aggregate_functions_null_for_empty=1&empty_result_for_aggregation_by_empty_set=1",
            "data_type_default_nullable=1",
        ];
        var options = NewTable(Release.Current);
        string file = Files.Write("events.jsonl", Calls.Lines(0, Count));
        await Calls.Shipper(file, As(string.Join('&', profiles), options)).ShipAsync();
        var expected = Answers(EngineExecutionStore.FromJsonl(file));

        Assert.All(
            profiles.Append($"additional_table_filters={{'default.{options.Table}':'_position = 0'}}"),
            profile => Assert.Equal(expected, Answers(EngineExecutionStore.From(new ClickHouseTable(As(profile, options))))));

        static string Answers(EngineExecutionStore store) => string.Join(' ', [
            .. store.GroupBy(e => e.EngineId).Select(g => new { g.Key, Mean = g.Average(e => e.Metrics.LatencyMs) }).ToList(),
            .. store.Select(e => e.TraceId).ToList(),
            store.Where(e => e.Metrics.LatencyMs < 0).Count(),
            store.Where(e => e.Metrics.LatencyMs != 1).Average(e => e.Metrics.LatencyMs),
        ]);
    }

    [Theory]
    [InlineData("max_rows_to_read_leaf=3000&read_overflow_mode_leaf=break&max_block_size=100")]
    [InlineData("max_result_rows=500&result_overflow_mode=break&max_block_size=100")]
    public async Task A_limit_that_is_reached_fails_the_query(string profile)
    {
        var options = NewTable(Release.Current);
        await Calls.Shipper(Files.Write("events.jsonl", Calls.Lines(0, 6000)), options).ShipAsync();
        var ids = EngineExecutionStore.From(new ClickHouseTable(As(profile, options))).Select(e => e.TraceId);
        Assert.Contains("Limit for", Assert.Throws<ClickHouseException>(ids.ToList).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_cached_answer_or_a_fixed_token_loses_no_new_rows()
    {
        const string Profile = "use_query_cache=1&query_cache_system_table_handling=save"
            + "&query_cache_nondeterministic_function_handling=save&insert_deduplication_token=same";
        var options = As(Profile, NewTable(Release.Current));
        for (int shipped = 0; shipped < 6; shipped += 3)
        {
            File.AppendAllText(Files.PathOf("events.jsonl"), Calls.Lines(shipped, 3));
            await Calls.Shipper(Files.Path, options).ShipAsync();
            Calls.AssertExactly(shipped + 3, options);
        }
    }

    [Fact]
    public async Task A_setting_that_cannot_be_overridden_is_named()
    {
        var options = _cluster.NewTable();
        await Calls.Shipper(Files.Write("events.jsonl", Calls.Lines(0, Count)), options).ShipAsync();
        await using var strict = await Relay.StartAsync(
            _cluster.Url, passage => (passage with { Url = $"{_cluster.Url}?user=unmerged" }).PassAsync());

        Calls.AssertExactly(Count, new() { Url = options.Url, Table = options.Table, User = "unmerged" });
        Assert.All(new[] { $"{options.Url}?user=stuck", strict.Url }, url => Assert.Contains(
            "distributed_group_by_no_merge = 1",
            Assert.Throws<ClickHouseException>(() => Calls.AssertExactly(Count, new() { Url = url, Table = options.Table })).Message,
            StringComparison.Ordinal));
    }

    // Within the server's limits on a query, and far beyond them.
    [Theory]
    [InlineData(Release.OldCluster, 8_000)]
    [InlineData(Release.OldCluster, 70_000)]
    [InlineData(Release.Current, 8_000)]
    public async Task A_read_only_user_can_ask_for_a_long_list(Release release, int length)
    {
        var options = NewTable(release);
        await Calls.Shipper(Files.Write("events.jsonl", Calls.Lines(0, Count)), options).ShipAsync();
        options = release == Release.Current
            ? As("readonly=1", options)
            : new() { Url = options.Url, Table = options.Table, User = "reader" };
        var store = EngineExecutionStore.From(new ClickHouseTable(options));
        var numbers = Enumerable.Range(0, length).Select(number => number * 2L).ToHashSet();
        var ids = numbers.Select(number => $"t-{number}").Append("it's é\n").ToHashSet();

        Assert.Equal(Count / 2, store.Where(e => ids.Contains(e.TraceId)).Count());
        Assert.Equal(Count / 2, store.Where(e => numbers.Contains(e.Metrics.LatencyMs)).Count());
    }

    [Fact]
    public async Task Every_setting_that_we_pin_exists_and_no_way_to_overflow_is_left_out()
    {
        string[] names = (await Sql.RunAsync(_current.Url, "SELECT name FROM system.settings FORMAT TSV")).Split('\n');
        Assert.Empty(PinnedSettings.ForQueries.Keys.Concat(PinnedSettings.ForInserts.Keys).Except(names));

        // Our SQL has no joins.
        Assert.Equal(
            ["join_overflow_mode"],
            names.Where(name => name.Contains("overflow_mode", StringComparison.Ordinal)).Except(PinnedSettings.ForQueries.Keys));
    }

    private static ClickHouseOptions As(string profile, ClickHouseOptions table) =>
        new() { Url = $"{table.Url}/{Uri.EscapeDataString(profile)}", Table = table.Table, Cluster = table.Cluster };
}
