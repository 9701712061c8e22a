namespace JsonEngine.Dashboard.Figures;

/// <summary>
/// What the report and the overview show of some calls. Every list has a limit, so its size does not depend on the number of rows.
/// Times are unix seconds. <c>LatencyEdges</c> bound the bins of each group's histogram.
/// </summary>
internal sealed record CallFigures(
    Totals Total,
    long First,
    long Last,
    int GroupCount,
    Timeline Timeline,
    IReadOnlyList<Totals?> Windows,
    IReadOnlyList<double> LatencyEdges,
    IReadOnlyList<GroupFigures> Groups,
    IReadOnlyList<Failure> Failures);

/// <summary>The figures of an earlier period, to compare with.</summary>
internal sealed record EarlierFigures(Totals Total, IReadOnlyList<GroupFigures> Groups);

/// <summary>The calls of one model, task or user. Only the busiest groups have windows and a histogram.</summary>
internal sealed record GroupFigures(
    string? Key, Totals Total, IReadOnlyList<Totals?>? Windows = null, IReadOnlyList<long>? Histogram = null);

internal sealed record Failure(string? Type, long Calls);

internal sealed record SlowCall(long Time, string Engine, string Task, string Trace, long Latency, bool Success, string? Error);
