namespace JsonEngine.Dashboard.Figures;

/// <summary>
/// The figures of any calls, as <c>stats</c> has them. Times are those of successful calls: a quick refusal must not make a model look
/// fast. <c>Unpriced</c> counts the calls that used tokens and have no cost.
/// </summary>
internal sealed record Totals(
    long Calls,
    long Failed,
    double? P50,
    double? P95,
    double? P99,
    double? FirstToken,
    double? Quality,
    long? TokensIn,
    long? TokensOut,
    double? Cost,
    long Unpriced)
{
    /// <summary>The columns that <see cref="Of"/> reads.</summary>
    public static readonly string[] Columns =
    [
        "metrics.success", "metrics.latency_ms", "metrics.time_to_first_token_ms", "metrics.quality_score",
        "metrics.tokens_input", "metrics.tokens_output", "metrics.cost_usd",
    ];

    public IReadOnlyList<MeanScore>? Scores { get; init; }

    // A sum of no values is 0, as in LINQ, so a maximum tells whether there were any.
    public static Totals Of<TKey>(Group<TKey, Call, EngineExecutionColumns> calls)
    {
        var successes = calls.Where(e => e.Metrics.Success);
        var (tokensIn, tokensOut, cost) =
            (calls.Sum(e => e.Metrics.TokensInput), calls.Sum(e => e.Metrics.TokensOutput), calls.Sum(e => e.Metrics.CostUsd));
        return new Totals(
            calls.Count(),
            calls.Count() - successes.Count(),
            Round(successes.Percentile(e => e.Metrics.LatencyMs, 50)),
            Round(successes.Percentile(e => e.Metrics.LatencyMs, 95)),
            Round(successes.Percentile(e => e.Metrics.LatencyMs, 99)),
            Round(successes.Percentile(e => e.Metrics.TimeToFirstTokenMs, 50)),
            calls.Average(e => e.Metrics.QualityScore),
            calls.Max(e => e.Metrics.TokensInput) is null ? null : tokensIn,
            calls.Max(e => e.Metrics.TokensOutput) is null ? null : tokensOut,
            calls.Max(e => e.Metrics.CostUsd) is null ? null : cost,
            calls.Count(e => !e.Metrics.CostUsd.HasValue && (e.Metrics.TokensInput.HasValue || e.Metrics.TokensOutput.HasValue)));
    }

    private static double? Round(double? milliseconds) => milliseconds is { } value ? Math.Round(value, 1) : null;
}
