namespace JsonEngine.Tracing;

/// <summary>
/// Which spans of one trace are stored, and which of its calls have an event. Spans that nest with no tool between them tell of the
/// same tokens, unless just one of them is about embeddings. Whichever is judged first counts, so inner spans are judged first.
/// </summary>
internal sealed class TraceLedger
{
    /// <summary>Ends a loop of parents.</summary>
    private const int MaxDepth = 256;

    /// <summary>How many of the latest calls are compared with a span that no chain of parents links them to.</summary>
    private const int MaxCompared = 512;

    private readonly Dictionary<string, SpanEntry> _spans = [];
    private readonly HashSet<string> _stored = [];
    private readonly HashSet<string> _callIds = [];
    private readonly List<CallEntry> _calls = [];
    private readonly Dictionary<string, CallEntry> _callOfSpan = [];
    private readonly HashSet<(string SpanId, bool IsEmbedding)> _holdsCall = [];

    /// <summary>Whether the files are known to hold no more of this trace.</summary>
    public bool IsWhole { get; set; }

    /// <summary>When the last of its spans and calls ended.</summary>
    public long End { get; private set; }

    public bool IsStored(string spanId) => _stored.Contains(spanId);

    public void MarkStored(string spanId) => _stored.Add(spanId);

    public void Add(SpanEntry span)
    {
        End = Math.Max(End, span.Period.End);
        if (!_spans.TryAdd(span.SpanId, span) || span.Kind == TraceSpanKind.Tool)
        {
            return;
        }

        // The notes of calls beneath it could go no higher until now.
        foreach (bool isEmbedding in (ReadOnlySpan<bool>)[false, true])
        {
            if (_holdsCall.Contains((span.SpanId, isEmbedding)))
            {
                NoteCallBeneath(span.ParentSpanId, isEmbedding);
            }
        }
    }

    public void Add(CallEntry call)
    {
        End = Math.Max(End, call.Period.End);
        if (_callIds.Add(call.Id) && (call.SpanId is null || _callOfSpan.TryAdd(call.SpanId, call)))
        {
            _calls.Add(call);
            NoteCallBeneath(call.ParentSpanId, call.IsEmbedding);
        }
    }

    public int DepthOf(TraceSpan span) => Above(span.ParentSpanId).Count();

    public SpanLabels InheritedBy(TraceSpan span)
    {
        SpanLabels labels = default;
        foreach (string id in Above(span.ParentSpanId))
        {
            labels = labels.Or(_spans.GetValueOrDefault(id)?.Labels ?? default);
        }

        return labels;
    }

    /// <param name="spanId">A span that has been added.</param>
    /// <param name="call">The call that it would give, if any.</param>
    public CallVerdict Judge(string spanId, CallEntry? call)
    {
        if (_callOfSpan.ContainsKey(spanId) || call is null)
        {
            return _callOfSpan.ContainsKey(spanId) ? CallVerdict.Recorded : CallVerdict.None;
        }

        if (_holdsCall.Contains((spanId, call.IsEmbedding))
            || UpToTool(call.ParentSpanId).Any(id => _callOfSpan.GetValueOrDefault(id)?.IsEmbedding == call.IsEmbedding))
        {
            return CallVerdict.None;
        }

        var latest = _calls.TakeLast(MaxCompared).Where(other => other.IsEmbedding == call.IsEmbedding);
        return latest.Any(other => WasRecordedRound(call, other)) ? CallVerdict.Recorded
            : latest.Any(other => MayLieIn(call, other) || MayLieIn(other, call)) || IsSumOfToolsCalls(call, latest) ? CallVerdict.None
            : CallVerdict.New;
    }

    private void NoteCallBeneath(string? parentId, bool isEmbedding)
    {
        foreach (string id in UpToTool(parentId))
        {
            if (!_holdsCall.Add((id, isEmbedding)))
            {
                break;
            }
        }
    }

    /// <summary>The application recorded a call with no span of its own, and this span was made during it, in the same place.</summary>
    private bool WasRecordedRound(CallEntry call, CallEntry recorded) =>
        recorded is { SpanId: null, ParentSpanId: { } place } && recorded.Engine == call.Engine && recorded.Period.Contains(call.Period)
        && Above(call.ParentSpanId).Take(UpToTool(call.ParentSpanId).Count() + 1).Contains(place);

    /// <summary>
    /// Whether a span between the two may be yet to come. Parallel calls can agree in time and tokens too, but then also in name:
    /// a repeat comes from another layer.
    /// </summary>
    private bool MayLieIn(CallEntry inner, CallEntry outer) =>
        outer.Period.Contains(inner.Period) && SpanOf(outer) is { } round && SpanOf(inner) is { } within && round.Name != within.Name
        && (round.Kind == TraceSpanKind.Agent
            ? within.Kind != TraceSpanKind.Agent
            : inner.Engine == outer.Engine && inner.Tokens == outer.Tokens && inner.Tokens.Input > 0)
        && UpToTool(inner.ParentSpanId).LastOrDefault() is { } top && !_spans.ContainsKey(top) && !Above(outer.ParentSpanId).Contains(top);

    /// <summary>Some agents report what their tools used.</summary>
    private bool IsSumOfToolsCalls(CallEntry call, IEnumerable<CallEntry> others) =>
        SpanOf(call)?.Kind == TraceSpanKind.Agent
        && others.Where(other => Above(other.ParentSpanId).Contains(call.SpanId)).ToList() is [_, ..] beneath
        && (beneath.Sum(other => other.Tokens.Input), beneath.Sum(other => other.Tokens.Output))
            == (call.Tokens.Input ?? 0, call.Tokens.Output ?? 0);

    private SpanEntry? SpanOf(CallEntry call) => call.SpanId is null ? null : _spans.GetValueOrDefault(call.SpanId);

    private IEnumerable<string> UpToTool(string? spanId) =>
        Above(spanId).TakeWhile(id => _spans.GetValueOrDefault(id)?.Kind != TraceSpanKind.Tool);

    /// <summary>This span and those above it. The last may be one that has not come yet.</summary>
    private IEnumerable<string> Above(string? spanId)
    {
        for (int depth = 0; spanId is not null && depth < MaxDepth; depth++)
        {
            yield return spanId;
            spanId = _spans.GetValueOrDefault(spanId)?.ParentSpanId;
        }
    }
}
