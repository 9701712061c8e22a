using System.Text.RegularExpressions;
using DuckDB.NET.Data;

namespace JsonEngine.Benchmarks.Peers;

/// <summary>DuckDB in memory, on all cores, told every column's type so that it need not sniff them.</summary>
internal sealed class DuckDb : IDisposable
{
    private readonly DuckDBConnection _connection = new("DataSource=:memory:");
    private readonly List<(string Table, string[] Columns)> _enums = [];

    public DuckDb() => _connection.Open();

    public static string[] RepetitiveLogColumns => ["session_id", "model", "route", "status", "error_type"];

    /// <summary>The SQL of <see cref="Questions.All"/>, over a table or a file.</summary>
    public static string[] QuestionsOver(string logs) =>
    [
        $"select route, count(*), avg(latency_ms), min(latency_ms), max(latency_ms), sum(tokens_input), avg(tokens_output) "
            + $"from {logs} where model = 'gpt-4.1' and latency_ms >= 1000 group by route",
        $"select count(*) from {logs} where status = 'error' and latency_ms >= 500",
        $"select model, route, count(*), avg(latency_ms), sum(tokens_output) from {logs} group by model, route",
        $"select model, p[1], p[2], p[3] from (select model, quantile_cont(latency_ms, [0.5, 0.95, 0.99]) p from {logs} group by model)",
        $"select date_trunc('hour', ts) as hour, count(*), avg(latency_ms) from {logs} group by hour",
        $"select session_id, sum(tokens_output) as tokens from {logs} group by session_id order by tokens desc, session_id limit 10",
    ];

    public static string EngineStatsOver(string path) => $"""
        select engine_id, calls, successes, a1, a2, a3, ap[1], ap[2], ap[3], s1, s2, s3, sp[1], sp[2], sp[3], quality, input, output, cost from (
          select engine_id, count(*) calls, count(*) filter (metrics.success) successes,
            min(metrics.latency_ms) a1, max(metrics.latency_ms) a2, avg(metrics.latency_ms) a3, quantile_cont(metrics.latency_ms, [0.5, 0.95, 0.99]) ap,
            min(metrics.latency_ms) filter (metrics.success) s1, max(metrics.latency_ms) filter (metrics.success) s2,
            avg(metrics.latency_ms) filter (metrics.success) s3, quantile_cont(metrics.latency_ms, [0.5, 0.95, 0.99]) filter (metrics.success) sp,
            avg(metrics.quality_score) quality, sum(metrics.tokens_input) as input, sum(metrics.tokens_output) as output, sum(metrics.cost_usd) as cost
          from {Read(path, "engine_id: 'varchar', metrics: 'struct(latency_ms integer, success boolean, quality_score double, tokens_input integer, tokens_output integer, cost_usd double)'")}
          group by engine_id)
        """;

    public static string ReadLogs(string path) => Read(
        path,
        "ts: 'timestamp', session_id: 'varchar', model: 'varchar', latency_ms: 'integer', tokens_input: 'integer', tokens_output: 'integer', " +
        "route: 'varchar', status: 'varchar', error_type: 'varchar', tags: 'varchar[]'");

    public static string Read(string path, string columns) =>
        $"read_json('{path.Replace("'", "''", StringComparison.Ordinal)}', format = 'newline_delimited', columns = {{{columns}}})";

    /// <summary>Makes a table, and a twin in which the given text columns are ENUMs.</summary>
    public void Load(string table, string source, string[] repetitive)
    {
        Run($"create table {table} as from {source}");
        foreach (string column in repetitive)
        {
            Run($"create type {column}_enum as enum (select distinct {column} from {table} where {column} is not null order by 1)");
        }

        string casts = string.Join(", ", repetitive.Select(column => $"{column}::{column}_enum as {column}"));
        Run($"create table {table}_enums as select * replace ({casts}) from {table}");
        _enums.Add((table, repetitive));
    }

    /// <summary>The same SQL over the twins. A text constant is cast, or DuckDB would cast the whole ENUM column back to text.</summary>
    public string OverEnums(string sql) => _enums.Aggregate(sql, (text, twin) => Regex.Replace(
        Regex.Replace(text, $@"\bfrom {twin.Table}\b", "$0_enums"),
        $@"\b({string.Join('|', twin.Columns)}) (?:(?:=|<>) '[^']+'|in \([^)]*\))",
        test => Regex.Replace(test.Value, "'[^']+'", $"$0::{test.Groups[1].Value}_enum")));

    public List<object?[]> Run(string sql)
    {
        using var command = _connection.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        List<object?[]> rows = [];
        while (reader.Read())
        {
            object[] row = new object[reader.FieldCount];
            reader.GetValues(row);
            rows.Add(row);
        }

        return rows;
    }

    public void Dispose() => _connection.Dispose();
}
