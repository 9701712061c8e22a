using System.Diagnostics;
using System.Text.Json;
using JsonEngine.Tracing;

namespace JsonEngine.AI;

/// <summary>One call, from its start until it is recorded.</summary>
internal sealed class PendingCall(TimeProvider time, Destination destination, string? requestedModel)
{
    private readonly long _started = time.GetTimestamp();
    private long? _timeToFirstToken;
    private long? _latency;

    public string Id { get; } = Guid.CreateVersion7().ToString("N");

    public DateTimeOffset StartedAt { get; } = time.GetUtcNow();

    // Read at the start: when a stream ends, its consumer may be in another activity.
    public string TraceId { get; } = CurrentTraceId();

    public Destination Destination => destination;

    public string? RequestedModel { get; } = NullIfEmpty(requestedModel);

    // Failures have no response, so the engine is the model asked for: else they would not count against its success rate.
    public string Engine => RequestedModel ?? Answer.Model ?? "unknown";

    public Answer Answer { get; } = new(destination.Provider);

    public CallSpan Span { get; init; }

    public required CallLabels Labels { get; init; }

    public string? SessionId => NullIfEmpty(Labels.SessionId) ?? NullIfEmpty(Answer.ConversationId);

    /// <summary>Whether a local cache answered; null when there is none.</summary>
    public bool? IsCacheHit { get; set; }

    public JsonElement Input { get; set; } = CallContent.None;

    public JsonElement Output { get; set; } = CallContent.None;

    private long ElapsedMs => Math.Max(0, (long)Math.Round(time.GetElapsedTime(_started).TotalMilliseconds));

    public static string CurrentTraceId() => Activity.Current switch
    {
        { IdFormat: ActivityIdFormat.W3C } activity => activity.TraceId.ToHexString(),
        { RootId: { Length: > 0 } root } => root,
        _ => ActivityTraceId.CreateRandom().ToHexString(),
    };

    public void NoteFirstToken() => _timeToFirstToken ??= Answer.HasBegun ? ElapsedMs : null;

    public void StopClock() => _latency ??= ElapsedMs;

    public EngineExecution<JsonElement, JsonElement> ToEvent(Bill bill) => new()
    {
        TraceId = TraceId,
        TaskId = Labels.TaskId!,
        EngineId = Engine,
        Timestamp = StartedAt,
        Input = Input,
        Output = Output,
        Status = Answer.Outcome.Status,
        ErrorType = Answer.Outcome.ErrorType,
        SessionId = SessionId,
        Tags = Labels.Tags is { Count: > 0 } tags ? tags : null,
        Metrics = ToMetrics(bill),
        ModelCall = new()
        {
            Id = Id,
            SpanId = Span.SpanId,
            ParentSpanId = Span.ParentSpanId,
            StartedAt = StartedAt,
            Provider = NullIfEmpty(destination.Provider),
            ResponseModel = Answer.Model,
            FinishReason = Answer.FinishReason,
            HttpStatus = Answer.Outcome.HttpStatus,
            UserId = NullIfEmpty(Labels.UserId),
            TokensCacheWrite = NullIfNegative(bill.CacheWrites),
            TokensReasoning = NullIfNegative(Answer.Usage.ReasoningTokenCount),
            CacheHit = IsCacheHit,
        },

        // Programs written against the first release look for it here.
        AdditionalProperties = Answer.Model is { } model && model != Engine
            ? new Dictionary<string, JsonElement> { ["response_model"] = CallContent.OfText(model) }
            : null,
    };

    public ExecutionMetrics ToMetrics(Bill bill) => new()
    {
        LatencyMs = _latency ?? ElapsedMs,
        Success = Answer.Outcome == Outcome.Ok,
        TimeToFirstTokenMs = _timeToFirstToken,
        TokensInput = NullIfNegative(Answer.Usage.InputTokenCount),
        TokensOutput = NullIfNegative(Answer.Usage.OutputTokenCount),
        TokensCached = NullIfNegative(Answer.Usage.CachedInputTokenCount),
        CostUsd = (double?)bill.Cost,
    };

    private static string? NullIfEmpty(string? text) => string.IsNullOrEmpty(text) ? null : text;

    // Some servers send -1 for a count they do not know, which would get the whole event refused.
    private static long? NullIfNegative(long? count) => count < 0 ? null : count;
}
