using System.Globalization;
using System.Numerics;
using DuckDB.NET.Data;

namespace JsonEngine.Querying.Tests;

/// <summary>Real logs in three shapes, loaded and scanned, against DuckDB's answers.</summary>
public sealed class DuckDbTests
{
    [Theory]
    [InlineData("llmperf/logs.jsonl", "status = 'ok' and latency_ms >= 1000", "model,route", "latency_ms")]
    [InlineData("llmperf/logs.jsonl", "error_type is not null or tokens_output between 100 and 150", "status,error_type", "tokens_output")]
    [InlineData("llmperf/logs.jsonl", "route in ('together', 'replicate')", "bucket(ts, 5m)", "latency_ms / tokens_input")]
    [InlineData("llmperf/individual/*.json", "number_input_tokens > 0", "error_code", "end_to_end_latency_s")]
    [InlineData("llmperf/individual/*.json", "error_code is null", "number_output_tokens", "ttft_s * 1000")]
    [InlineData("llmfao/results.jsonl", "duration > 0", "org,type", "rate")]
    [InlineData("llmfao/results.jsonl", "contains(result, 'the') and not starts_with(name, 'Claude')", "slug", "duration")]
    public void Grouped_metrics_agree(string file, string condition, string keys, string value)
    {
        string path = PublicData.PathOf(file);
        string[] by = keys.StartsWith("bucket", StringComparison.Ordinal) ? [keys] : keys.Split(',');
        (string Ours, string Theirs)[] metrics =
        [
            ("count", "count(*)"),
            .. new[] { "count", "sum", "avg", "min", "max", "stddev" }.Select(name => ($"{name}({value})", $"{name}({value})")),
            ($"p50({value})", $"quantile_cont({value}, 0.5)"),
            ($"p99({value})", $"quantile_cont({value}, 0.99)"),
            ($"count_distinct({value})", $"count(distinct {value})"),
        ];
        var expected = DuckDb(
            $"select {keys.Replace("bucket(ts, 5m)", "time_bucket(interval 5 minute, ts)", StringComparison.Ordinal)}, {string.Join(", ", metrics.Select(metric => metric.Theirs))} " +
            $"from read_json('{path}', union_by_name = true, sample_size = -1) where {condition} group by all order by all nulls first");

        foreach (var store in new[] { LogStore.FromJsonl(path), LogStore.ScanJsonl(path) })
        {
            var groups = store.Query().Filter(condition).GroupBy(by, metrics.ToDictionary(metric => metric.Ours, metric => metric.Ours));
            AssertSame(expected, by[1..].Aggregate(groups.OrderBy(by[0]), (query, key) => query.ThenBy(key)).ToTable());
        }
    }

    [Fact]
    public void Selected_rows_agree()
    {
        string path = PublicData.PathOf("llmfao/results.jsonl");

        AssertSame(
            DuckDb($"select id, api_id, result, rate from read_json('{path}') order by rate desc, id limit 200"),
            LogStore.ScanJsonl(path)
                .Query()
                .OrderBy("rate", descending: true)
                .ThenBy("id")
                .Take(200)
                .Select("id", "api_id", "result", "rate")
                .ToTable());
    }

    private static void AssertSame(List<object[]> expected, ResultTable actual)
    {
        Assert.True(expected.Count > 1);
        Assert.Equal(expected.Count, actual.Count);
        foreach (var (row, column) in Enumerable.Range(0, expected.Count)
            .SelectMany(row => actual.Columns.Select((_, column) => (row, column))))
        {
            object? ours = actual[row][column];
            switch (expected[row][column])
            {
                case DBNull when actual.Columns[column].Name.StartsWith("sum", StringComparison.Ordinal):
                    // SQL has no sum of nothing; LINQ has zero.
                    Assert.Equal(0, Convert.ToDouble(ours, CultureInfo.InvariantCulture));
                    break;
                case DBNull:
                    Assert.Null(ours);
                    break;
                case string text:
                    Assert.Equal(text, ours);
                    break;
                case DateTime time:
                    Assert.Equal(new DateTimeOffset(time.Ticks, TimeSpan.Zero), ours);
                    break;
                case var number:
                    double theirs = number is BigInteger big ? (double)big : Convert.ToDouble(number, CultureInfo.InvariantCulture);
                    Assert.NotNull(ours);
                    Assert.Equal(theirs, Convert.ToDouble(ours, CultureInfo.InvariantCulture), (Math.Abs(theirs) * 1e-10) + 1e-12);
                    break;
            }
        }
    }

    private static List<object[]> DuckDb(string sql)
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        List<object[]> rows = [];
        while (reader.Read())
        {
            rows.Add(new object[reader.FieldCount]);
            reader.GetValues(rows[^1]);
        }

        return rows;
    }
}
