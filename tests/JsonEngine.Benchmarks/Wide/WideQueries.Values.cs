#pragma warning disable JE2001

namespace JsonEngine.Benchmarks.Wide;

// Lambdas over records that use times, decimals and values which are known only when the program runs.
internal static partial class WideQueries
{
    private static WideQuery[] Times =>
    [
        new("time since a start",
            db => db.Logs.GroupBy(e => (int)(e.Ts!.Value - Start).TotalHours).Select(g => new { g.Key, Calls = g.Count() }).ToList(),
            "select date_diff('hour', timestamp '2026-01-01', ts) as hours, count(*) from logs group by hours"),
        new("time of day",
            db => db.Logs.Count(e => e.Ts!.Value.TimeOfDay >= TimeSpan.FromHours(9) && e.Ts.Value.TimeOfDay < TimeSpan.FromHours(17)),
            "select count(*) from logs where hour(ts) >= 9 and hour(ts) < 17"),
        new("pattern and a time",
            db => db.Logs.Count(e => e.Status is not "ok" && e.Ts > Start.AddHours(10)),
            "select count(*) from logs where status <> 'ok' and ts > '2026-01-01 10:00:00'"),
        new("a pattern since a time",
            db =>
            {
                var since = db.Start.AddDays(2);
                return db.Logs.Count(e => e.ErrorType is null && e.Ts >= since);
            },
            "select count(*) from logs where error_type is null and ts >= '2026-01-01 00:00:00'::timestamp + interval 2 day"),
        new("a pattern between two times",
            db =>
            {
                var (from, to) = (db.Start.AddHours(1), db.Start.AddHours(80));
                return db.Logs.Where(e => e.Status is not null && e.Ts >= from && e.Ts < to).Average(e => e.LatencyMs);
            },
            "select avg(latency_ms) from logs where status is not null and ts >= '2026-01-01 01:00:00' and ts < '2026-01-04 08:00:00'"),
        new("days since the first call",
            db =>
            {
                var first = db.Start;
                return db.Logs.GroupBy(e => (e.Ts!.Value - first).Days).Select(g => new { g.Key, Calls = g.Count() }).ToList();
            },
            "select date_diff('day', timestamp '2026-01-01', ts) as days, count(*) from logs group by days"),
        new("seconds of the minute",
            db => db.Logs.Where(e => e.Ts!.Value.Second < 5).Sum(e => e.TokensOutput),
            "select sum(tokens_output) from logs where second(ts) < 5"),
        new("end of the last call",
            db => db.Logs.Max(e => e.Ts!.Value.AddMilliseconds(e.LatencyMs ?? 0)),
            "select max(ts + to_milliseconds(latency_ms)) from logs"),
    ];

    private static WideQuery[] Prices =>
    [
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
        new("decimal cost by model",
            db => db.Logs
                .GroupBy(e => e.Model)
                .Select(g => new { g.Key, Cost = g.Sum(e => ((e.TokensInput ?? 0) / 1_000_000m * 2.5m) + ((e.TokensOutput ?? 0) * 1e-5m)) })
                .ToList(),
            "select model, sum(tokens_input / 1e6 * 2.5 + tokens_output * 0.00001)::double from logs group by model"),
        new("decimal prices from a dictionary",
            db =>
            {
                var prices = new Dictionary<string, decimal> { ["gpt-4.1"] = 0.002m, ["claude-sonnet"] = 0.003m };
                return db.Logs.Sum(e => (e.TokensInput ?? 0) * prices.GetValueOrDefault(e.Model!, 0.001m));
            },
            "select sum(tokens_input * case model when 'gpt-4.1' then 0.002 when 'claude-sonnet' then 0.003 else 0.001 end)::double "
                + "from logs"),
        new("two prices from variables",
            db =>
            {
                var (input, output) = (db.Number(2e-6), db.Number(8e-6));
                return db.Logs.Sum(e => ((e.TokensInput ?? 0) * input) + ((e.TokensOutput ?? 0) * output));
            },
            "select sum(coalesce(tokens_input, 0) * 2e-6 + coalesce(tokens_output, 0) * 8e-6) from logs"),
        new("a price in a local",
            db =>
            {
                double perToken = 8e-6;
                return db.Logs.GroupBy(e => e.Route).ToDictionary(g => g.Key!, g => g.Sum(e => (e.TokensOutput ?? 0) * perToken));
            },
            "select route, sum(coalesce(tokens_output, 0) * 8e-6) from logs group by route"),
        new("cost by a method",
            db => db.Logs.Sum(e => CostOf(e)),
            "select sum(tokens_input * 2e-6 + tokens_output * 8e-6) from logs"),
    ];

    private static WideQuery[] Limits =>
    [
        new("?? and a variable",
            db =>
            {
                double slow = db.Number(1500);
                return db.Logs.Count(e => (e.LatencyMs ?? 0) > slow);
            },
            "select count(*) from logs where coalesce(latency_ms, 0) > 1500"),
        new("two variables and a pattern",
            db =>
            {
                var (slow, large) = (db.Number(1000), (long)db.Number(500));
                return db.Logs.Count(e => e.Route is "chat" or "rag" && e.LatencyMs > slow && e.TokensInput < large);
            },
            "select count(*) from logs where route in ('chat', 'rag') and latency_ms > 1000 and tokens_input < 500"),
        new("buckets of a variable width",
            db =>
            {
                int width = (int)db.Number(250);
                return db.Logs.CountBy(e => (int)(e.LatencyMs ?? 0) / width).ToList();
            },
            "select latency_ms // 250 as bucket, count(*) from logs group by bucket"),
        new("arithmetic on ints",
            db => db.Logs.Count(e => ((int)(e.TokensInput ?? 0) + (int)(e.TokensOutput ?? 0)) % 2 == 0),
            "select count(*) from logs where (tokens_input + tokens_output) % 2 = 0"),
        new("clamped and rounded",
            db => db.Logs.Average(e => Math.Round(Math.Clamp(e.LatencyMs ?? 0, 100, 5000) / Math.Max(e.TokensOutput ?? 0, 1), 9)),
            "select avg(round(least(greatest(latency_ms, 100), 5000) / greatest(tokens_output, 1), 9)) from logs"),
        new("a difference in size",
            db => db.Logs.Count(e => Math.Abs((e.TokensInput ?? 0) - (e.TokensOutput ?? 0)) < 50),
            "select count(*) from logs where abs(tokens_input - tokens_output) < 50"),
    ];

    private static double CostOf(LlmLog call) => ((call.TokensInput ?? 0) * 2e-6) + ((call.TokensOutput ?? 0) * 8e-6);
}
