using System.Text;

namespace JsonEngine.ClickHouse.Tests;

/// <summary>What the random queries do not reach, against the local engine over the same lines.</summary>
public sealed class QueryTests(Cluster cluster, CurrentServer current) : OnBothReleases(cluster, current)
{
    private const string Oddities = """
        {"null":1,"select":"'); DROP TABLE x; --","a.b":2,"a__b":0.1,"a":{"b":3,"on":"0001-01-01"},"_position":true,"it's `odd` \\ é":"\\' OR 1=1 `x` \u0000\n{p}?","payload":{"k":[1,2.50]},"payloads":[1,"1",null,{"a":"b"}],"matrix":[[1.5,-0.0],[],[5e-324]],"steps":[{"notes":["a","b"],"usage":{"tokens":4}},{}]}
        {}
        {"null":-1,"select":"","a":{},"a__b":-0.0,"payload":"{\"k\":[1,2.50]}","payloads":[],"matrix":[],"steps":[{"notes":[]},{"usage":{}}]}
        {"null":9223372036854775807,"select":"ſ","a":{"on":"9999-12-31"},"a__b":1.7976931348623157e308,"payload":7,"matrix":[[2]]}
        {"null":9223372036854775807,"select":"ſ","a":{"on":"1969-12-31"},"a__b":5e-324,"payload":"7","matrix":[[2]]}

        """;

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Odd_names_texts_and_shapes_come_back_as_they_went(Release release)
    {
        var table = await ShipAsync<OddityStore>(release, Oddities);
        var (local, remote) = (OddityStore.FromJsonl(Files.PathOf("rows.jsonl")), OddityStore.From(table));

        Assert.Equal(local.ToList().Select(row => row.ToJson()), (await remote.ToListAsync()).Select(row => row.ToJson()));
        Assert.Equal(local.BasicStats().ToString(), remote.BasicStats().ToString());
        Assert.Equal(
            1, remote.Count(e => e.Steps.Any(step => step.Notes.Any(note => note == "b" && e.Null == 1 && step.Usage.Tokens == 4))));
        AssertSame(
            local.Query(),
            LogStore.From(table).Query(),
            q => q,
            q => q.Select("a", "steps", "payload"),
            q => q.Filter("\"select\" = '''); DROP TABLE x; --'"),
            q => q.Filter("\"it's `odd` \\ é\" contains '\\'' OR 1=1 `x` \0\n{p}?'").Select("null"),
            q => q.Filter("a__b = 5e-324 or a__b in (0, 0.1)").Select("a__b"),
            q => q.GroupBy(["payload"], new() { ["lists"] = "count_distinct(matrix)" }),
            q => q.GroupBy(["null", "bucket(a.on, 7d)"], new() { ["mean"] = "avg(\"null\")" }),
            q => q.Unnest("steps").Select("usage", "notes"),
            q => q.Unnest("steps").Unnest("notes").GroupBy(["value"]));
        Assert.Contains("64 bits", Assert.Throws<QueryException>(() => remote.Sum(e => e.Null)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Steps_in_any_order_and_values_that_are_no_numbers_answer_as_locally(Release release)
    {
        var table = await ShipAsync<SpecimenStore>(release, RandomRows.ToJsonl(RandomRows.Make(5, 500)));
        AssertSame(
            SpecimenStore.FromJsonl(Files.PathOf("rows.jsonl")).Query(),
            LogStore.From(table).Query(),
            q => q.OrderBy("label", descending: true).GroupBy(["kind"]),
            q => q.OrderBy("amount").Take(50).Filter("small > 1").OrderBy("kind").Skip(2).Select("id").Take(9),
            q => q.GroupBy(["kind", "small"]).OrderBy("count", descending: true).GroupBy(["count"], new() { ["groups"] = "count" }),
            q => q.GroupBy([], new() { ["total"] = "sum(medium)" }).GroupBy(),
            q =>
                q.Filter("id < 0")
                    .GroupBy(
                        [],
                        new()
                        {
                            ["a"] = "sum(small)",
                            ["b"] = "p50(amount)",
                            ["c"] = "min(kind)",
                            ["d"] = "stddev(small)",
                            ["e"] = "approx_p9(id)",
                        }),
            q => q.Filter("id < 0").GroupBy(["kind"]),
            q => q.Select("1", "'x'", "id * 2", "small > 1", "null").Take(3),
            q => q.Filter("(not flag) = (not small > 1)").GroupBy(["not not kind = 'a'", "- -small"]),
            q => q.GroupBy(["1", "id is null"]),
            q =>
                q.Filter("amount >= 0")
                    .GroupBy(
                        ["(small - 1) / (small - 1)", "(small - 1) * 0.0 = 0"],
                        new() { ["low"] = "min(1 / (small - 2))", ["high"] = "max(small / small)" }),
            q => q.OrderBy("(small - 1) / (id % 3)", descending: true).Select("id", "amount % 2.5"),
            q =>
                q.GroupBy(
                    ["flag"],
                    new()
                    {
                        ["a"] = "approx_p95(amount)",
                        ["b"] = "approx_p0(amount)",
                        ["c"] = "approx_count_distinct(kind)",
                        ["d"] = "sum(flag)",
                    }),
            q => q.Filter("kind < '\uFFFD' and label >= kind").GroupBy(["bucket(medium * 1000000, 30d)"]),
            q => q.Filter("at >= '2026-01-01T00:10:00Z' and at < '2026-01-02'").GroupBy(),
            q => q.Filter("at = '2026-01-01' or at < '1900-01-01'").GroupBy(),
            q => q.Filter($"id in ({string.Join(',', Enumerable.Range(400, 60_000))})").GroupBy());
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_computed_key_that_joins_groups_gives_their_joint_figures(Release release)
    {
        var rows = RandomRows.Make(3, 400);
        var remote = SpecimenStore.From(await ShipAsync<SpecimenStore>(release, RandomRows.ToJsonl(rows)));

        Assert.Equal(
            rows.GroupBy(r => (r.Kind?.ToUpperInvariant(), r.Inner?.Name is null))
                .Select(g => (g.Key, g.LongCount(), RandomFigures.Percentile(g.Select(r => (double?)r.Id), 50))),
            await remote.GroupBy(e => (e.Kind?.ToUpperInvariant(), e.Inner?.Name is null))
                .Select(g => (g.Key, g.Count(), g.Percentile(e => e.Id, 50)))
                .ToListAsync());
    }

    [Fact]
    public async Task What_cannot_be_translated_is_refused_and_the_rest_is_explained_as_SQL()
    {
        var remote = EngineExecutionStore.From(await ShipAsync<EngineExecutionStore>(Release.OldCluster, Calls.Lines(0, 1100)));

        Assert.Contains(
            "download",
            Assert.Throws<QueryException>(() => remote.Select(e => e.TraceId).Where(id => id.Length > 3).ToList()).Message,
            StringComparison.Ordinal);
        Assert.Throws<QueryException>(() => remote.GroupBy(e => e.TraceId.Length).Select(g => g.Count()).ToList());
        Assert.Contains(
            "remainder",
            Assert.Throws<QueryException>(() => remote.Query().Select("metrics.latency_ms % 0.1").ToTable()).Message,
            StringComparison.Ordinal);
        Assert.Contains(
            "fields",
            Assert.Throws<QueryException>(() => remote.Query().Select("metrics").OrderBy("metrics").ToTable()).Message,
            StringComparison.Ordinal);

        var since = new DateTimeOffset(2024, 1, 1, 12, 0, 0, TimeSpan.Zero);
        string sql = remote.Where(e => e.Timestamp > since).GroupBy(e => e.EngineId).Select(g => g.Count()).Explain();
        Assert.Matches(@"FINAL\s+WHERE \(`_time` >= toDateTime\(1704110400\) AND .*\s+GROUP BY", sql);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => remote.CountAsync(new CancellationToken(canceled: true)));
    }

    private static void AssertSame(TextQuery local, TextQuery remote, params Func<TextQuery, TextQuery>[] queries) =>
        Assert.All(queries, query => Assert.Equal(Run(query(local)), Run(query(remote))));

    private static string Run(TextQuery query)
    {
        using var output = new MemoryStream();
        query.WriteTo(output, ResultFormat.Csv);
        return Encoding.UTF8.GetString(output.ToArray());
    }
}
