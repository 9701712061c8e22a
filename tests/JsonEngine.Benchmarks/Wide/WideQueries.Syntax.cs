using System.Text.RegularExpressions;

#pragma warning disable CA1304, CA1310, CA1311, CA1862, JE2001

namespace JsonEngine.Benchmarks.Wide;

// Query syntax, folds, and methods on long texts.
internal static partial class WideQueries
{
    private static WideQuery[] QuerySyntax =>
    [
        new("query syntax, many groups",
            db => (from e in db.Logs
                   group e by new { e.SessionId, e.Model } into g
                   let tokens = g.Sum(e => e.TokensInput)
                   orderby tokens descending
                   select tokens).Take(10).ToList(),
            "select sum(tokens_input) as tokens from logs group by session_id, model order by tokens desc limit 10"),
        new("query syntax, top rows",
            db => (from e in db.Logs group e by e.SessionId into g select g.OrderByDescending(e => e.LatencyMs).First())
                .Count(e => e.Status == "error"),
            "select count(*) from (select arg_max(status, latency_ms::bigint * 4294967296 - rowid) as top from logs group by session_id) "
                + "where top = 'error'"),
        new("query syntax, having",
            db =>
            {
                var busy = from e in db.Logs
                           where e.Status == "ok"
                           group e by e.SessionId into g
                           where g.Count() > 12
                           orderby g.Sum(e => e.TokensOutput) descending, g.Key
                           select new { g.Key, Tokens = g.Sum(e => e.TokensOutput) };
                return busy.Take(20).ToList();
            },
            "select session_id, sum(tokens_output) as tokens from logs where status = 'ok' group by session_id having count(*) > 12 "
                + "order by tokens desc, session_id limit 20"),
        new("query syntax, a sum",
            db => (from e in db.Logs where e.Route == "chat" select e.TokensInput + e.TokensOutput).Sum(),
            "select sum(tokens_input + tokens_output) from logs where route = 'chat'"),
        new("query syntax, by hour",
            db => (from e in db.Logs group e by e.Ts!.Value.Hour into g orderby g.Key select new { g.Key, Calls = g.Count() }).ToList(),
            "select hour(ts) as h, count(*) from logs group by h order by h"),
    ];

    private static WideQuery[] Folds =>
    [
        new("AggregateBy",
            db => db.Logs.AggregateBy(e => e.Model!, 0L, (sum, e) => sum + (e.TokensInput ?? 0)).ToList(),
            "select model, sum(tokens_input) from logs group by model"),
        new("AggregateBy of the greatest",
            db => db.Logs.AggregateBy(e => e.Route!, 0.0, (most, e) => Math.Max(most, e.LatencyMs ?? 0)).ToList(),
            "select route, max(latency_ms) from logs group by route"),
        new("Aggregate",
            db => db.Logs.Aggregate(0L, (total, e) => total + (e.TokensInput ?? 0) + (e.TokensOutput ?? 0)),
            "select sum(tokens_input + tokens_output) from logs"),
        new("GroupBy with elements",
            db => db.Logs.GroupBy(e => e.Model, e => e.LatencyMs).Select(g => new { g.Key, Mean = g.Average() }).ToList(),
            "select model, avg(latency_ms) from logs group by model"),
        new("GroupBy in any case",
            db => db.Logs.GroupBy(e => e.Model, StringComparer.OrdinalIgnoreCase).Select(g => new { g.Key, Calls = g.Count() }).ToList(),
            "select lower(model) as name, count(*) from logs group by name"),
        new("sessions that never failed",
            db => db.Logs.Select(e => e.SessionId).Except(db.Logs.Where(e => e.Status == "error").Select(e => e.SessionId)).Count(),
            "select count(*) from (select session_id from logs except select session_id from logs where status = 'error')"),
        new("Contains a value",
            db => db.Logs.Select(e => e.Model).Contains("no such model") ? 1 : 0,
            "select count(*) from (select 1 from logs where model::varchar = 'no such model' limit 1)"),
    ];

    private static WideQuery[] LongTexts =>
    [
        new("Regex on a prompt",
            db => db.Runs.Count(e => Regex.IsMatch(e.Input.GetString()!, "refund [a-z]+ invoice")),
            "select count(*) from runs where regexp_matches(input, 'refund [a-z]+ invoice')"),
        new("a word in the prompt",
            db => db.Runs.Count(e => e.Input.GetString()!.Contains("customer invoice")),
            "select count(*) from runs where contains(input, 'customer invoice')"),
        new("a word in lower case",
            db => db.Runs.Count(e => e.Output.GetString()!.ToLowerInvariant().Contains("error value")),
            "select count(*) from runs where contains(lower(output), 'error value')"),
        new("length of the prompts",
            db => db.Runs.GroupBy(e => e.TaskId).Select(g => new { g.Key, Long = g.Count(e => e.Input.GetString()!.Length > 9) }).ToList(),
            "select task_id, count(*) filter (length(input) > 9) from runs group by task_id"),
        new("ids with a prefix",
            db => db.Runs.Count(e => e.Status is not null && e.TraceId.StartsWith("ab", StringComparison.Ordinal)),
            "select count(*) from runs where status is not null and starts_with(trace_id, 'ab')"),
    ];
}
