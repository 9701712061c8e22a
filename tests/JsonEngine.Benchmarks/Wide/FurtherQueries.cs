#pragma warning disable JE2001

namespace JsonEngine.Benchmarks.Wide;

/// <summary>Queries that nothing was tuned for. They tell whether the speed of <see cref="WideQueries"/> carries over.</summary>
internal static class FurtherQueries
{
    public static WideQuery[] All =>
    [
        new("slow share since a day by route",
            db =>
            {
                var (since, slow) = (db.Start.AddDays(1), db.Number(2000));
                return db.Logs
                    .Where(e => e.ErrorType is null && e.Ts >= since)
                    .GroupBy(e => e.Route)
                    .Select(g => new { g.Key, Share = g.Average(e => (e.LatencyMs ?? 0) > slow ? 1.0 : 0.0) })
                    .ToList();
            },
            "select route, avg((latency_ms > 2000)::double) from logs where error_type is null and ts >= '2026-01-02' group by route"),
        new("dearest sessions",
            db => db.Logs
                .GroupBy(e => e.SessionId)
                .Select(g => new { g.Key, Cost = g.Sum(e => (e.TokensInput * 3) + (e.TokensOutput * 15)) })
                .OrderByDescending(session => session.Cost)
                .ThenBy(session => session.Key)
                .Take(25)
                .ToList(),
            "select session_id, sum(tokens_input * 3 + tokens_output * 15) as cost from logs group by session_id "
                + "order by cost desc, session_id limit 25"),
        new("daily bill in decimals",
            db => db.Logs
                .GroupBy(e => e.Ts!.Value.Date)
                .Select(g => new { g.Key, Bill = g.Sum(e => (e.TokensOutput ?? 0) * (e.Route == "embed" ? 0m : 0.000015m)) })
                .ToList(),
            "select date_trunc('day', ts)::timestamp as d, sum(tokens_output * if(route = 'embed', 0, 0.000015))::double "
                + "from logs group by d"),
        new("night errors by kind",
            db => db.Logs.Where(e => e.Status is "error" && e.Ts!.Value.Hour is < 6 or >= 22).CountBy(e => e.ErrorType!).ToList(),
            "select error_type, count(*) from logs where status = 'error' and (hour(ts) < 6 or hour(ts) >= 22) group by error_type"),
        new("models a session on average",
            db => db.Logs.GroupBy(e => e.SessionId).Average(g => g.Select(e => e.Model).Distinct().Count()),
            "select avg(models) from (select count(distinct model) as models from logs group by session_id)"),
        new("a page by two keys",
            db => db.Logs
                .Where(e => e.Tags.Any())
                .OrderBy(e => e.Route)
                .ThenByDescending(e => e.TokensOutput)
                .Skip(5000)
                .Take(50)
                .Select(e => new { e.Route, e.TokensOutput })
                .ToList(),
            "select route, tokens_output from logs where len(tags) > 0 order by route, tokens_output desc limit 50 offset 5000"),
        new("sessions that begin with an error",
            db => (from e in db.Logs group e by e.SessionId into g where g.First().Status == "error" select g.Count()).Sum(),
            "select sum(calls) from (select count(*) as calls, arg_min(status, rowid) as opening from logs group by session_id) "
                + "where opening = 'error'"),
        new("slowest success of each engine",
            db => db.Runs
                .Where(e => e.Metrics is { Success: true, QualityScore: > 0.5 })
                .GroupBy(e => e.EngineId)
                .Select(g => new { g.Key, g.MaxBy(e => e.Metrics.LatencyMs)!.Metrics.LatencyMs })
                .ToList(),
            "select engine_id, max(metrics.latency_ms) from runs where metrics.success and metrics.quality_score > 0.5 group by engine_id"),
        new("answers that mention an invoice",
            db => db.Runs.Where(e => e.Output.Contains("invoice")).GroupBy(e => e.TaskId).Select(g => (g.Key, g.Count())).ToList(),
            "select task_id, count(*) from runs where contains(output, 'invoice') group by task_id"),
        new("prompt sizes by thousand and status",
            db => db.Logs
                .GroupBy(e => new { Thousands = Math.Min((e.TokensInput ?? 0) / 1000, 10), Failed = e.Status != "ok" })
                .Select(g => new { g.Key.Thousands, Failed = g.Key.Failed ? 1 : 0, P99 = g.Percentile(e => e.LatencyMs, 99) })
                .ToList(),
            "select least(tokens_input // 1000, 10) as thousands, (status <> 'ok')::int as failed, quantile_cont(latency_ms, 0.99) "
                + "from logs group by thousands, failed"),
    ];
}
