using Logs = JsonEngine.Query<JsonEngine.LlmLog, JsonEngine.LlmLogColumns, JsonEngine.LlmLogRow>;

namespace JsonEngine.Benchmarks;

/// <summary>The benchmark's queries, as a user would write them. Each gives rows of plain values, to be compared with the peer's.</summary>
public static class Questions
{
    public static IReadOnlyList<Func<Logs, List<object?[]>>> All => [Q1, Q2, Q3, Q4, Q5, Q6];

    public static List<object?[]> Q1(Logs logs) => logs
        .Where(e => e.Model == "gpt-4.1" && e.LatencyMs >= 1000)
        .GroupBy(e => e.Route)
        .Select(g => new object?[]
        {
            g.Key, g.Count(), g.Average(e => e.LatencyMs), g.Min(e => e.LatencyMs), g.Max(e => e.LatencyMs),
            g.Sum(e => e.TokensInput), g.Average(e => e.TokensOutput),
        })
        .ToList();

    public static List<object?[]> Q2(Logs logs) => [[logs.Count(e => e.Status == "error" && e.LatencyMs >= 500)]];

    public static List<object?[]> Q3(Logs logs) => logs
        .GroupBy(e => new { e.Model, e.Route })
        .Select(g => new object?[] { g.Key.Model, g.Key.Route, g.Count(), g.Average(e => e.LatencyMs), g.Sum(e => e.TokensOutput) })
        .ToList();

    public static List<object?[]> Q4(Logs logs) => logs
        .GroupBy(e => e.Model)
        .Select(
            g => new object?[]
            {
                g.Key, g.Percentile(e => e.LatencyMs, 50), g.Percentile(e => e.LatencyMs, 95), g.Percentile(e => e.LatencyMs, 99),
            })
        .ToList();

    public static List<object?[]> Q5(Logs logs) => logs
        .GroupByTime(e => e.Ts, TimeSpan.FromHours(1))
        .Select(g => new object?[] { g.Key, g.Count(), g.Average(e => e.LatencyMs) })
        .ToList();

    public static List<object?[]> Q6(Logs logs) => logs
        .GroupBy(e => e.SessionId)
        .OrderByDescending(g => g.Sum(e => e.TokensOutput))
        .ThenBy(g => g.Key)
        .Take(10)
        .Select(g => new object?[] { g.Key, g.Sum(e => e.TokensOutput) })
        .ToList();

    /// <summary>The other usual way to write <see cref="Q6"/>, which makes an object for every session before it sorts.</summary>
    public static List<object?[]> Q6SelectingFirst(Logs logs) => logs
        .GroupBy(e => e.SessionId)
        .Select(g => new { Session = g.Key, Tokens = g.Sum(e => e.TokensOutput) })
        .OrderByDescending(r => r.Tokens)
        .ThenBy(r => r.Session)
        .Take(10)
        .Select(r => new object?[] { r.Session, r.Tokens })
        .ToList();

    public static List<object?[]> EngineStats(EngineExecutionStore events) => events
        .StatsByEngine()
        .Select(s => (object?[])
        [
            s.EngineId, s.Count, s.SuccessCount, .. Figures(s.LatencyMs),
            .. Figures(s.SuccessLatencyMs), s.MeanQuality, s.TokensInput, s.TokensOutput, s.CostUsd,
        ])
        .ToList();

    private static object?[] Figures(LatencyStats? latency) =>
        [latency?.Min, latency?.Max, latency?.Avg, latency?.P50, latency?.P95, latency?.P99];
}
