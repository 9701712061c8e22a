using System.Text.Json;
using JsonEngine.Input;
using JsonEngine.Storage;

namespace JsonEngine.Tracing;

/// <summary>One trace: its spans as a tree, with the model calls, totals and scores that belong to them.</summary>
public sealed class TraceTree
{
    private TraceTree(string traceId, List<TraceNode> nodes, IEnumerable<CallScore> scores)
    {
        TraceId = traceId;
        Nodes = nodes;
        Roots = nodes.FindAll(node => node.Depth == 0);
        Totals = Roots.Aggregate(new TraceTotals(), (sum, root) => sum.Plus(root.Totals));
        StartedAt = Roots.Count == 0 ? default : nodes.Min(node => node.Span.StartedAt);
        DurationMs = Roots.Count == 0 ? 0 : nodes.Max(node => (node.Span.StartedAt - StartedAt).TotalMilliseconds + node.Span.DurationMs);
        HashSet<string?> callIds = [.. nodes.Select(node => node.Call?.ModelCall?.Id)];
        var own = scores.Where(score => score.CallId is null ? score.TraceId == traceId : callIds.Contains(score.CallId));
        Scores = new ScoreBook(own).Scores;
    }

    /// <summary>The trace's id.</summary>
    public string TraceId { get; }

    /// <summary>When its first span began.</summary>
    public DateTimeOffset StartedAt { get; }

    /// <summary>Milliseconds from then until its last span ended.</summary>
    public double DurationMs { get; }

    /// <summary>The spans that have no parent, or whose parent was not recorded.</summary>
    public IReadOnlyList<TraceNode> Roots { get; }

    /// <summary>All spans, each before those beneath it.</summary>
    public IReadOnlyList<TraceNode> Nodes { get; }

    /// <summary>The sums of the whole trace.</summary>
    public TraceTotals Totals { get; }

    /// <summary>The scores that count, of the trace and of its calls.</summary>
    public IReadOnlyList<CallScore> Scores { get; }

    /// <summary>Reads one trace from a collector's directory. Null if it holds no span and no call with that id.</summary>
    public static TraceTree? Load(string directory, string traceId, ReadOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(traceId);
        var scores = ScoreBook.Load(directory, options).Scores;
        var tree = Of(
            traceId,
            Holds(TraceSpan.Schema) ? TraceSpanStore.ScanJsonl(directory, options).Where(span => span.TraceId == traceId) : [],
            Holds(EngineExecution<string, string>.Schema)
                ? EngineExecutionStore.ScanJsonl(directory, options).Where(call => call.TraceId == traceId)
                : [],
            scores);
        return tree.Nodes.Count == 0 ? null : tree;

        bool Holds(EventSchema schema) => ChannelFiles.List(directory, InputPaths.ChannelOf(schema.Name)).Count > 0;
    }

    /// <summary>Builds a trace from events kept anywhere. Those of other traces are passed over, and so are repeats.</summary>
    public static TraceTree Of(
        string traceId,
        IEnumerable<TraceSpan> spans,
        IEnumerable<EngineExecution<JsonElement, JsonElement>> calls,
        IEnumerable<CallScore>? scores = null)
    {
        List<TraceNode> nodes =
            [.. spans.Where(span => span.TraceId == traceId).DistinctBy(span => span.SpanId).Select(span => new TraceNode(span))];
        var byId = nodes.ToDictionary(node => node.Span.SpanId);
        HashSet<string> callIds = [];
        foreach (var call in calls.Where(call => call.TraceId == traceId && (call.ModelCall?.Id is not { } id || callIds.Add(id))))
        {
            if (call.ModelCall?.SpanId is { } spanId && byId.TryGetValue(spanId, out var node) && node.Call is null)
            {
                node.Call = call;
            }
            else
            {
                nodes.Add(new TraceNode(SpanOf(call, nodes.Count)) { Call = call });
                byId.TryAdd(nodes[^1].Span.SpanId, nodes[^1]);
            }
        }

        return new TraceTree(traceId, Arrange([.. nodes.OrderBy(node => node.Span.StartedAt)], byId), scores ?? []);
    }

    private static TraceSpan SpanOf(EngineExecution<JsonElement, JsonElement> call, int number) => new()
    {
        TraceId = call.TraceId,
        SpanId = call.ModelCall?.SpanId ?? call.ModelCall?.Id ?? $"call-{number + 1}",
        ParentSpanId = call.ModelCall?.ParentSpanId,
        Name = $"{call.TaskId} {call.EngineId}",
        Kind = TraceSpanKind.Model,
        StartedAt = call.ModelCall?.StartedAt ?? call.Timestamp,
        DurationMs = call.Metrics.LatencyMs,
        Success = call.Metrics.Success,
        ErrorType = call.ErrorType,
        SessionId = call.SessionId,
        UserId = call.ModelCall?.UserId,
    };

    /// <summary>Without recursion, as a chain of spans can be deep. A loop of parents is cut at its earliest span.</summary>
    private static List<TraceNode> Arrange(List<TraceNode> byStart, Dictionary<string, TraceNode> byId)
    {
        var beneath = byStart.ToLookup(node => node.Span.ParentSpanId is { } parent ? byId.GetValueOrDefault(parent) : null);
        List<TraceNode> ordered = [];
        HashSet<TraceNode> placed = [];
        Stack<TraceNode> pending = [];
        foreach (var root in beneath[null].Concat(byStart).Where(placed.Add))
        {
            pending.Push(root);
            while (pending.TryPop(out var node))
            {
                ordered.Add(node);
                List<TraceNode> children = [.. beneath[node].Where(placed.Add)];
                children.ForEach(node.Adopt);
                children.Reverse();
                children.ForEach(pending.Push);
            }
        }

        for (int i = ordered.Count - 1; i >= 0; i--)
        {
            ordered[i].AddUp();
        }

        return ordered;
    }
}
