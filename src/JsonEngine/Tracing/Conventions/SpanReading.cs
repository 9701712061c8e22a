using System.Text.Json;
using JsonEngine.Pricing;

namespace JsonEngine.Tracing;

/// <summary>Whether a span that tells of a model call gives an event.</summary>
internal enum CallVerdict
{
    /// <summary>It is no call, or it repeats what a span inside or round it has told.</summary>
    None,

    /// <summary>It is a call, and its event is there already.</summary>
    Recorded,

    /// <summary>It is a call that nothing else has told of.</summary>
    New,
}

/// <summary>What a span takes from those above it, unless it says so itself.</summary>
internal readonly record struct SpanLabels(string? SessionId, string? UserId, string? ToolName)
{
    public SpanLabels Or(SpanLabels outer) => new(SessionId ?? outer.SessionId, UserId ?? outer.UserId, ToolName ?? outer.ToolName);

    public static SpanLabels Of(AttributeSet attributes, TraceSpanKind? kind) => new(
        attributes.Text(
            "gen_ai.conversation.id", "session.id", "traceloop.association.properties.session_id", "ai.telemetry.metadata.sessionId",
            "ai.telemetry.metadata.session_id", "ai.settings.context.sessionId", "ai.settings.context.session_id"),
        attributes.Text(
            "user.id", "enduser.id", "traceloop.association.properties.user_id", "gen_ai.user", "llm.user", "ai.telemetry.metadata.userId",
            "ai.telemetry.metadata.user_id", "ai.settings.context.userId", "ai.settings.context.user_id"),
        kind == TraceSpanKind.Tool ? attributes.Text("gen_ai.tool.name", "tool.name", "ai.toolCall.name", "traceloop.entity.name") : null);
}

/// <summary>What one span says by itself. Whether its call counts depends on the others.</summary>
/// <param name="Span">The span, with its own labels only.</param>
/// <param name="Call">The call that it would give, if it may be one.</param>
/// <param name="RecordedIn">The store that the span's producer has given the call to, if it has.</param>
internal sealed record SpanReading(TraceSpan Span, EngineExecution<JsonElement, JsonElement>? Call, string? RecordedIn)
{
    public bool IsEmbedding => Call?.TaskId == CallReader.EmbeddingTask;

    public static SpanReading Of(RawSpan raw, bool withContent, PriceList prices)
    {
        AttributeSet attributes = raw.Attributes;
        var usage = SpanUsage.Of(attributes);
        var kind = SpanKinds.Declared(attributes)
            ?? (usage.IsKnown && CallReader.NamesModel(attributes) ? TraceSpanKind.Model : TraceSpanKind.Other);
        var labels = SpanLabels.Of(attributes, kind);
        var span = new TraceSpan
        {
            TraceId = raw.TraceId,
            SpanId = raw.SpanId,
            ParentSpanId = raw.ParentSpanId,
            Name = raw.Name,
            Kind = kind,
            StartedAt = raw.StartedAt,
            DurationMs = raw.DurationMs,
            Success = !raw.HasFailed,
            Service = raw.Service,
            ErrorType = raw.HasFailed ? ErrorTypeOf(raw) : null,
            SessionId = labels.SessionId,
            UserId = labels.UserId,
            ToolName = kind == TraceSpanKind.Tool ? labels.ToolName ?? raw.Name : null,
            Input = withContent && kind != TraceSpanKind.Model ? SpanContent.InputOf(raw, isCall: false) : null,
            Output = withContent && kind != TraceSpanKind.Model ? SpanContent.OutputOf(raw, isCall: false) : null,
            Attributes = KeptAttributes.Of(raw, withContent),
        };

        // An agent's usage stands in for model spans that were never made.
        bool mayBeCall = kind == TraceSpanKind.Model
            ? !attributes.ContainsKey(CallSpan.ModelAttribute)
            : kind == TraceSpanKind.Agent && usage.IsKnown;
        var call = mayBeCall ? CallReader.Read(raw, span, usage, prices) : null;
        return new(span, withContent && call is not null ? WithContent(call, raw) : call, attributes.Text(CallSpan.StoreAttribute));
    }

    /// <summary>A span that only repeats a call is no model span, so that there is one of those for each call.</summary>
    public TraceSpan SpanFor(CallVerdict verdict, SpanLabels inherited) => Span with
    {
        Kind = Span.Kind == TraceSpanKind.Model && verdict == CallVerdict.None ? TraceSpanKind.Other : Span.Kind,
        SessionId = Span.SessionId ?? inherited.SessionId,
        UserId = Span.UserId ?? inherited.UserId,
        Input = verdict == CallVerdict.New ? null : Span.Input,
        Output = verdict == CallVerdict.New ? null : Span.Output,
    };

    public EngineExecution<JsonElement, JsonElement> CallWith(SpanLabels inherited) => Call! with
    {
        SessionId = Span.SessionId ?? inherited.SessionId,
        Tags = inherited.ToolName is { } tool ? [$"tool:{tool}"] : null,
        ModelCall = Call.ModelCall! with { UserId = Span.UserId ?? inherited.UserId },
    };

    private static string? ErrorTypeOf(RawSpan raw) =>
        raw.Attributes.Text("error.type")
        ?? raw.Events.FindLast(happening => happening.Name == "exception")?.Attributes.Text("exception.type");

    private static EngineExecution<JsonElement, JsonElement> WithContent(EngineExecution<JsonElement, JsonElement> call, RawSpan raw) =>
        call with
        {
            Input = SpanContent.InputOf(raw, isCall: true) ?? call.Input,

            // The answer of an embedding model is a vector.
            Output = call.TaskId == CallReader.EmbeddingTask ? call.Output : SpanContent.OutputOf(raw, isCall: true) ?? call.Output,
        };
}
