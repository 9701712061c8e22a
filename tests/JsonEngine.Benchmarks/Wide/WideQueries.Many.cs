#pragma warning disable CA1310, JE2001

namespace JsonEngine.Benchmarks.Wide;

// Queries with very many groups, values or results, where the cost of each one shows.
internal static partial class WideQueries
{
    private static WideQuery[] RowsOfManyGroups =>
    [
        new("a column of each top row",
            db => db.Logs.GroupBy(e => e.SessionId).Select(g => g.OrderByDescending(e => e.LatencyMs).First().TokensOutput).Sum(),
            "select sum(top) from (select arg_max_null(tokens_output, latency_ms::bigint * 4294967296 - rowid) as top "
                + "from logs group by session_id)"),
        new("first row of many groups",
            db => db.Logs.GroupBy(e => e.SessionId).Select(g => g.First()).CountBy(e => e.Route!).ToList(),
            "select opener, count(*) from (select arg_min(route, rowid) as opener from logs group by session_id) group by opener"),
        new("last row of many groups",
            db => db.Logs.GroupBy(e => e.SessionId).Count(g => g.OrderBy(e => e.Ts).Last().Status == "error"),
            "select count(*) from (select arg_max(status, rowid) as final from logs group by session_id) where final = 'error'"),
        new("key and top row",
            db => db.Logs
                .GroupBy(e => e.SessionId)
                .Select(g => new { g.Key, Slowest = g.MaxBy(e => e.LatencyMs)! })
                .OrderByDescending(r => r.Slowest.LatencyMs).ThenBy(r => r.Key).Take(10)
                .Select(r => new { r.Key, r.Slowest.Model, r.Slowest.LatencyMs })
                .ToList(),
            "select session_id, arg_max(model, latency_ms), max(latency_ms) as slowest from logs group by session_id "
                + "order by slowest desc, session_id limit 10"),
        new("top two of many groups",
            db => db.Logs.GroupBy(e => e.SessionId).SelectMany(g => g.OrderByDescending(e => e.LatencyMs).Take(2)).Sum(e => e.LatencyMs),
            "select sum(list_sum(tops)) from (select max(latency_ms, 2) as tops from logs group by session_id)"),
        new("DistinctBy of many",
            db => db.Logs.DistinctBy(e => e.SessionId).Sum(e => e.TokensInput),
            "select sum(opening) from (select arg_min_null(tokens_input, rowid) as opening from logs group by session_id)"),
    ];

    private static WideQuery[] ManyGroups =>
    [
        new("count of groups",
            db => db.Logs.GroupBy(e => new { e.SessionId, e.Model, e.Route }).Count(),
            "select count(*) from (select 1 from logs group by session_id, model, route)"),
        new("count of distinct pairs",
            db => db.Logs.Select(e => new { e.SessionId, e.Route }).Distinct().Count(),
            "select count(*) from (select distinct session_id, route from logs)"),
        new("mean of sums",
            db => db.Logs.GroupBy(e => (e.SessionId, e.Model)).Select(g => g.Sum(e => e.TokensOutput)).Average(),
            "select avg(tokens) from (select coalesce(sum(tokens_output), 0) as tokens from logs group by session_id, model)"),
        new("groups of groups",
            db => db.Logs.GroupBy(e => e.SessionId).Select(g => g.Count()).GroupBy(calls => calls).Select(g => (g.Key, g.Count())).ToList(),
            "select calls, count(*) from (select count(*) as calls from logs group by session_id) group by calls"),
        new("top of CountBy",
            db => db.Logs.CountBy(e => e.SessionId!).OrderByDescending(pair => pair.Value).Take(10).Select(pair => pair.Value).ToList(),
            "select count(*) as calls from logs group by session_id order by calls desc limit 10"),
        new("many keys, many figures",
            db => db.Logs
                .GroupBy(e => new { e.Ts, e.Model, e.Route })
                .Select(g => new { g.Key.Ts, Calls = g.Count(), Latency = g.Average(e => e.LatencyMs), Most = g.Max(e => e.TokensInput) })
                .Where(r => r.Calls > 1)
                .OrderByDescending(r => r.Latency)
                .Take(10)
                .Select(r => r.Latency)
                .ToList(),
            "select latency from (select avg(latency_ms) as latency, max(tokens_input) from logs group by ts, model, route "
                + "having count(*) > 1) order by latency desc limit 10"),
        new("computed key, many groups",
            db => db.Logs.GroupBy(e => new { e.SessionId, e.Ts!.Value.Date }).Max(g => g.Sum(e => e.TokensInput)),
            "select max(tokens) from (select sum(tokens_input) as tokens from logs group by session_id, date_trunc('day', ts))"),
        new("arithmetic key of two columns",
            db => db.Logs.GroupBy(e => (e.TokensInput + e.TokensOutput) / 500).Select(g => new { g.Key, Calls = g.Count() }).ToList(),
            "select (tokens_input + tokens_output) // 500 as bin, count(*) from logs group by bin"),
        new("rounded fraction as a key",
            db => db.Logs.GroupBy(e => Math.Floor(e.LatencyMs!.Value / 250.0)).Select(g => new { g.Key, Calls = g.Count() }).ToList(),
            "select floor(latency_ms / 250.0) as bin, count(*) from logs group by bin"),
        new("prefix as a key",
            db => db.Logs.GroupBy(e => e.SessionId![..4]).Select(g => new { g.Key, Calls = g.Count() }).ToList(),
            "select left(session_id, 4) as prefix, count(*) from logs group by prefix"),
        new("interpolated key",
            db => db.Logs.GroupBy(e => $"{e.Model}/{e.Route}").Select(g => new { g.Key, Calls = g.Count() }).ToList(),
            "select model || '/' || route as name, count(*) from logs group by name"),
        new("local time as a key",
            db => db.Logs
                .GroupBy(e => e.Ts!.Value.ToOffset(TimeSpan.FromHours(2)).Hour)
                .Select(g => new { g.Key, Calls = g.Count() })
                .ToList(),
            "select hour(ts + interval 2 hour) as hour, count(*) from logs group by hour"),
        new("epoch arithmetic as a key",
            db => db.Logs.GroupBy(e => e.Ts!.Value.ToUnixTimeSeconds() / 900).Select(g => new { g.Key, Calls = g.Count() }).ToList(),
            "select epoch(ts)::bigint // 900 as quarter, count(*) from logs group by quarter"),
        new("groups with only successes",
            db => db.Logs.GroupBy(e => e.SessionId).Count(g => g.All(e => e.Status == "ok")),
            "select count(*) from (select 1 from logs group by session_id having bool_and(status = 'ok'))"),
        new("a group for each row",
            db => db.Runs.GroupBy(e => e.TraceId).Where(g => g.Count() > 1 || g.Max(e => e.Metrics.LatencyMs) > 20_000).Count(),
            "select count(*) from (select 1 from runs group by trace_id having count(*) > 1 or max(metrics.latency_ms) > 20000)"),
    ];

    private static WideQuery[] ManyCalls =>
    [
        new("price from a dictionary",
            db =>
            {
                var prices = new Dictionary<string, double> { ["gpt-4.1"] = 2e-6, ["claude-sonnet"] = 3e-6 };
                return db.Logs.Sum(e => (e.TokensInput ?? 0) * prices.GetValueOrDefault(e.Model!, 1e-6));
            },
            "select sum(tokens_input * case model when 'gpt-4.1' then 2e-6 when 'claude-sonnet' then 3e-6 else 1e-6 end) from logs"),
        new("Math in a sum",
            db => db.Logs.Sum(e => Math.Max(e.TokensInput ?? 0, e.TokensOutput ?? 0)),
            "select sum(greatest(coalesce(tokens_input, 0), coalesce(tokens_output, 0))) from logs"),
        new("pattern with a variable",
            db =>
            {
                long least = db.Middle > 0 ? 900 : 0;
                return db.Logs.Count(e => e.ErrorType is null && e.TokensInput + e.TokensOutput > least);
            },
            "select count(*) from logs where error_type is null and tokens_input + tokens_output > 900"),
        new("distinct of a formula",
            db => db.Logs.Select(e => e.TokensInput * e.TokensOutput).Distinct().Count(),
            "select count(*) from (select distinct tokens_input * tokens_output from logs)"),
        new("Select, then Where",
            db => db.Logs
                .Select(e => new { e.Model, Speed = e.TokensOutput / Math.Sqrt(e.LatencyMs!.Value + 1) })
                .Where(r => r.Speed > 20)
                .GroupBy(r => r.Model)
                .Select(g => new { g.Key, Speed = g.Average(r => r.Speed) })
                .ToList(),
            "select model, avg(speed) from (select model, tokens_output / sqrt(latency_ms + 1) as speed from logs) "
                + "where speed > 20 group by model"),
    ];
}
