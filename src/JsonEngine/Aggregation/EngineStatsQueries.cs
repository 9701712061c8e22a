using System.Globalization;
using System.Text.Json;
using Calls = JsonEngine.Query<
    JsonEngine.EngineExecution<System.Text.Json.JsonElement, System.Text.Json.JsonElement>,
    JsonEngine.EngineExecutionColumns,
    JsonEngine.EngineExecutionRow>;
using Execution = JsonEngine.EngineExecution<System.Text.Json.JsonElement, System.Text.Json.JsonElement>;

namespace JsonEngine;

/// <summary>The engine stats of any query over executions: loaded, scanned from files or on a server.</summary>
public static class EngineStatsQueries
{
    /// <summary>The stats of each engine, in the order of their ids. A figure with no values behind it is null.</summary>
    /// <param name="calls">A store of executions, or a query over one.</param>
    /// <param name="percentiles">The latency percentiles, each from 0 to 100. By default 50, 95 and 99.</param>
    public static ResultQuery<EngineStats> StatsByEngine(this Calls calls, IReadOnlyList<double>? percentiles = null)
    {
        double[] ranks = Checked(percentiles);
        return calls.GroupBy(e => e.EngineId)
            .Select(g => StatsOf(g.Key, g, ranks))
            .OrderBy(stats => stats.EngineId, StringComparer.Ordinal);
    }

    /// <summary>The stats of each engine in each window of event time, in the order of time and then of the engines' ids.</summary>
    /// <param name="calls">A store of executions, or a query over one.</param>
    /// <param name="window">The length of a window. Windows are counted from 1970 in UTC.</param>
    /// <param name="percentiles">The latency percentiles, each from 0 to 100. By default 50, 95 and 99.</param>
    public static ResultQuery<TimeKey<EngineStats>> StatsByWindow(
        this Calls calls, TimeSpan window, IReadOnlyList<double>? percentiles = null)
    {
        double[] ranks = Checked(percentiles);
        return calls.GroupByTime(e => e.Timestamp, window, e => e.EngineId)
            .Select(g => new TimeKey<EngineStats>(g.Key.Start, StatsOf(g.Key.Value, g, ranks)))
            .OrderBy(stats => stats.Start)
            .ThenBy(stats => stats.Value.EngineId, StringComparer.Ordinal);
    }

    /// <summary>The stats of all calls together, under an empty id.</summary>
    internal static EngineStats StatsOfAll(this Calls calls) => calls.Summarize(all => StatsOf("", all, Checked(null)));

    /// <summary>For each engine that has any, the calls that used tokens and have no cost. Its total leaves them out.</summary>
    internal static Dictionary<string, long> UnpricedByEngine(this Calls calls) => calls
        .Where(e => e.Metrics.CostUsd == null && (e.Metrics.TokensInput != null || e.Metrics.TokensOutput != null))
        .GroupBy(e => e.EngineId)
        .Select(g => KeyValuePair.Create(g.Key, g.Count()))
        .ToList()
        .ToDictionary();

    private static double[] Checked(IReadOnlyList<double>? percentiles) =>
        [.. (percentiles ?? [50, 95, 99]).Select(Querying.Aggregates.Percentiles.Checked).Distinct()];

    // A sum of no values is 0, as in LINQ, so a maximum tells whether there were any.
    private static EngineStats StatsOf<TKey>(string engine, Group<TKey, Execution, EngineExecutionColumns> calls, double[] percentiles)
    {
        var successes = calls.Where(e => e.Metrics.Success);
        return new EngineStats
        {
            EngineId = engine,
            Count = calls.Count(),
            SuccessCount = successes.Count(),
            SuccessRate = (double)successes.Count() / calls.Count(),
            LatencyMs = LatencyOf(calls, percentiles),
            SuccessLatencyMs = LatencyOf(successes, percentiles),
            MeanQuality = calls.Average(e => e.Metrics.QualityScore),
            TokensInput = calls.Max(e => e.Metrics.TokensInput) is null ? null : calls.Sum(e => e.Metrics.TokensInput),
            TokensOutput = calls.Max(e => e.Metrics.TokensOutput) is null ? null : calls.Sum(e => e.Metrics.TokensOutput),
            CostUsd = calls.Max(e => e.Metrics.CostUsd) is null ? null : calls.Sum(e => e.Metrics.CostUsd),
        };
    }

    private static LatencyStats? LatencyOf(RowSet<EngineExecutionColumns> calls, double[] percentiles)
    {
        if (calls.Min(e => e.Metrics.LatencyMs) is not { } min)
        {
            return null;
        }

        Dictionary<string, JsonElement> others = percentiles.Where(rank => rank is not (50 or 95 or 99)).ToDictionary(
            rank => "p" + rank.ToString("0.#################", CultureInfo.InvariantCulture),
            rank => JsonElement.Parse(At(rank)!.Value.ToString(CultureInfo.InvariantCulture)));
        return new LatencyStats
        {
            Min = min,
            Max = calls.Max(e => e.Metrics.LatencyMs),
            Avg = calls.Average(e => e.Metrics.LatencyMs),
            P50 = At(50),
            P95 = At(95),
            P99 = At(99),
            AdditionalProperties = others.Count > 0 ? others : null,
        };

        double? At(double rank) => percentiles.Contains(rank) ? calls.Percentile(e => e.Metrics.LatencyMs, rank) : null;
    }
}
