using Calls = JsonEngine.Query<
    JsonEngine.EngineExecution<System.Text.Json.JsonElement, System.Text.Json.JsonElement>,
    JsonEngine.EngineExecutionColumns,
    JsonEngine.EngineExecutionRow>;

namespace JsonEngine.Cli.Report;

/// <summary>The report's questions about executions. A log may grow between them, so each answer is looked up by key.</summary>
internal static class CallQueries
{
    private const int Bins = 40;
    private const int ListedFailures = 8;
    private const int ListedCalls = 10;
    private const int MaxTextLength = 200;

    /// <returns>Null when there are no calls.</returns>
    public static CallFigures? Run(Calls calls)
    {
        var (first, last) =
            calls.Summarize(all => (all.Min(e => e.Timestamp)?.ToUnixTimeSeconds(), all.Max(e => e.Timestamp)?.ToUnixTimeSeconds()));
        if (first is null || last is null)
        {
            return null;
        }

        var total = calls.StatsOfAll();
        var timeline = Timeline.Covering(first.Value, last.Value);
        double[] edges = total.SuccessLatencyMs is { Min: { } min, Max: { } max } ? LogarithmicEdges(min, max) : [];
        var engines = calls.StatsByEngine().OrderByDescending(stats => stats.Count).ToList();
        string[] shown = [.. engines.Take(ReportData.MaxEngines).Select(stats => stats.EngineId!)];
        var charted = engines.Count > shown.Length ? calls.Where(e => shown.Contains(e.EngineId)) : calls;
        var windows = charted.StatsByWindow(TimeSpan.FromSeconds(timeline.Step))
            .ToDictionary(window => (window.Value.EngineId, window.Start?.ToUnixTimeSeconds()), window => Figures.Of(window.Value));
        var histograms = Histograms(charted, edges);

        EngineFigures FiguresOf(EngineStats engine) => new(
            Cut(engine.EngineId!),
            Figures.Of(engine),
            engine.MeanQuality,
            [.. Enumerable.Range(0, timeline.Count)
                .Select(index => windows.GetValueOrDefault((engine.EngineId, timeline.Start + (index * timeline.Step))))],
            histograms.GetValueOrDefault(engine.EngineId!, []));

        return new CallFigures(
            Figures.Of(total), first.Value, last.Value, engines.Count, timeline, edges,
            [.. engines.Take(shown.Length).Select(FiguresOf)], Failures(calls), Slowest(calls));
    }

    private static double[] LogarithmicEdges(double min, double max)
    {
        double low = Math.Max(1, min) / 1.1, high = Math.Max(max * 1.1, low * 4);
        return [.. Enumerable.Range(0, Bins + 1).Select(edge => Math.Round(low * Math.Pow(high / low, (double)edge / Bins), 2))];
    }

    // The outer bins are open-ended, so they take 0 ms and whatever has been logged since the edges were chosen.
    private static Dictionary<string, long[]> Histograms(Calls calls, double[] edges) => edges.Length == 0 ? [] : calls
        .Where(e => e.Metrics.Success)
        .GroupBy(e => e.EngineId)
        .Select(g => (g.Key, Below: (long[])[0, .. edges[1..^1].Select(edge => g.Count(e => e.Metrics.LatencyMs < edge)), g.Count()]))
        .ToDictionary(engine => engine.Key, engine => engine.Below.Zip(engine.Below.Skip(1), (lower, upper) => upper - lower).ToArray());

    private static List<Failure> Failures(Calls calls) => calls
        .Where(e => !e.Metrics.Success)
        .GroupBy(e => e.ErrorType)
        .Select(g => new Failure(Cut(g.Key), g.Count()))
        .OrderByDescending(failure => failure.Calls)
        .Take(ListedFailures)
        .ToList();

    private static List<SlowCall> Slowest(Calls calls) => calls
        .OrderByDescending(e => e.Metrics.LatencyMs)
        .Take(ListedCalls)
        .Select(e => new SlowCall(
            e.Timestamp.ToUnixTimeSeconds(), Cut(e.EngineId), Cut(e.TaskId),
            Cut(e.TraceId), e.Metrics.LatencyMs, e.Metrics.Success, Cut(e.ErrorType)))
        .ToList();

    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(text))]
    private static string? Cut(string? text) => text?.Length > MaxTextLength ? text[..MaxTextLength] + "…" : text;
}
