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
    ];
}
