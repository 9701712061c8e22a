using JsonEngine.Tracing;

namespace JsonEngine.Dashboard.Figures;

/// <summary>
/// The questions that the report and the overview ask about calls. A log may grow between them, so each answer is looked up by key.
/// </summary>
internal sealed class CallQueries(Dimension by, ScoreBook scores)
{
    public const int MaxGroups = 100;

    private const int CostliestGroups = 20;
    private const int Bins = 40;
    private const int ListedFailures = 8;
    private const int ListedCalls = 10;

    /// <summary>How many of the busiest groups get figures over time.</summary>
    public int ChartedGroups { get; init; } = MaxGroups;

    public TimeZoneInfo Zone { get; init; } = TimeZoneInfo.Utc;

    /// <summary>The columns that <see cref="Run"/> and <see cref="Compare"/> read.</summary>
    public IEnumerable<string> Columns =>
        ["timestamp", "error_type", .. Totals.Columns, .. by.Columns, .. scores.Scores.Count > 0 ? ScoredCall.Columns : []];

    public static List<SlowCall> Slowest(Calls calls) => calls
        .OrderByDescending(e => e.Metrics.LatencyMs)
        .Take(ListedCalls)
        .Pick(["timestamp", "engine_id", "task_id", "trace_id", "metrics.latency_ms", "metrics.success", "error_type"], e => new SlowCall(
            e.Timestamp.ToUnixTimeSeconds(), e.EngineId.Cut(), e.TaskId.Cut(),
            e.TraceId.Cut(), e.Metrics.LatencyMs, e.Metrics.Success, e.ErrorType.Cut()))
        .ToList();

    /// <summary>The timeline covers the calls, and also the time between the bounds that are given, in unix seconds.</summary>
    /// <returns>Null when there are no calls.</returns>
    public CallFigures? Run(Calls calls, long? from = null, long? to = null)
    {
        var (total, earliest, latest, fastest, slowest) = calls.Summarize(all => (
            Totals.Of(all),
            all.Min(e => e.Timestamp),
            all.Max(e => e.Timestamp),
            all.Where(e => e.Metrics.Success).Min(e => e.Metrics.LatencyMs),
            all.Where(e => e.Metrics.Success).Max(e => e.Metrics.LatencyMs)));
        if ((earliest?.ToUnixTimeSeconds(), latest?.ToUnixTimeSeconds()) is not ({ } first, { } last))
        {
            return null;
        }

        var timeline = Timeline.Covering(from ?? first, (to - 1) ?? last, Zone);
        double[] edges = (fastest, slowest) is ({ } min, { } max) ? LogarithmicEdges(min, max) : [];
        var groups = ByGroup(calls);
        string?[] charted = [.. groups.Take(ChartedGroups).Select(group => group.Key)];
        var chartedCalls = groups.Count > charted.Length ? calls.Where(e => charted.Contains(by.Handle(e))) : calls;
        var ownWindows = ByWindow(chartedCalls, timeline, by.Value);
        var allWindows = ByWindow(calls, timeline, _ => null);
        var histograms = Histograms(chartedCalls, edges);
        var scored = ScoredCall.In(calls, by, scores);
        var scoredByKey = scored.ToLookup(call => call.Key);

        Totals?[] WindowsOf(Dictionary<(string?, int), Totals> windows, string? key, IEnumerable<ScoredCall> own)
        {
            var byWindow = own.ToLookup(call => timeline.IndexOf(call.Time));
            return [.. Enumerable.Range(0, timeline.Count)
                .Select(index => windows.TryGetValue((key, index), out var totals) ? WithScores(totals, byWindow[index]) : null)];
        }

        GroupFigures FiguresOf(GroupFigures group, int place) => new(
            group.Key.Cut(),
            WithScores(group.Total, scoredByKey[group.Key]),
            place < charted.Length ? WindowsOf(ownWindows, group.Key, scoredByKey[group.Key]) : null,
            place < charted.Length ? histograms[group.Key].FirstOrDefault([]) : null);

        return new CallFigures(
            WithScores(total, scored), first, last, groups.Count, timeline, WindowsOf(allWindows, null, scored), edges,
            [.. Listed(groups).Select(FiguresOf)], Failures(calls));
    }

    /// <summary>The figures of other calls, for the groups that are shown.</summary>
    /// <returns>Null when there are no calls.</returns>
    public EarlierFigures? Compare(Calls calls, CallFigures shown)
    {
        var total = calls.Summarize(Totals.Of);
        HashSet<string?> keys = [.. shown.Groups.Select(group => group.Key)];
        return total.Calls == 0 ? null : new EarlierFigures(
            WithScores(total, ScoredCall.In(calls, by, scores)), [.. ByGroup(calls).Where(group => keys.Contains(group.Key))]);
    }

    private static Totals WithScores(Totals totals, IEnumerable<ScoredCall> calls) =>
        totals with { Scores = MeanScore.Of(calls.SelectMany(call => call.Scores)) };

    // Those who cost the most need not be those who call the most.
    private static IEnumerable<GroupFigures> Listed(List<GroupFigures> busiestFirst) => busiestFirst.Take(MaxGroups)
        .Union(busiestFirst.Where(group => group.Total.Cost > 0).OrderByDescending(group => group.Total.Cost).Take(CostliestGroups));

    private static Dictionary<(string?, int), Totals> ByWindow(Calls calls, Timeline timeline, Func<EngineExecutionRow, string?> key) =>
        (timeline.IsPlain
            ? calls.GroupByTime(e => e.Timestamp, TimeSpan.FromSeconds(timeline.Step), key)
            : calls.GroupByTime(e => new TimeColumn(new WindowStart(e.Timestamp.Expr, timeline)), TimeSpan.FromSeconds(1), key))
        .Select(g => (g.Key, Totals: Totals.Of(g)))
        .AsEnumerable()
        .Select(window => (Key: (window.Key.Value, Index: timeline.IndexOf(window.Key.Start!.Value)), window.Totals))
        .Where(window => window.Key.Index >= 0 && window.Key.Index < timeline.Count)
        .ToDictionary(window => ((string?, int))window.Key, window => window.Totals);

    private static double[] LogarithmicEdges(double min, double max)
    {
        double low = Math.Max(1, min) / 1.1, high = Math.Max(max * 1.1, low * 4);
        return [.. Enumerable.Range(0, Bins + 1).Select(edge => Math.Round(low * Math.Pow(high / low, (double)edge / Bins), 2))];
    }

    private static List<Failure> Failures(Calls calls) => calls
        .Where(e => !e.Metrics.Success)
        .GroupBy(e => e.ErrorType)
        .Select(g => new Failure(g.Key.Cut(), g.Count()))
        .OrderByDescending(failure => failure.Calls)
        .Take(ListedFailures)
        .ToList();

    private List<GroupFigures> ByGroup(Calls calls) =>
    [
        .. calls.GroupBy(by.Value)
            .Select(g => new GroupFigures(g.Key, Totals.Of(g)))
            .AsEnumerable()
            .OrderByDescending(group => group.Total.Calls)
            .ThenBy(group => group.Key, StringComparer.Ordinal),
    ];

    // The outer bins are open-ended, so they take 0 ms and whatever has been logged since the edges were chosen.
    private ILookup<string?, long[]> Histograms(Calls calls, double[] edges) => (edges.Length == 0 ? [] : calls
        .Where(e => e.Metrics.Success)
        .GroupBy(by.Value)
        .Select(g => (g.Key, Below: (long[])[0, .. edges[1..^1].Select(edge => g.Count(e => e.Metrics.LatencyMs < edge)), g.Count()]))
        .ToList())
        .ToLookup(group => group.Key, group => group.Below.Zip(group.Below.Skip(1), (lower, upper) => upper - lower).ToArray());
}
