using System.Text.Json;

namespace JsonEngine.ClickHouse.Tests;

public sealed class TimeTests(Cluster cluster, CurrentServer current) : OnBothReleases(cluster, current)
{
    private const int Rows = 30_000;
    private const int Month = 30 * 86_400;

    private static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_last_hour_of_a_month_reads_under_a_twentieth_of_its_rows(bool isShuffled)
    {
        var times = Enumerable.Range(0, Rows).Select(row => Start.AddSeconds((long)row * Month / Rows)).ToArray();
        new Random(1).Shuffle(isShuffled ? times : []);
        var options = NewTable(Release.Current);
        string file = Files.Write("log.jsonl", string.Concat(times.Select(Line)));
        await ClickHouseShipper.For<LlmLogStore>(file, new ClickHouseTable(options)).ShipAsync();
        long read = 0;
        await using var relay = await Relay.StartAsync(options.Url, async passage =>
        {
            var reply = await passage.SendAsync();
            read = JsonElement.Parse(reply.Body).GetProperty("statistics").GetProperty("rows_read").GetInt64();
            await passage.AnswerAsync(reply);
        });

        var since = Start.AddSeconds(Month - 3600);
        int expected = times.Count(time => time >= since);
        Assert.Equal(expected, LlmLogStore.From(new ClickHouseTable(relay.Url, options.Table)).Where(e => e.Ts >= since).Count());
        Assert.InRange(read, expected, Rows / 20);

        // As Grafana's $__timeFilter(_time) expands.
        Assert.Contains($"{expected}", await Sql.RunAsync(
            relay.Url,
            $"SELECT count() FROM {options.Table} FINAL WHERE _time >= toDateTime({since.ToUnixTimeSeconds()}) FORMAT JSONCompact"));
        Assert.InRange(read, expected, Rows / 20);
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Limits_within_a_second_and_beyond_the_servers_calendar_lose_no_row(Release release)
    {
        DateTimeOffset[] times =
            [Start.AddYears(-100), DateTimeOffset.UnixEpoch, Start, Start.AddMilliseconds(400), Start.AddSeconds(1), Start.AddYears(500)];
        var store = LlmLogStore.From(await ShipAsync<LlmLogStore>(release, string.Concat(times.Select(Line))));
        Assert.All(times, limit => Assert.Equal(
            (times.Count(time => time < limit), times.Count(time => time > limit), 1),
            (store.Where(e => e.Ts < limit).Count(), store.Where(e => e.Ts > limit).Count(), store.Where(e => e.Ts == limit).Count())));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_materialized_view_counts_a_batch_that_is_sent_again_and_the_table_does_not(Release release)
    {
        var options = new ClickHouseOptions { Url = NewTable(release).Url, Table = Sql.NewName() };
        string file = Files.Write("events.jsonl", "");
        await Calls.Shipper(file, options).ShipAsync();
        await Sql.RunAsync(
            options.Url, $"CREATE MATERIALIZED VIEW {options.Table}_view ENGINE = Memory AS SELECT _time FROM {options.Table}");
        int inserts = 0;
        await using var relay = await Relay.StartAsync(options.Url, async passage =>
        {
            var reply = await passage.SendAsync();
            await passage.AnswerAsync(passage.IsInsert && inserts++ == 0 ? (502, []) : reply);
        });

        File.AppendAllText(file, Calls.Lines(0, 3));
        await Calls.Shipper(file, new() { Url = relay.Url, Table = options.Table }, new()).ShipAsync();
        Calls.AssertExactly(3, options);
        Assert.Equal(6, await Sql.CountAsync(options.Url, $"{options.Table}_view"));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Rows_can_be_deleted_on_the_server(Release release)
    {
        var options = new ClickHouseOptions { Url = NewTable(release).Url, Table = Sql.NewName() };
        await Calls.Shipper(Files.Write("events.jsonl", Calls.Lines(0, 3)), options).ShipAsync();
        await Sql.RunAsync(options.Url, $"ALTER TABLE {options.Table} DELETE WHERE trace_id = 't-2'");
        await Wait.UntilAsync(async () => await Sql.CountAsync(options.Url, options.Table) == 2, "the rows to go");
        Calls.AssertExactly(2, options);
    }

    private static string Line(DateTimeOffset time) => $$"""
        {"ts":"{{time:O}}","session_id":"s","model":"m","latency_ms":1,"tokens_input":1,"tokens_output":1,"route":"chat","status":"ok"}

        """;
}
