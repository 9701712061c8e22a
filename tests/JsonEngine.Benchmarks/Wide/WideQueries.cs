using System.Text.RegularExpressions;

// The queries are written as users write them, also where an analyzer knows a better way.
#pragma warning disable CA1304, CA1310, CA1311, CA1862, JE2001

namespace JsonEngine.Benchmarks.Wide;

/// <summary>Many shapes of query, after those of ClickBench and TPC-H and of everyday C#.</summary>
internal static partial class WideQueries
{
    private static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static WideQuery[] All =>
    [
        .. Filters, .. Arithmetic, .. Groups, .. Distincts, .. Sorts, .. PlainCSharp,
        .. RowsOfManyGroups, .. ManyGroups, .. ManyCalls, .. OtherForms, .. Reports, .. Questions,
        .. Times, .. Prices, .. Limits, .. QuerySyntax, .. Folds, .. LongTexts, .. Habits, .. Mixed,
    ];

    private static WideQuery[] Filters =>
    [
        new("time range",
            db => db.Logs
                .Where(e => e.Ts >= Start.AddMinutes(30) && e.Ts < Start.AddDays(2) && e.Route != "chat")
                .Average(e => e.LatencyMs),
            "select avg(latency_ms) from logs where ts >= '2026-01-01 00:30:00' and ts < '2026-01-03' and route <> 'chat'"),
        new("one session",
            db =>
            {
                string session = db.SomeSession;
                return db.Logs.Where(e => e.SessionId == session).Select(e => new { e.Ts, e.Model, e.LatencyMs }).ToList();
            },
            "select ts, model, latency_ms from logs where session_id = '{session}'"),
        new("in a list",
            db =>
            {
                string[] models = ["gpt-4.1", "claude-haiku", "gemini-flash"];
                long[] sizes = [64, 100, 128, 200, 256, 300, 400, 512];
                return db.Logs.Count(e => models.Contains(e.Model) && sizes.Contains(e.TokensInput));
            },
            "select count(*) from logs where model in ('gpt-4.1', 'claude-haiku', 'gemini-flash') "
                + "and tokens_input in (64, 100, 128, 200, 256, 300, 400, 512)"),
        new("array contains",
            db => db.Logs.Count(e => e.Tags.Contains("prod")),
            "select count(*) from logs where list_contains(tags, 'prod')"),
        new("array elements",
            db => db.Logs.SelectMany(e => e.Tags).GroupBy(tag => tag).Select(g => new { g.Key, Calls = g.Count() }).ToList(),
            "select tag, count(*) from (select unnest(tags) as tag from logs) group by tag"),
        new("text search",
            db => db.Runs.Count(e => e.Output.Contains("value list") || e.Output.Contains("result status")),
            "select count(*) from runs where contains(output, 'value list') or contains(output, 'result status')"),
        new("text search, any case",
            db => db.Runs.Count(e => e.Input.Contains("Refund Invoice", StringComparison.OrdinalIgnoreCase)),
            "select count(*) from runs where input ilike '%Refund Invoice%'"),
    ];

    private static WideQuery[] Arithmetic =>
    [
        new("sum of a formula",
            db => db.Logs.Sum(e => (e.TokensInput * 3) + (e.TokensOutput * 15)),
            "select sum(tokens_input * 3 + tokens_output * 15) from logs"),
        new("pricing summary",
            db => db.Logs
                .Where(e => e.LatencyMs > 100)
                .GroupBy(e => new { e.Model, e.Status })
                .Select(g => new
                {
                    g.Key.Model,
                    g.Key.Status,
                    Cost = g.Sum(e => (e.TokensInput * 2e-6) + (e.TokensOutput * 8e-6)),
                    Speed = g.Average(e => e.TokensOutput * 1000.0 / e.LatencyMs),
                    Calls = g.Count(),
                })
                .ToList(),
            "select model, status, sum(tokens_input * 2e-6 + tokens_output * 8e-6), avg(tokens_output * 1e3 / latency_ms), count(*) "
                + "from logs where latency_ms > 100 group by model, status"),
        new("filter on a formula",
            db => db.Logs.Count(e => e.TokensInput + e.TokensOutput > 2 * e.LatencyMs),
            "select count(*) from logs where tokens_input + tokens_output > 2 * latency_ms"),
        new("summary",
            db => db.Logs.Summarize(all => new
            {
                First = all.Min(e => e.Ts),
                Last = all.Max(e => e.Ts),
                Slowest = all.Max(e => e.LatencyMs),
                Spread = all.StandardDeviation(e => e.LatencyMs),
                Errors = all.Count(e => e.Status == "error"),
            }),
            "select min(ts), max(ts), max(latency_ms), stddev_samp(latency_ms), count(*) filter (status = 'error') from logs"),
    ];

    private static WideQuery[] Groups =>
    [
        new("error rate by minute",
            db => db.Logs
                .GroupByTime(e => e.Ts, TimeSpan.FromMinutes(1), e => e.Model)
                .Select(g => new { g.Key.Start, g.Key.Value, Rate = (double)g.Count(e => e.Status == "error") / g.Count() })
                .ToList(),
            "select date_trunc('minute', ts) as minute, model, count(*) filter (status = 'error') / count(*) "
                + "from logs group by minute, model"),
        new("histogram",
            db => db.Logs.GroupBy(e => e.TokensInput / 100).Select(g => new { g.Key, Calls = g.Count() }).ToList(),
            "select tokens_input // 100 as bin, count(*) from logs group by bin"),
        new("hour of the day",
            db => db.Logs.GroupBy(e => e.Ts!.Value.Hour).Select(g => new { g.Key, Latency = g.Average(e => e.LatencyMs) }).ToList(),
            "select hour(ts) as hour, avg(latency_ms) from logs group by hour"),
        new("day and route",
            db => db.Logs
                .GroupBy(e => new { e.Ts!.Value.Date, e.Route })
                .Select(g => new { g.Key.Date, g.Key.Route, Tokens = g.Sum(e => e.TokensOutput) })
                .ToList(),
            "select date_trunc('day', ts) as day, route, sum(tokens_output) from logs group by day, route"),
        new("a million groups",
            db => db.Logs
                .GroupBy(e => new { e.SessionId, e.Model })
                .Select(g => new { g.Key.SessionId, g.Key.Model, Tokens = g.Sum(e => e.TokensInput) })
                .OrderByDescending(r => r.Tokens)
                .ThenBy(r => r.SessionId)
                .Take(10)
                .ToList(),
            "select session_id, model, sum(tokens_input) as tokens from logs group by session_id, model "
                + "order by tokens desc, session_id limit 10"),
        new("wide keys",
            db => db.Logs.GroupBy(e => new { e.TokensInput, e.TokensOutput, e.Route }).Count(g => g.Count() > 1),
            "select count(*) from (from logs select 1 group by tokens_input, tokens_output, route having count(*) > 1)"),
        new("having",
            db => db.Logs
                .GroupBy(e => e.SessionId)
                .Where(g => g.Count(e => e.Status == "error") >= 3)
                .Select(g => new { g.Key, Latency = g.Average(e => e.LatencyMs) })
                .ToList(),
            "select session_id, avg(latency_ms) from logs group by session_id having count(*) filter (status = 'error') >= 3"),
        new("median of many groups",
            db => db.Logs.GroupBy(e => e.SessionId).Select(g => g.Percentile(e => e.LatencyMs, 50)).Max(),
            "select max(middle) from (select quantile_cont(latency_ms, 0.5) as middle from logs group by session_id)"),
        new("percentiles of fractions",
            db => db.Runs.GroupBy(e => e.EngineId).Select(g => new { g.Key, Low = g.Percentile(e => e.Metrics.QualityScore, 5) }).ToList(),
            "select engine_id, quantile_cont(metrics.quality_score, 0.05) from runs group by engine_id"),
        new("least text",
            db => db.Logs.GroupBy(e => e.Route).Select(g => new { g.Key, Least = g.Min(e => e.SessionId) }).ToList(),
            "select route, min(session_id) from logs group by route"),
    ];

    private static WideQuery[] Distincts =>
    [
        new("distinct count", db => db.Logs.CountDistinct(e => e.SessionId), "select count(distinct session_id) from logs"),
        new("distinct count by group",
            db => db.Logs.GroupBy(e => e.Model).Select(g => new { g.Key, Sessions = g.CountDistinct(e => e.SessionId) }).ToList(),
            "select model, count(distinct session_id) from logs group by model"),
        new("distinct ids", db => db.Runs.CountDistinct(e => e.TraceId), "select count(distinct trace_id) from runs"),
        new("Distinct().Count()", db => db.Logs.Select(e => e.Ts).Distinct().Count(), "select count(distinct ts) from logs"),
        new("distinct pairs",
            db => db.Logs.Select(e => new { e.Model, e.ErrorType }).Distinct().ToList(),
            "select distinct model, error_type from logs"),
    ];

    private static WideQuery[] Sorts =>
    [
        new("slowest ten",
            db => db.Logs
                .OrderByDescending(e => e.LatencyMs).ThenBy(e => e.Ts).Take(10)
                .Select(e => new { e.Ts, e.Model, e.LatencyMs }).ToList(),
            "select ts, model, latency_ms from logs order by latency_ms desc, ts limit 10"),
        new("latest errors",
            db => db.Logs.Where(e => e.Status == "error").OrderByDescending(e => e.Ts).Take(50).Select(e => e.Ts).ToList(),
            "select ts from logs where status = 'error' order by ts desc limit 50"),
        new("first by text",
            db => db.Logs
                .OrderBy(e => e.SessionId).ThenBy(e => e.LatencyMs).Take(20)
                .Select(e => new { e.SessionId, e.LatencyMs }).ToList(),
            "select session_id, latency_ms from logs order by session_id, latency_ms limit 20"),
        new("deep page",
            db => db.Logs
                .OrderBy(e => e.LatencyMs).ThenBy(e => e.Ts).Skip(db.Middle).Take(20)
                .Select(e => new { e.Ts, e.LatencyMs }).ToList(),
            "select ts, latency_ms from logs order by latency_ms, ts limit 20 offset {middle}"),
        new("full sort",
            db => db.Logs
                .Where(e => e.Route == "rag")
                .OrderBy(e => e.Model)
                .ThenByDescending(e => e.TokensInput)
                .Select(e => new { e.Model, e.TokensInput })
                .ToList(),
            "select model, tokens_input from logs where route = 'rag' order by model, tokens_input desc"),
        new("top row of many groups",
            db => db.Logs.GroupBy(e => e.SessionId).Select(g => g.MaxBy(e => e.LatencyMs)!).Count(e => e.Status == "error"),
            "select count(*) from (select arg_max(status, latency_ms::bigint * 4294967296 - rowid) as top from logs group by session_id) "
                + "where top = 'error'"),
        new("top three of each",
            db => db.Logs
                .GroupBy(e => e.Model)
                .SelectMany(g => g.OrderByDescending(e => e.LatencyMs).Take(3))
                .Select(e => new { e.Model, e.LatencyMs })
                .ToList(),
            "select model, unnest(max(latency_ms, 3)) from logs group by model"),
    ];

    private static WideQuery[] PlainCSharp =>
    [
        new("patterns",
            db => db.Logs.Count(e => e is { ErrorType: "timeout" or "rate_limit", LatencyMs: > 500 }),
            "select count(*) from logs where error_type in ('timeout', 'rate_limit') and latency_ms > 500"),
        new("?? in a sum",
            db => db.Logs.Sum(e => (e.TokensInput ?? 0) + (e.TokensOutput ?? 0)),
            "select sum(coalesce(tokens_input, 0) + coalesce(tokens_output, 0)) from logs"),
        new("switch as a key",
            db => db.Logs
                .GroupBy(e => e.LatencyMs switch { < 500 => "fast", < 2000 => "normal", _ => "slow" })
                .Select(g => new { g.Key, Calls = g.Count() })
                .ToList(),
            "select case when latency_ms < 500 then 'fast' when latency_ms < 2000 then 'normal' else 'slow' end as band, count(*) "
                + "from logs group by band"),
        new("string methods",
            db => db.Logs.Count(e => e.Model!.ToUpperInvariant().Contains("MINI") && !string.IsNullOrEmpty(e.ErrorType)),
            "select count(*) from logs where contains(upper(model), 'MINI') and error_type <> ''"),
        new("Regex",
            db => db.Logs.Count(e => Digits().IsMatch(e.SessionId!)),
            "select count(*) from logs where regexp_matches(session_id, '^s-[0-9]+$')"),
        new("DistinctBy",
            db => db.Logs.DistinctBy(e => e.Model).Select(e => new { e.Model, e.Ts }).ToList(),
            "select model, min(ts) from logs group by model"),
        new("CountBy",
            db => db.Logs.CountBy(e => e.ErrorType ?? "none").ToList(),
            "select coalesce(error_type, 'none') as kind, count(*) from logs group by kind"),
        new("ToDictionary",
            db => db.Logs.GroupBy(e => e.Model!.Split('-')[0]).ToDictionary(g => g.Key, g => g.Count()),
            "select split_part(model, '-', 1) as vendor, count(*) from logs group by vendor"),
        new("ToLookup",
            db => db.Logs.Where(e => e.ErrorType == "timeout").ToLookup(e => e.Model, e => e.TokensInput).Select(g => (g.Key, g.Count())),
            "select model, len(sizes) from (select model, list(tokens_input) as sizes "
                + "from logs where error_type = 'timeout' group by model)"),
        new("join with a list",
            db =>
            {
                var prices = new[] { new { Model = "gpt-4.1", Price = 2e-6 }, new { Model = "claude-sonnet", Price = 3e-6 } };
                return db.Logs
                    .Join(prices, e => e.Model, p => p.Model, (e, p) => new { e.Route, Cost = e.TokensInput * p.Price })
                    .GroupBy(x => x.Route)
                    .Select(g => new { g.Key, Cost = g.Sum(x => x.Cost) })
                    .ToList();
            },
            "select route, sum(tokens_input * price) from logs "
                + "join (values ('gpt-4.1', 2e-6), ('claude-sonnet', 3e-6)) prices(model, price) using (model) group by route"),
    ];

    [GeneratedRegex("^s-[0-9]+$")]
    private static partial Regex Digits();
}
