#pragma warning disable JE2001

namespace JsonEngine.Benchmarks.Wide;

// Short questions, each of one or two kinds of work.
internal static partial class WideQueries
{
    private static WideQuery[] Questions =>
    [
        new("timeouts by ten minutes",
            db => db.Logs
                .Where(e => e.ErrorType is "timeout")
                .GroupBy(e => e.Ts!.Value.UtcTicks / (10 * TimeSpan.TicksPerMinute))
                .Max(g => g.Count()),
            "select max(calls) from (select count(*) as calls from logs where error_type = 'timeout' "
                + "group by time_bucket(interval 10 minute, ts))"),
        new("cheapest call of each route and model",
            db => db.Logs
                .GroupBy(e => new { e.Route, e.Model })
                .Select(g => new { g.Key.Route, g.Key.Model, g.MinBy(e => e.TokensInput)!.TokensInput })
                .ToList(),
            "select route, model, min(tokens_input) from logs group by route, model"),
        new("heavy sessions by route",
            db => db.Logs
                .GroupBy(e => (e.SessionId, e.Route))
                .Where(g => g.Sum(e => e.TokensInput + e.TokensOutput) > 20_000)
                .CountBy(g => g.Key.Route!)
                .ToList(),
            "select route, count(*) from (select route from logs group by session_id, route "
                + "having sum(tokens_input + tokens_output) > 20000) group by route"),
        new("distinct sizes by model",
            db => db.Logs.GroupBy(e => e.Model).Select(g => new { g.Key, Sizes = g.CountDistinct(e => e.TokensOutput) }).ToList(),
            "select model, count(distinct tokens_output) from logs group by model"),
        new("a late page of errors",
            db => db.Logs
                .Where(e => e.Status != "ok")
                .OrderBy(e => e.Model).ThenByDescending(e => e.LatencyMs).Skip(db.Middle / 50).Take(25)
                .Select(e => new { e.Model, e.LatencyMs }).ToList(),
            "select model, latency_ms from logs where status <> 'ok' order by model, latency_ms desc limit 25 offset {middle} // 50"),
        new("tokens within a budget",
            db => db.Logs
                .GroupBy(e => e.Status)
                .Select(g => new { g.Key, Tokens = g.Sum(e => Math.Min(e.TokensOutput ?? 0, 256)) })
                .ToList(),
            "select status, sum(least(coalesce(tokens_output, 0), 256)) from logs group by status"),
        new("calls with only one region",
            db => db.Logs.Count(e => e.Tags?.Count(tag => tag is "eu" or "us") == 1),
            "select count(*) from logs where len(list_filter(tags, lambda tag: tag in ('eu', 'us'))) = 1"),
        new("size classes",
            db => db.Logs
                .GroupBy(e => new { Size = e.TokensInput > 2000 ? "large" : "small", Failed = e.ErrorType is not null })
                .Select(g => new { g.Key.Size, g.Key.Failed, Latency = g.Average(e => e.LatencyMs) })
                .ToList(),
            "select if(tokens_input > 2000, 'large', 'small') as size, error_type is not null as failed, avg(latency_ms) "
                + "from logs group by size, failed"),
        new("success by engine and day",
            db => db.Runs
                .GroupBy(e => new { e.EngineId, e.Timestamp.Date })
                .Select(g => new { g.Key.EngineId, g.Key.Date, Rate = g.Average(e => e.Metrics.Success ? 1.0 : 0.0) })
                .ToList(),
            "select engine_id, make_timestamp(timestamp // 86400 * 86400000000) as day, avg(metrics.success::int) "
                + "from runs group by engine_id, day"),
        new("spread of the larger groups",
            db => db.Logs
                .GroupBy(e => new { e.Model, e.TokensOutput })
                .Where(g => g.Count() > 100)
                .Average(g => g.StandardDeviation(e => e.LatencyMs)),
            "select avg(spread) from (select stddev_samp(latency_ms) as spread from logs "
                + "group by model, tokens_output having count(*) > 100)"),
        new("the least row", db => db.Logs.MinBy(e => e.TokensInput)!.TokensInput, "select min(tokens_input) from logs"),
    ];
}
