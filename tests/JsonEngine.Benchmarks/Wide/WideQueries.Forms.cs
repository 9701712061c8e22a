#pragma warning disable CA1304, CA1305, CA1310, CA1311, CA1862, JE2001

namespace JsonEngine.Benchmarks.Wide;

// The same kinds of question in other forms of C#, since each form takes its own way through the compiler.
internal static partial class WideQueries
{
    private static WideQuery[] OtherForms =>
    [
        new("top rows after having",
            db => db.Logs.GroupBy(e => e.SessionId).Where(g => g.Count() >= 3).Select(g => g.MaxBy(e => e.LatencyMs)!.LatencyMs).Average(),
            "select avg(top) from (select max(latency_ms) as top from logs group by session_id having count(*) >= 3)"),
        new("top row beside a figure",
            db => db.Logs
                .GroupBy(e => e.SessionId)
                .Select(g => new { Calls = g.Count(), g.MaxBy(e => e.LatencyMs)!.LatencyMs })
                .Sum(r => r.Calls * r.LatencyMs),
            "select sum(calls * top) from (select count(*) as calls, max(latency_ms) as top from logs group by session_id)"),
        new("first and last row",
            db => db.Logs.GroupBy(e => e.SessionId).Count(g => g.First().Model != g.Last().Model),
            "select count(*) from (select 1 from logs group by session_id having arg_min(model, rowid) <> arg_max(model, rowid))"),
        new("top row of each hour",
            db => db.Logs
                .GroupBy(e => new { e.Ts!.Value.Date, e.Ts.Value.Hour, e.Model })
                .Select(g => g.MaxBy(e => e.LatencyMs)!.LatencyMs)
                .Sum(),
            "select sum(top) from (select max(latency_ms) as top from logs group by date_trunc('hour', ts), model)"),
        new("sorted, then DistinctBy",
            db => db.Logs.OrderByDescending(e => e.LatencyMs).DistinctBy(e => e.SessionId).Sum(e => e.LatencyMs),
            "select sum(latency_ms) from (select distinct on (session_id) latency_ms from logs order by latency_ms desc)"),
        new("sorted, then the first of each",
            db => db.Logs.OrderByDescending(e => e.LatencyMs).GroupBy(e => e.SessionId).Select(g => g.First().LatencyMs).Sum(),
            "select sum(latency_ms) from (select distinct on (session_id) latency_ms from logs order by latency_ms desc)"),
        new("dictionary of many groups",
            db => db.Logs.GroupBy(e => e.SessionId!).ToDictionary(g => g.Key, g => g.Sum(e => e.TokensOutput)),
            "select session_id, sum(tokens_output) from logs group by session_id"),
        new("distinct within many groups",
            db => db.Logs.GroupBy(e => e.SessionId).Count(g => g.Select(e => e.Route).Distinct().Count() > 3),
            "select count(*) from (select 1 from logs group by session_id having count(distinct route) > 3)"),
        new("ToHashSet",
            db => db.Logs.Select(e => e.SessionId).ToHashSet(),
            "select distinct session_id from logs"),
        new("page of a pattern",
            db => db.Logs
                .Where(e => e.ErrorType is null).OrderBy(e => e.SessionId, StringComparer.Ordinal).Skip((int)db.Middle).Take(5)
                .Select(e => e.SessionId).ToList(),
            "select session_id from logs where error_type is null order by session_id limit 5 offset {middle}"),
        new("page of groups",
            db => db.Logs
                .GroupBy(e => e.SessionId).Select(g => new { g.Key, Tokens = g.Sum(e => e.TokensInput) })
                .OrderByDescending(r => r.Tokens).Skip((int)db.Middle / 10).Take(10).Select(r => r.Tokens).ToList(),
            "select sum(tokens_input) as tokens from logs group by session_id order by tokens desc limit 10 offset {middle} // 10"),
        new("sorted values",
            db => db.Logs.Select(e => e.TokensInput).OrderDescending().Take(5).ToList(),
            "select tokens_input from logs order by tokens_input desc limit 5"),
        new("text of a time as a key",
            db => db.Logs.GroupBy(e => e.Ts!.Value.ToString("yyyy-MM-dd HH:mm")).Select(g => g.Count()).Max(),
            "select max(calls) from (select count(*) as calls from logs group by date_trunc('minute', ts))"),
        new("time built from parts",
            db => db.Logs
                .GroupBy(e => e.Ts!.Value.Date.AddHours(e.Ts.Value.Hour).AddMinutes(e.Ts.Value.Minute / 5 * 5))
                .Select(g => g.Count())
                .Max(),
            "select max(calls) from (select count(*) as calls from logs group by time_bucket(interval 5 minute, ts))"),
        new("any element by a method",
            db => db.Logs.Count(e => e.Tags is not null && e.Tags.Any(tag => tag.StartsWith('p'))),
            "select count(*) from logs where len(list_filter(tags, lambda tag: starts_with(tag, 'p'))) > 0"),
        new("first element as a key",
            db => db.Logs.GroupBy(e => e.Tags is [var first, ..] ? first : "none").Select(g => new { g.Key, Calls = g.Count() }).ToList(),
            "select coalesce(tags[1], 'none') as tag, count(*) from logs group by tag"),
        new("elements with their row",
            db => db.Logs
                .SelectMany(e => e.Tags ?? [], (e, tag) => new { tag, e.LatencyMs })
                .GroupBy(r => r.tag)
                .Select(g => new { g.Key, Latency = g.Average(r => r.LatencyMs) })
                .ToList(),
            "select tag, avg(latency_ms) from (select unnest(tags) as tag, latency_ms from logs) group by tag"),
        new("cast in a sum",
            db => db.Logs.GroupBy(e => e.Model).Select(g => new { g.Key, Seconds = g.Sum(e => (int)((e.LatencyMs ?? 0) / 1000)) }).ToList(),
            "select model, sum(latency_ms // 1000) from logs group by model"),
        new("lookup of all rows",
            db => db.Logs.ToLookup(e => e.Route)["rag"].Count(),
            "select max(calls) filter (route = 'rag') from (select route, count(*) as calls from logs group by route)"),
    ];
}
