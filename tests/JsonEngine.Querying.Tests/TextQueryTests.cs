using System.Globalization;
using System.Text;

namespace JsonEngine.Querying.Tests;

public sealed class TextQueryTests
{
    private const string Logs = """
        {"id":1,"ts":"2026-01-01T00:10:00Z","epoch":1767226200,"model":"a","route":"chat","status":"error","latency_ms":500,"m":{"ok":false},"odd name":1,"tags":["eu"]}
        {"id":2,"ts":"2026-01-01T00:50:00Z","epoch":1767228600000,"model":"a","route":"chat","status":"error","latency_ms":900,"m":{"ok":false}}
        {"id":3,"ts":"2026-01-01T01:00:00Z","epoch":1767229200,"model":"it's","route":"rag","status":"ok","latency_ms":101,"m":{"ok":true},"tags":[]}
        {"id":4,"model":"b","status":"error"}

        """;

    private static readonly LogStore Store = LogStore.FromJsonl(Jsonl(Logs));

    [Fact]
    public void The_example_prints_aligned_tables()
    {
        var table = Store.Query()
            .Filter("status = 'error' and latency_ms >= 500")
            .Aggregate(by: ["model", "route"], metrics: new() { ["count"] = "count", ["slowest"] = "max(latency_ms)" });

        Assert.Equal(4, Store.RowCount);
        Assert.Equal("model  route  count  slowest\n-----  -----  -----  -------\na      chat       2      900", table.ToString());
        Assert.Equal((2, 900, "chat"), (table[0].GetInt64("count"), table[0].GetDouble("slowest"), table[0].GetString("route")));
    }

    [Fact]
    public void Basic_stats_give_range_mean_and_cardinality()
    {
        var statistics = Store.BasicStats();

        Assert.Contains(new ColumnStatistics("latency_ms", ColumnType.Integer, 1, 101L, 900L, 1501 / 3.0, 3), statistics.Columns);
        Assert.Contains(new ColumnStatistics("status", ColumnType.Text, 0, null, null, null, 2), statistics.Columns);
        Assert.Contains(new ColumnStatistics("m.ok", ColumnType.Boolean, 1, null, null, 1 / 3.0, 2), statistics.Columns);
        Assert.StartsWith("rows: 4\ncolumn", statistics.ToString(), StringComparison.Ordinal);
        Assert.Equal(statistics.Columns, LogStore.ScanJsonl(Jsonl(Logs)).BasicStats().Columns);
    }

    [Theory]
    [InlineData("latency_ms != 500", "2 3 4")]
    [InlineData("not latency_ms > 500", "1 3 4")]
    [InlineData("id = 1 or id = 2 and id = 3", "1")]
    [InlineData("id + 2 * 3 = 7 or -id = -4", "1 4")]
    [InlineData("latency_ms / 2 = 50.5", "3")]
    [InlineData("latency_ms >= 5e2 AND status <> 'ok'", "1 2")]
    [InlineData("id not between 2 and 3", "1 4")]
    [InlineData("route not in ('rag', null)", "1 2")]
    [InlineData("id in (-1, 2.0, 3)", "2 3")]
    [InlineData("model = 'it''s'", "3")]
    [InlineData("model > 'a'", "3 4")]
    [InlineData("model not contains 'a'", "3 4")]
    [InlineData("starts_with(route, 'r')", "3")]
    [InlineData("\"odd name\" = 1", "1")]
    [InlineData("m.ok or \"m\".\"ok\" is null", "3 4")]
    [InlineData("latencyMs = 900", "2")]
    [InlineData("tags contains 'eu'", "1")]
    [InlineData("ts >= '2026-01-01 01:30+01:00'", "2 3")]
    [InlineData("ts < 1767228600", "1")]
    [InlineData("ts < 253402300799", "1 2 3")]
    [InlineData("ts > 253402300800", "1 2 3")]
    [InlineData("epoch * 0 + 200000000000 > '8000-01-01'", "1 2 3")]
    [InlineData("ts >= '2026/01/01 00:50 UTC'", "2 3")]
    [InlineData("epoch between '2026-01-01T00:30:00Z' and '2026-01-02'", "2 3")]
    [InlineData("bucket(epoch, 1h) = bucket(ts, 60m) and ts is not null", "1 2 3")]
    public void A_filter_keeps_the_right_rows(string condition, string ids) =>
        Assert.Equal(ids, string.Join(' ', Store.Query().Filter(condition).Select("id").ToTable().Select(row => row["id"])));

    [Theory]
    [InlineData("count(*)", "4")]
    [InlineData("count(route)", "3")]
    [InlineData("count(status = 'error')", "3")]
    [InlineData("sum(m.ok)", "1")]
    [InlineData("p50(latency_ms)", "500")]
    [InlineData("p62.5(latency_ms)", "600")]
    [InlineData("approx_p100(latency_ms)", "900")]
    [InlineData("approx_count_distinct(model)", "3")]
    [InlineData("sum(latency_ms) / count", "375.25")]
    [InlineData("avg(latency_ms) where status = 'error'", "700")]
    [InlineData("max(ts)", "2026-01-01T01:00:00Z")]
    [InlineData("avg(latency_ms) where id > 9", null)]
    public void A_metric_gives_the_right_figure(string metric, string? figure) =>
        Assert.Equal(figure, Store.Query().Aggregate(metrics: new() { ["m"] = metric })[0].GetString("m"));

    [Theory]
    [InlineData("id >", 5, "Expected a column, a value or '(' but found the end")]
    [InlineData("(id > 1", 8, "Expected ')'")]
    [InlineData("id > 1 status", 8, "Expected an operator or the end but found 'status'")]
    [InlineData("id > 1 && id < 3", 8, "Write 'and'")]
    [InlineData("model = 'a", 9, "never closed")]
    [InlineData("id > 1x", 6, "neither a number nor a duration")]
    [InlineData("id > 1 and latncy_ms > 1", 12, "did you mean 'latency_ms'?")]
    [InlineData("ok", 1, "did you mean 'm.ok'?")]
    [InlineData("zzz > 1", 1, "the columns are id, ts")]
    [InlineData("status = \"error\"", 10, "write 'error' in single quotes")]
    [InlineData("model > 5", 9, "model is text and 5 is a number")]
    [InlineData("ts > '01/02/2026'", 6, "is not a time")]
    [InlineData("model like 'a%'", 7, "write contains, starts_with or ends_with")]
    [InlineData("ts > 2026-01-01", 6, "in single quotes, as in '2026-01-01'")]
    [InlineData("bucket(model, 1h) is null", 8, "day and month could swap")]
    [InlineData("latency_ms", 1, "Expected a condition")]
    [InlineData("id contains 'a'", 1, "searches text")]
    [InlineData("avg(id) > 1", 1, "is a metric")]
    [InlineData("lowr(model) = 'a'", 1, "did you mean lower?")]
    [InlineData("bucket(ts, 5) is null", 1, "bucket takes a time and a width")]
    public void A_mistake_is_pointed_at(string condition, int position, string cause)
    {
        string[] lines = Assert.Throws<QueryException>(() => Store.Query().Filter(condition)).Message.Split('\n');

        Assert.Contains(cause, lines[0], StringComparison.Ordinal);
        Assert.Equal(["  " + condition, new string(' ', position + 1) + "^"], lines[1..]);
    }

    [Theory]
    [InlineData("avg", "needs a column")]
    [InlineData("latency_ms", "avg(latency_ms)")]
    [InlineData("sum(model)", "model is text")]
    [InlineData("p999(id)", "p99.9")]
    [InlineData("sum(max(id))", "is a metric")]
    public void A_wrong_metric_says_why(string metric, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<QueryException>(() => Store.Query().GroupBy([], new() { ["m"] = metric })).Message,
            StringComparison.Ordinal);

    [Fact]
    public void Any_text_gives_a_result_or_a_query_error()
    {
        string[] pieces = ["id", "model", "ts", "m", "m.ok", "tags", "1", "-", "2.5", "1h", "'a'", "'2026-01-01'", "null", "true", "(", ")",
            ",", "=", "<", "+", "/", "%",
            "and", "not", "in (", "is", "between", "contains", "bucket(", "length(",
            "sum(", "min(", "p5(", "count", "count(", "count_distinct(", "where", "\"", "."];
        var random = new Random(9);
        int accepted = 0;
        for (int attempt = 0; attempt < 12_000; attempt++)
        {
            string text = string.Join(' ', Enumerable.Range(0, random.Next(1, 5)).Select(_ => random.Pick(pieces)));
            text += new string(')', Math.Max(0, text.Count('(') - text.Count(')')));
            var query = Store.Query();
            var failure = Record.Exception(() => (attempt % 4) switch
            {
                0 => query.Filter(text).ToTable().ToString(),
                1 => query.OrderBy(text).Select(text).ToTable().ToString(),
                2 => query.Aggregate([text]).ToString(),
                _ => query.Aggregate(["model"], new() { ["x"] = text }).ToString(),
            });
            Assert.True(failure is null or QueryException, $"{text}: {failure}");
            accepted += failure is null ? 1 : 0;
        }

        Assert.InRange(accepted, 300, 6000);
    }

    [Fact]
    public void A_result_is_named_without_the_quotes()
    {
        const string Quoted = "\"odd name\"";

        Assert.Equal(1, Store.Query().Select(Quoted).ToTable()[0].GetInt64("odd name"));
        Assert.Equal(1, Store.Query().GroupBy([Quoted]).OrderBy(Quoted, descending: true).ToTable()[0].GetInt64("odd name"));
    }

    [Fact]
    public void Deep_nesting_is_refused_but_a_long_list_is_not()
    {
        Assert.Throws<QueryException>(() => Store.Query().Filter(new string('(', 100_000)));
        Assert.Equal(3, Store.Query().Filter($"id in ({string.Join(", ", Enumerable.Range(2, 20_000))})").Count());
    }

    [Theory]
    [InlineData("{\"k\":\"a\",\"v\":0.5}", "sum(v)", "5000.5")]
    [InlineData("{\"k\":\"a\",\"v\":\"late text\"}", "max(v)", "late text")]
    [InlineData("{\"k\":\"a\",\"late\":7}", "sum(late)", "7")]
    public void A_scan_takes_the_types_of_all_rows(string lastLine, string metric, string figure)
    {
        var rows = Jsonl(string.Concat(Enumerable.Repeat("{\"k\":\"a\",\"v\":1}\n", 5000)) + lastLine + "\n");

        var table = LogStore.ScanJsonl(rows, new ReadOptions { BlockBytes = 4096 }).Query().Aggregate(["k"], new() { ["m"] = metric });

        Assert.Equal(figure, Assert.Single(table).GetString("m"));
    }

    [Fact]
    public void A_scan_warns_once_however_many_passes_it_takes()
    {
        List<string> warnings = [];
        var store = LogStore.ScanJsonl(Jsonl("{\"a\":1}\n{oops\n{\"a\":2}\n"), new ReadOptions
        {
            SkipBadLines = true,
            OnWarning = warnings.Add,
        });

        Assert.Equal((2, 2), (store.Query().ToTable().Count, store.RowCount));
        Assert.StartsWith("Skipped 1 bad line", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_culture_changes_nothing(string culture)
    {
        string Run() => Store.Query()
            .Filter("ID IN (1, 2) AND latency_ms > 0.5 AND ts IS NOT NULL")
            .Aggregate(["bucket(ts, 1.5h)"], new() { ["m"] = "MIN(id / 4)" })
            .ToString();
        string expected = Run();
        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo(culture);
            Assert.Equal(expected, Run());
            Assert.EndsWith("0.25", expected, StringComparison.Ordinal);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static MemoryStream Jsonl(string text) => new(Encoding.UTF8.GetBytes(text));
}
