using System.Text.RegularExpressions;

#pragma warning disable JE1012, JE2001

namespace JsonEngine.Benchmarks.Wide;

/// <summary>Queries whose lambdas the plan cannot compute, and must call for very many rows or groups. They show where it loses.</summary>
internal static class OpaqueQueries
{
    private static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static WideQuery[] All =>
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
        new("AggregateBy",
            db => db.Logs.AggregateBy(e => e.Model!, 0L, (sum, e) => sum + (e.TokensInput ?? 0)).ToList(),
            "select model, sum(tokens_input) from logs group by model"),
        new("time since a start",
            db => db.Logs.GroupBy(e => (int)(e.Ts!.Value - Start).TotalHours).Select(g => new { g.Key, Calls = g.Count() }).ToList(),
            "select date_diff('hour', timestamp '2026-01-01', ts) as hours, count(*) from logs group by hours"),
        new("time of day",
            db => db.Logs.Count(e => e.Ts!.Value.TimeOfDay >= TimeSpan.FromHours(9) && e.Ts.Value.TimeOfDay < TimeSpan.FromHours(17)),
            "select count(*) from logs where hour(ts) >= 9 and hour(ts) < 17"),
        new("pattern and a time",
            db => db.Logs.Count(e => e.Status is not "ok" && e.Ts > Start.AddHours(10)),
            "select count(*) from logs where status <> 'ok' and ts > '2026-01-01 10:00:00'"),
        new("decimal cost",
            db => db.Logs.Sum(e => ((e.TokensInput ?? 0) * 0.002m) + ((e.TokensOutput ?? 0) * 0.008m)),
            "select sum(tokens_input * 0.002 + tokens_output * 0.008)::double from logs"),
        new("two prices by model",
            db =>
            {
                var prices = new Dictionary<string, (double In, double Out)> { ["gpt-4.1"] = (2, 8), ["claude-sonnet"] = (3, 15) };
                return db.Logs
                    .Where(e => prices.ContainsKey(e.Model!))
                    .Sum(e => (e.TokensInput * prices[e.Model!].In) + (e.TokensOutput * prices[e.Model!].Out));
            },
            "select sum(tokens_input * p_in + tokens_output * p_out) from logs "
                + "join (values ('gpt-4.1', 2, 8), ('claude-sonnet', 3, 15)) prices(model, p_in, p_out) using (model)"),
        new("join with two prices",
            db =>
            {
                var prices = new[] { (Model: "gpt-4.1", In: 2.0, Out: 8.0), (Model: "claude-sonnet", In: 3.0, Out: 15.0) };
                return db.Logs.Join(prices, e => e.Model, p => p.Model, (e, p) => (e.TokensInput * p.In) + (e.TokensOutput * p.Out)).Sum();
            },
            "select sum(tokens_input * p_in + tokens_output * p_out) from logs "
                + "join (values ('gpt-4.1', 2, 8), ('claude-sonnet', 3, 15)) prices(model, p_in, p_out) using (model)"),
        new("Regex on a prompt",
            db => db.Runs.Count(e => Regex.IsMatch(e.Input.GetString()!, "refund [a-z]+ invoice")),
            "select count(*) from runs where regexp_matches(input, 'refund [a-z]+ invoice')"),
    ];
}
