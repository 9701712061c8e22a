using System.Text.Json;

namespace JsonEngine.Tracing;

/// <summary>One span in a <see cref="TraceTree"/>.</summary>
public sealed class TraceNode
{
    private readonly List<TraceNode> _children = [];

    internal TraceNode(TraceSpan span) => Span = span;

    /// <summary>The span. For a call that was recorded without one, it is made from the call.</summary>
    public TraceSpan Span { get; }

    /// <summary>The model call that this span is, with its tokens, cost and texts.</summary>
    public EngineExecution<JsonElement, JsonElement>? Call { get; internal set; }

    /// <summary>The spans directly beneath it, in the order in which they began.</summary>
    public IReadOnlyList<TraceNode> Children => _children;

    /// <summary>How many spans lie above it.</summary>
    public int Depth { get; private set; }

    /// <summary>Its own figures and those of all spans beneath it.</summary>
    public TraceTotals Totals { get; private set; } = new();

    internal void Adopt(TraceNode child)
    {
        child.Depth = Depth + 1;
        _children.Add(child);
    }

    /// <summary>Its children must have been added up.</summary>
    internal void AddUp()
    {
        var metrics = Call?.Metrics;
        var own = new TraceTotals
        {
            Spans = 1,
            Failures = Span.Success && metrics?.Success != false ? 0 : 1,
            Calls = Call is null ? 0 : 1,
            TokensInput = metrics?.TokensInput ?? 0,
            TokensCached = metrics?.TokensCached ?? 0,
            TokensOutput = metrics?.TokensOutput ?? 0,
            TokensReasoning = Call?.ModelCall?.TokensReasoning ?? 0,
            CostUsd = metrics?.CostUsd,
            UnpricedCalls = metrics is { CostUsd: null } && (metrics.TokensInput ?? metrics.TokensOutput) is not null ? 1 : 0,
        };
        Totals = _children.Aggregate(own, (sum, child) => sum.Plus(child.Totals));
    }
}
