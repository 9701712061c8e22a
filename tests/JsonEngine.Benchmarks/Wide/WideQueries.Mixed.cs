#pragma warning disable CA1310, JE2001

namespace JsonEngine.Benchmarks.Wide;

// Queries that each combine several of the other kinds.
internal static partial class WideQueries
{
    private static WideQuery[] Mixed =>
    [
        new("latency by weekday and status",
            db => db.Logs
                .GroupBy(e => new { Day = (int)e.Ts!.Value.DayOfWeek, e.Status })
                .Select(g => new { g.Key.Day, g.Key.Status, P90 = g.Percentile(e => e.LatencyMs, 90) })
                .ToList(),
            "select dayofweek(ts) as day, status, quantile_cont(latency_ms, 0.9) from logs group by day, status"),
        new("quickest call of each session",
            db => db.Logs.GroupBy(e => e.SessionId).Select(g => g.OrderBy(e => e.LatencyMs).First()).Average(e => e.TokensOutput),
            "select avg(quickest) from (select arg_min_null(tokens_output, latency_ms::bigint * 4294967296 + rowid) as quickest "
                + "from logs group by session_id)"),
        new("sessions that repeat a model",
            db => db.Logs.GroupBy(e => new { e.SessionId, e.Model }).Count(g => g.Count() >= 4),
            "select count(*) from (select 1 from logs group by session_id, model having count(*) >= 4)"),
        new("failures by kind",
            db => db.Logs
                .GroupBy(e => e.ErrorType switch { null => "none", "timeout" or "rate_limit" => "retry", _ => "fatal" })
                .ToDictionary(g => g.Key, g => g.Sum(e => e.TokensInput)),
            "select case when error_type is null then 'none' when error_type in ('timeout', 'rate_limit') then 'retry' else 'fatal' end "
                + "as kind, sum(tokens_input) from logs group by kind"),
        new("output for each input token",
            db => db.Logs
                .Where(e => e.TokensInput > 0 && e.Route != "embed")
                .GroupBy(e => e.Model)
                .Select(g => new { g.Key, Ratio = g.Average(e => (double?)e.TokensOutput / e.TokensInput) })
                .ToList(),
            "select model, avg(tokens_output / tokens_input) from logs where tokens_input > 0 and route <> 'embed' group by model"),
        new("sessions in production",
            db => db.Logs.Where(e => e.Tags.Contains("prod") && !e.Tags.Contains("eu")).CountDistinct(e => e.SessionId),
            "select count(distinct session_id) from logs where list_contains(tags, 'prod') and not list_contains(tags, 'eu')"),
        new("a page of the newest",
            db => db.Logs.OrderByDescending(e => e.Ts).Skip(db.Middle / 2).Take(100).Select(e => e.Ts).ToList(),
            "select ts from logs order by ts desc limit 100 offset {middle} // 2"),
        new("models of one maker",
            db => db.Logs.Count(e => e.Model is { } model && model.EndsWith("mini") && (e.TokensOutput ?? 0) > 100),
            "select count(*) from logs where ends_with(model, 'mini') and coalesce(tokens_output, 0) > 100"),
        new("first call of each route and status",
            db => db.Logs.DistinctBy(e => (e.Route, e.Status)).Select(e => new { e.Route, e.Status, e.Ts }).ToList(),
            "select route, status, min(ts) from logs group by route, status"),
        new("best answers of each task",
            db => db.Runs
                .Where(e => e.Metrics.QualityScore != null)
                .GroupBy(e => e.TaskId)
                .SelectMany(g => g.OrderByDescending(e => e.Metrics.QualityScore).Take(5))
                .Select(e => new { e.TaskId, e.Metrics.QualityScore })
                .ToList(),
            "select task_id, unnest(max(metrics.quality_score, 5)) from runs where metrics.quality_score is not null group by task_id"),
    ];
}
