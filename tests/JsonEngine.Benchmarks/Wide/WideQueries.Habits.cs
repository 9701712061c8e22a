#pragma warning disable CA1310, JE2001

namespace JsonEngine.Benchmarks.Wide;

// What those write who know LINQ to Objects, and nothing of this engine.
internal static partial class WideQueries
{
    private static WideQuery[] Habits =>
    [
        new("commonest route of each model",
            db => db.Logs
                .GroupBy(e => e.Model)
                .Select(g => new { g.Key, Route = g.GroupBy(e => e.Route).MaxBy(routes => routes.Count())!.Key })
                .ToList(),
            "select model, mode(route) from logs group by model"),
        new("median by hand",
            db => db.Logs
                .GroupBy(e => e.Model)
                .Select(g => new { g.Key, Median = g.Select(e => e.LatencyMs).Order().ElementAt(((int)g.Count() - 1) / 2) })
                .ToList(),
            "select model, quantile_disc(latency_ms, 0.5) from logs group by model"),
        new("routes of each model as text",
            db => db.Logs
                .GroupBy(e => e.Model)
                .Select(g => new { g.Key, Routes = string.Join(",", g.Select(e => e.Route).Distinct().Order(StringComparer.Ordinal)) })
                .ToList(),
            "select model, array_to_string(list_sort(list(distinct route::varchar)), ',') from logs group by model"),
        new("the last ten",
            db => db.Logs.TakeLast(10).Select(e => e.LatencyMs).ToList(),
            "select latency_ms from (select rowid as n, latency_ms from logs order by rowid desc limit 10) order by n"),
        new("the last error",
            db => db.Logs.Last(e => e.ErrorType is not null).SessionId,
            "select session_id from logs where error_type is not null order by rowid desc limit 1"),
        new("newest first by Reverse",
            db => db.Logs.Where(e => e.Status == "error").Reverse().Take(10).Select(e => e.LatencyMs).ToList(),
            "select latency_ms from logs where status = 'error' order by rowid desc limit 10"),
        new("first by text with a default",
            db => db.Logs.OrderBy(e => e.ErrorType ?? "unknown").ThenByDescending(e => e.LatencyMs)
                .Take(10).Select(e => e.LatencyMs).ToList(),
            "select latency_ms from logs order by coalesce(error_type::varchar, 'unknown'), latency_ms desc limit 10"),
        new("greatest text with a default",
            db => db.Logs.Max(e => e.ErrorType ?? e.Status),
            "select max(coalesce(error_type::varchar, status::varchar)) from logs"),
        new("model and days since a start",
            db =>
            {
                var first = db.Start;
                return db.Logs.GroupBy(e => new { e.Model, Day = (e.Ts!.Value - first).Days })
                    .Select(g => (g.Key.Model, g.Key.Day, g.Count())).ToList();
            },
            "select model, date_diff('day', timestamp '2026-01-01', ts) as days, count(*) from logs group by model, days"),
        new("before and after a release",
            db =>
            {
                var release = db.Start.AddHours(20);
                return db.Logs
                    .GroupBy(e => (e.Model, When: e.Ts < release ? "before" : "after"))
                    .Select(g => (g.Key.Model, g.Key.When, g.Average(e => e.LatencyMs)))
                    .ToList();
            },
            "select model, if(ts < '2026-01-01 20:00:00', 'before', 'after') as side, avg(latency_ms) from logs group by model, side"),
        new("one day by its date",
            db =>
            {
                var day = DateOnly.FromDateTime(db.Start.UtcDateTime);
                return db.Logs.Count(e => DateOnly.FromDateTime(e.Ts!.Value.UtcDateTime) == day);
            },
            "select count(*) from logs where ts::date = '2026-01-01'"),
        new("a rate over a variable",
            db =>
            {
                double slow = db.Number(20);
                return db.Logs.Count(e => e.TokensOutput is > 0 && e.LatencyMs / e.TokensOutput > slow);
            },
            "select count(*) from logs where tokens_output > 0 and latency_ms / tokens_output > 20"),
        new("the last day before a time",
            db =>
            {
                var (now, day) = (db.Start.AddDays(4), TimeSpan.FromDays(1));
                return db.Logs.Count(e => e.Ts <= now && now - e.Ts.Value < day && e.Status is not "ok");
            },
            "select count(*) from logs where ts <= '2026-01-05' and ts > '2026-01-04' and status <> 'ok'"),
        new("a set of sessions and a pattern",
            db =>
            {
                var failed = db.Logs.Where(e => e.ErrorType == "timeout").Select(e => e.SessionId).ToHashSet();
                return db.Logs.Count(e => e.Status is "ok" && failed.Contains(e.SessionId));
            },
            "select count(*) from logs where status = 'ok' and session_id in (select session_id from logs where error_type = 'timeout')"),
        new("join with sessions",
            db =>
            {
                var failed = db.Logs.Where(e => e.ErrorType == "timeout").Select(e => e.SessionId).Distinct().ToList();
                return db.Logs.Join(failed, e => e.SessionId, id => id, (e, _) => e.TokensOutput).Sum();
            },
            "select sum(tokens_output) from logs "
                + "join (select distinct session_id from logs where error_type = 'timeout') using (session_id)"),
        new("left join with prices",
            db =>
            {
                var prices = new[] { new { Model = "gpt-4.1", Price = 2e-6 }, new { Model = "claude-sonnet", Price = 3e-6 } };
                return db.Logs.LeftJoin(prices, e => e.Model, p => p.Model, (e, p) => e.TokensInput * (p?.Price ?? 1e-6)).Sum();
            },
            "select sum(tokens_input * coalesce(price, 1e-6)) from logs "
                + "left join (values ('gpt-4.1', 2e-6), ('claude-sonnet', 3e-6)) prices(model, price) using (model)"),
        new("distinct labels",
            db => db.Logs.Select(e => $"{e.Model}/{e.Route}").Distinct().ToList(),
            "select distinct model || '/' || route from logs"),
        new("a test on a float",
            db => db.Logs.Average(e => (float)(e.LatencyMs ?? 0) > 1000f ? 1.0 : 0.0),
            "select avg((latency_ms > 1000)::double) from logs"),
        new("a delegate in a variable",
            db =>
            {
                Func<LlmLog, bool> isSlow = e => e.LatencyMs > 1500;
                return db.Logs.Count(isSlow);
            },
            "select count(*) from logs where latency_ms > 1500"),
        new("a block as a condition",
            db => db.Logs.Count(e =>
            {
                long total = (e.TokensInput ?? 0) + (e.TokensOutput ?? 0);
                return total > 1000 && total < 4000;
            }),
            "select count(*) from logs where tokens_input + tokens_output between 1001 and 3999"),
        new("size as a label",
            db => db.Logs
                .GroupBy(e => SizeOf(e.TokensInput, e.TokensOutput))
                .Select(g => new { g.Key, Calls = g.Count() })
                .ToList(),
            "select case when tokens_input + tokens_output < 500 then 'small' when tokens_input + tokens_output < 2000 then 'medium' "
                + "else 'large' end as size, count(*) from logs group by size"),
    ];

    private static string SizeOf(long? input, long? output)
    {
        long total = (input ?? 0) + (output ?? 0);
        if (total < 500)
        {
            return "small";
        }

        return total < 2000 ? "medium" : "large";
    }
}
