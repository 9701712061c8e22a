#pragma warning disable JE1012, JE2001

namespace JsonEngine.Benchmarks.Wide;

/// <summary>One query of each kind that is known to run row by row or group by group. They show where it loses.</summary>
internal static class OpaqueQueries
{
    public static WideQuery[] All =>
    [
        new("query syntax with a pattern",
            db => (from e in db.Logs where e.ErrorType is "timeout" or "rate_limit"
                   group e by e.Model into g select (g.Key, g.Count())).ToList(),
            "select model, count(*) from logs where error_type in ('timeout', 'rate_limit') group by model"),
        new("TakeWhile",
            db =>
            {
                var end = db.Start.AddHours(70);
                return db.Logs.TakeWhile(e => e.Ts < end).Sum(e => e.TokensInput);
            },
            "select sum(tokens_input) from logs where ts < '2026-01-03 22:00:00'"),
        new("variance by hand",
            db => db.Logs
                .GroupBy(e => e.Model)
                .Select(g =>
                {
                    double mean = g.Average(e => e.LatencyMs) ?? 0;
                    return new { g.Key, Variance = g.Average(e => Math.Pow((e.LatencyMs ?? 0) - mean, 2)) };
                })
                .ToList(),
            "select model, var_pop(latency_ms) from logs group by model"),
        new("foreach over query syntax",
            db =>
            {
                long most = 0;
                foreach (long calls in from e in db.Logs group e by new { e.SessionId, e.Model } into g select g.Count())
                {
                    most = Math.Max(most, calls);
                }

                return most;
            },
            "select max(calls) from (select count(*) as calls from logs group by session_id, model)"),
        new("a fold to a pair",
            db => db.Logs.Aggregate((Calls: 0, Tokens: 0L), (all, e) => (all.Calls + 1, all.Tokens + (e.TokensInput ?? 0))),
            "select count(*), sum(tokens_input) from logs"),
        new("a delegate from elsewhere",
            db => CountOf(db.Logs, e => e.LatencyMs > 1500),
            "select count(*) from logs where latency_ms > 1500"),
        new("a variable in a JSON prompt",
            db =>
            {
                string words = db.Middle > 0 ? "customer invoice" : "";
                return db.Runs.Count(e => e.Input.GetString()!.Contains(words));
            },
            "select count(*) from runs where contains(input, 'customer invoice')"),
    ];

    private static int CountOf(LlmLogStore logs, Func<LlmLog, bool> condition) => logs.Count(condition);
}
