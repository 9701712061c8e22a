using System.Text.Json;
using JsonEngine.Dashboard.Figures;
using JsonEngine.Dashboard.Web;
using JsonEngine.Tracing;

namespace JsonEngine.Dashboard.Views;

internal sealed record RunDetails(Run? Run, IReadOnlyList<Waterfall> Traces, IReadOnlyList<GivenScore> Scores) : Answer;

internal sealed record Waterfall(string Id, string Name, long Start, double Duration, IReadOnlyList<WaterfallStep> Steps, int OmittedSteps);

/// <summary><c>Offset</c> is from the start of the trace. Tokens and cost include those of the steps beneath.</summary>
internal sealed record WaterfallStep(
    string SpanId,
    string Name,
    string Kind,
    int Depth,
    double Offset,
    double Duration,
    bool Success,
    string? Error,
    string? Service,
    long Tokens,
    double? Cost,
    CallSummary? Call,
    string? Input,
    string? Output,
    IReadOnlyList<Fact>? Attributes);

/// <summary>One trace, or the latest traces of one session.</summary>
internal static class TraceView
{
    private const int MaxTraces = 30;
    private const int MaxDrawnSteps = 3000;
    private const int MaxTextLength = 4000;

    public static RunDetails Of(ViewRequest request, RunKind kind)
    {
        string id = request["id"] ?? throw new RequestException("The address has no id.");
        if (Run.Find(request.Data, kind, [id]) is not [var run])
        {
            return new RunDetails(null, [], []);
        }

        string[] ids = [.. run.TraceIds.TakeLast(MaxTraces)];
        var spans = Whole(request.Data.Spans.Where(span => ids.Contains(span.TraceId)), request);
        var calls = Whole(request.Data.Calls.Where(e => ids.Contains(e.TraceId)), request);
        var scores = request.Data.Scores;
        return new RunDetails(
            run,
            [.. ids.Select(trace => TraceTree.Of(trace, spans, calls)).Where(tree => tree.Nodes.Count > 0)
                .Select(tree => Draw(tree, MaxDrawnSteps / ids.Length, scores))],
            kind == RunKind.Trace ? [.. scores.For(callId: null, id).Select(GivenScore.Of)] : []);
    }

    private static List<TRecord> Whole<TRecord, TColumns, TRow>(Query<TRecord, TColumns, TRow> rows, ViewRequest request) =>
        rows.Take(request.Site.Options.MaxRows + 1).ToList() is var all && all.Count <= request.Site.Options.MaxRows
            ? all
            : throw new RequestException("This has more steps than the dashboard may read. Use jsonengine trace.");

    private static Waterfall Draw(TraceTree tree, int maxSteps, ScoreBook scores) => new(
        tree.TraceId,
        tree.Roots[0].Span.Name.Cut(),
        tree.StartedAt.ToUnixTimeSeconds(),
        tree.DurationMs,
        [.. tree.Nodes.Take(maxSteps).Select(node => StepOf(node, tree.StartedAt, scores))],
        Math.Max(0, tree.Nodes.Count - maxSteps));

    private static WaterfallStep StepOf(TraceNode node, DateTimeOffset start, ScoreBook scores) => new(
        node.Span.SpanId.Cut(),
        node.Span.Name.Cut(),
        node.Span.Kind.ToString().ToLowerInvariant(),
        node.Depth,
        (node.Span.StartedAt - start).TotalMilliseconds,
        node.Span.DurationMs,
        node.Span.Success && node.Call?.Metrics.Success != false,
        (node.Span.ErrorType ?? node.Call?.ErrorType).Cut(),
        node.Span.Service.Cut(),
        node.Totals.TokensInput + node.Totals.TokensOutput,
        node.Totals.CostUsd,
        node.Call is { } call ? CallSummary.Of(call, scores) : null,
        Message.TextOf(node.Span.Input, MaxTextLength),
        Message.TextOf(node.Span.Output, MaxTextLength),
        node.Span.Attributes is { ValueKind: JsonValueKind.Object } attributes
            ? [.. attributes.EnumerateObject()
                .Select(each => new Fact(each.Name.Cut(), Message.TextOf(each.Value, MaxTextLength) ?? "null"))]
            : null);
}
