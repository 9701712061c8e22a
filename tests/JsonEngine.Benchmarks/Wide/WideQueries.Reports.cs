#pragma warning disable CA1310, JE2001

namespace JsonEngine.Benchmarks.Wide;

// Whole questions that join several kinds of work.
internal static partial class WideQueries
{
    private static WideQuery[] Reports =>
    [
        new("tokens by weekday",
            db => db.Logs
                .Where(e => e.Model!.StartsWith("claude"))
                .GroupBy(e => (int)e.Ts!.Value.DayOfWeek)
                .Select(g => new { g.Key, Tokens = g.Sum(e => e.TokensInput + e.TokensOutput) })
                .ToList(),
            "select dayofweek(ts) as day, sum(tokens_input + tokens_output) from logs where starts_with(model, 'claude') group by day"),
        new("wasted input",
            db => db.Logs
                .GroupBy(e => e.Route)
                .Select(g => new { g.Key, Wasted = g.Sum(e => e.Status == "error" ? e.TokensInput : 0) })
                .ToList(),
            "select route, sum(case when status = 'error' then tokens_input else 0 end) from logs group by route"),
        new("sessions with many models",
            db => db.Logs.GroupBy(e => e.SessionId).Count(g => g.CountDistinct(e => e.Model) >= 6),
            "select count(*) from (from logs select 1 group by session_id having count(distinct model) >= 6)"),
        new("longest sessions",
            db => db.Logs
                .GroupBy(e => e.SessionId)
                .Select(g => new { g.Key, Seconds = (g.Max(e => e.Ts) - g.Min(e => e.Ts))!.Value.TotalSeconds })
                .OrderByDescending(r => r.Seconds)
                .ThenBy(r => r.Key)
                .Take(5)
                .ToList(),
            "select session_id, epoch(max(ts) - min(ts)) as seconds from logs group by session_id "
                + "order by seconds desc, session_id limit 5"),
        new("two tags",
            db => db.Logs
                .Where(e => e.Tags != null && e.Tags.Count == 2 && e.Tags.Any(tag => tag == "eu" || tag == "us"))
                .Average(e => e.LatencyMs),
            "select avg(latency_ms) from logs where len(tags) = 2 and list_has_any(tags, ['eu', 'us'])"),
        new("fastest writers",
            db => db.Logs
                .Where(e => e.LatencyMs > 0)
                .OrderByDescending(e => e.TokensOutput / e.LatencyMs)
                .Take(100)
                .Select(e => e.TokensOutput / e.LatencyMs)
                .ToList(),
            "select tokens_output / latency_ms as speed from logs where latency_ms > 0 order by speed desc limit 100"),
        new("sessions by hour",
            db => db.Logs
                .GroupByTime(e => e.Ts, TimeSpan.FromHours(1))
                .Select(g => new { g.Key, Sessions = g.CountDistinct(e => e.SessionId), Slow = g.Percentile(e => e.LatencyMs, 99) })
                .ToList(),
            "select date_trunc('hour', ts) as hour, count(distinct session_id), quantile_cont(latency_ms, 0.99) from logs group by hour"),
        new("above the mean",
            db =>
            {
                double? mean = db.Logs.Average(e => e.TokensInput);
                return db.Logs.Where(e => e.TokensInput > 4 * mean).CountBy(e => e.Model!).ToList();
            },
            "select model, count(*) from logs where tokens_input > 4 * (select avg(tokens_input) from logs) group by model"),
        new("last error of each kind",
            db => db.Logs
                .Where(e => e.ErrorType != null)
                .GroupBy(e => new { e.Model, e.ErrorType })
                .Select(g => new { g.Key.Model, g.Key.ErrorType, g.OrderByDescending(e => e.Ts).First().Ts })
                .ToList(),
            "select model, error_type, max(ts) from logs where error_type is not null group by model, error_type"),
        new("commonest sizes",
            db => (from e in db.Logs
                   where e.Status == "ok" && e.Route != "embed"
                   group e by e.TokensOutput into g
                   orderby g.Count() descending, g.Key
                   select new { g.Key, Calls = g.Count() }).Skip(10).Take(10).ToList(),
            "select tokens_output, count(*) as calls from logs where status = 'ok' and route <> 'embed' group by tokens_output "
                + "order by calls desc, tokens_output limit 10 offset 10"),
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
        new("latest call of sessions with an error",
            db => db.Logs
                .GroupBy(e => e.SessionId)
                .Where(g => g.Any(e => e.Status == "error"))
                .Select(g => g.MaxBy(e => e.Ts)!.TokensInput)
                .Sum(),
            "select sum(latest) from (select arg_max_null(tokens_input, epoch(ts)::bigint * 4194304 - rowid) as latest from logs "
                + "group by session_id having bool_or(status = 'error'))"),
    ];
}
