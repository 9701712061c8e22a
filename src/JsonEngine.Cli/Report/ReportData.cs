using System.Text.Json.Serialization;

namespace JsonEngine.Cli.Report;

/// <summary>All that the page shows. Every list has a limit, so its size does not depend on the number of rows.</summary>
internal sealed record ReportData(
    string Source, long SkippedLines, CallFigures? Calls, IReadOnlyList<EngineRating> Ranking, TierCounts? Tiers)
{
    public const int MaxEngines = 100;
}

internal sealed record TierCounts(long Gold, long Silver, long Bronze);

/// <summary>Times are unix seconds. <c>LatencyEdges</c> bound the bins of each engine's histogram.</summary>
internal sealed record CallFigures(
    Figures Total,
    long First,
    long Last,
    int EngineCount,
    Timeline Timeline,
    IReadOnlyList<double> LatencyEdges,
    IReadOnlyList<EngineFigures> Engines,
    IReadOnlyList<Failure> Failures,
    IReadOnlyList<SlowCall> Slowest);

/// <summary>The latencies are those of successful calls: a quick refusal must not make an engine look fast.</summary>
internal sealed record Figures(
    long Calls, long Failed, double? P50, double? P95, double? P99, long? TokensIn, long? TokensOut, double? Cost)
{
    public static Figures Of(EngineStats stats) => new(
        stats.Count ?? 0,
        (stats.Count - stats.SuccessCount) ?? 0,
        Round(stats.SuccessLatencyMs?.P50),
        Round(stats.SuccessLatencyMs?.P95),
        Round(stats.SuccessLatencyMs?.P99),
        stats.TokensInput,
        stats.TokensOutput,
        stats.CostUsd);

    private static double? Round(double? milliseconds) => milliseconds is { } value ? Math.Round(value, 1) : null;
}

internal sealed record EngineFigures(
    string Name, Figures Total, double? Quality, IReadOnlyList<Figures?> Windows, IReadOnlyList<long> Histogram);

internal sealed record Failure(string? Type, long Calls);

internal sealed record SlowCall(long Time, string Engine, string Task, string Trace, long Latency, bool Success, string? Error);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(ReportData))]
internal sealed partial class ReportJson : JsonSerializerContext;
