#pragma warning disable CA1310, JE2001

namespace JsonEngine.Benchmarks.Wide;

/// <summary>Queries that nothing was tuned for. They tell whether the speed of <see cref="WideQueries"/> carries over.</summary>
internal static class FurtherQueries
{
    public static WideQuery[] All =>
    [
        new("error share by route and hour",
            db => db.Logs
                .GroupBy(e => (e.Route, e.Ts!.Value.Hour))
                .Select(g => new { g.Key.Route, g.Key.Hour, Share = 100.0 * g.Count(e => e.ErrorType != null) / g.Count() })
                .ToList(),
            "select route, hour(ts) as hour, 100.0 * count(error_type) / count(*) from logs group by route, hour"),
        new("sessions that end badly",
            db => db.Logs
                .GroupBy(e => e.SessionId)
                .Select(g => g.Last())
                .Where(e => e.ErrorType is not null)
                .GroupBy(e => e.ErrorType)
                .Select(g => new { g.Key, Sessions = g.Count() })
                .ToList(),
            "select final, count(*) from (select arg_max_null(error_type, rowid) as final from logs group by session_id) "
                + "where final is not null group by final"),
        new("widest spread of latency",
            db => db.Logs
                .GroupBy(e => new { e.SessionId, e.Route })
                .Where(g => g.Count() >= 2)
                .Select(g => g.Max(e => e.LatencyMs) - g.Min(e => e.LatencyMs))
                .OrderByDescending(spread => spread)
                .Take(25)
                .ToList(),
            "select max(latency_ms) - min(latency_ms) as spread from logs group by session_id, route having count(*) >= 2 "
                + "order by spread desc limit 25"),
        new("cost by a switch",
            db => db.Logs
                .GroupBy(e => e.Route)
                .Select(g => new
                {
                    g.Key,
                    Cost = g.Sum(e => (e.TokensOutput ?? 0) * e.Model switch { "gpt-4.1" => 8e-6, "claude-sonnet" => 15e-6, _ => 1e-6 }),
                })
                .ToList(),
            "select route, sum(tokens_output * case model when 'gpt-4.1' then 8e-6 when 'claude-sonnet' then 15e-6 else 1e-6 end) "
                + "from logs group by route"),
        new("untagged slow calls",
            db => db.Logs.Where(e => e is { Tags: null or { Count: 0 }, LatencyMs: >= 3000 }).CountBy(e => e.Model!).ToList(),
            "select model, count(*) from logs where coalesce(len(tags), 0) = 0 and latency_ms >= 3000 group by model"),
        new("daily sessions of a vendor",
            db => db.Logs
                .Where(e => e.Model!.StartsWith("gpt"))
                .GroupBy(e => DateOnly.FromDateTime(e.Ts!.Value.UtcDateTime))
                .Select(g => new { g.Key, Sessions = g.Select(e => e.SessionId).Distinct().Count() })
                .ToList(),
            "select date_trunc('day', ts) as day, count(distinct session_id) from logs where starts_with(model, 'gpt') group by day"),
        new("a page of the largest prompts",
            db => db.Logs
                .Where(e => e.Status == "ok")
                .OrderByDescending(e => e.TokensInput + e.TokensOutput)
                .Skip(db.Middle / 4)
                .Take(50)
                .Select(e => e.TokensInput + e.TokensOutput)
                .ToList(),
            "select tokens_input + tokens_output as size from logs where status = 'ok' order by size desc limit 50 offset {middle} // 4"),
        new("latency by power of two",
            db => db.Logs
                .Where(e => e.TokensInput > 0)
                .GroupBy(e => (int)Math.Log2(e.TokensInput!.Value))
                .Select(g => new { g.Key, Median = g.Percentile(e => e.LatencyMs, 50) })
                .ToList(),
            "select floor(log2(tokens_input))::int as size, quantile_cont(latency_ms, 0.5) from logs where tokens_input > 0 group by size"),
        new("best engine for each task",
            db => db.Runs
                .Where(e => e.Metrics.Success)
                .GroupBy(e => new { e.TaskId, e.EngineId })
                .Select(g => new { g.Key.TaskId, g.Key.EngineId, Quality = g.Average(e => e.Metrics.QualityScore) })
                .GroupBy(r => r.TaskId)
                .Select(g => g.MaxBy(r => r.Quality))
                .ToList(),
            "select task_id, arg_max(engine_id, quality), max(quality) from (select task_id, engine_id, "
                + "avg(metrics.quality_score) as quality from runs where metrics.success group by task_id, engine_id) group by task_id"),
        new("busiest seconds",
            db => db.Logs
                .GroupBy(e => e.Ts)
                .Select(g => new { g.Key, Tokens = g.Sum(e => e.TokensInput) })
                .OrderByDescending(r => r.Tokens)
                .ThenBy(r => r.Key)
                .Take(10)
                .ToList(),
            "select ts, sum(tokens_input) as tokens from logs group by ts order by tokens desc, ts limit 10"),
    ];
}
