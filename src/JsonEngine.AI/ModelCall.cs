using System.Diagnostics;
using System.Text.Json;
using Microsoft.Extensions.AI;

namespace JsonEngine.AI;

/// <summary>What has been seen of one call so far.</summary>
internal sealed class ModelCall(ModelCallOptions options, string kind, string? requestedModel)
{
    private readonly long _started = options.TimeProvider.GetTimestamp();
    private readonly DateTimeOffset _timestamp = options.TimeProvider.GetUtcNow();
    private readonly UsageDetails _usage = new();
    private string _status = "abandoned";
    private string? _errorType;
    private string? _responseModel;
    private long? _timeToFirstToken;
    private long? _latency;

    // Read at the start: when a stream ends, its consumer may be in another activity.
    public string TraceId { get; } = CurrentTraceId();

    public string? SessionId { get; set; }

    public JsonElement Input { get; set; } = CallContent.None;

    public JsonElement Output { get; set; } = CallContent.None;

    private long ElapsedMs => Math.Max(0, (long)Math.Round(options.TimeProvider.GetElapsedTime(_started).TotalMilliseconds));

    public static string CurrentTraceId() => Activity.Current switch
    {
        { IdFormat: ActivityIdFormat.W3C } activity => activity.TraceId.ToHexString(),
        { RootId: { Length: > 0 } root } => root,
        _ => ActivityTraceId.CreateRandom().ToHexString(),
    };

    public void Observe(string? model, UsageDetails? usage)
    {
        _responseModel = NullIfEmpty(model) ?? _responseModel;
        if (usage is not null)
        {
            _usage.Add(usage);
        }
    }

    public void Observe(ChatResponse response)
    {
        Observe(response.ModelId, response.Usage);
        SessionId ??= response.ConversationId;
        NoteErrors(response.Messages.SelectMany(message => message.Contents));
    }

    public void Observe(ChatResponseUpdate update)
    {
        SessionId ??= update.ConversationId;
        Observe(update.ModelId, null);
        NoteErrors(update.Contents);
        foreach (var content in update.Contents)
        {
            if (content is UsageContent usage)
            {
                _usage.Add(usage.Details);
            }
            else if (content is not (TextContent { Text: "" } or ErrorContent))
            {
                _timeToFirstToken ??= ElapsedMs;
            }
        }

        // A reader that stops at the last word has had the whole answer. After tool calls, a further round may follow.
        if (update.FinishReason is { } reason && reason != ChatFinishReason.ToolCalls)
        {
            Succeed();
        }
    }

    public void Succeed() => _status = _errorType is null ? "ok" : _status;

    // HttpClient reports its own timeout as a cancellation that the caller did not ask for.
    public void Fail(Exception exception, CancellationToken cancellation)
    {
        _errorType = exception.GetType().Name;
        _status = exception switch
        {
            OperationCanceledException when cancellation.IsCancellationRequested => "cancelled",
            OperationCanceledException or TimeoutException => "timeout",
            _ => "error",
        };
    }

    public void StopClock() => _latency ??= ElapsedMs;

    // Failures have no response, so the engine is the model asked for: else they would not count against its success rate.
    public EngineExecution<JsonElement, JsonElement> ToEvent()
    {
        string engine = NullIfEmpty(requestedModel) ?? _responseModel ?? "unknown";
        return new()
        {
            TraceId = TraceId,
            TaskId = NullIfEmpty(options.TaskId) ?? kind,
            EngineId = engine,
            Timestamp = _timestamp,
            Input = Input,
            Output = Output,
            Status = _status,
            ErrorType = _errorType,
            SessionId = NullIfEmpty(SessionId),
            Tags = options.Tags.Count > 0 ? [.. options.Tags] : null,
            Metrics = ToMetrics(),
            AdditionalProperties = _responseModel is { } model && model != engine
                ? new Dictionary<string, JsonElement> { ["response_model"] = CallContent.OfText(model) }
                : null,
        };
    }

    public ExecutionMetrics ToMetrics() => new()
    {
        LatencyMs = _latency ?? ElapsedMs,
        Success = _status == "ok",
        TimeToFirstTokenMs = _timeToFirstToken,
        TokensInput = NullIfNegative(_usage.InputTokenCount),
        TokensOutput = NullIfNegative(_usage.OutputTokenCount),
        TokensCached = NullIfNegative(_usage.CachedInputTokenCount),
        CostUsd = (PriceOf(_responseModel) ?? PriceOf(requestedModel))?.CostOf(_usage),
    };

    private static string? NullIfEmpty(string? text) => string.IsNullOrEmpty(text) ? null : text;

    // Some servers send -1 for a count they do not know, which would get the whole event refused.
    private static long? NullIfNegative(long? count) => count < 0 ? null : count;

    private ModelPrice? PriceOf(string? model) => model is not null && options.Prices.TryGetValue(model, out var price) ? price : null;

    private void NoteErrors(IEnumerable<AIContent> contents)
    {
        if (contents.OfType<ErrorContent>().FirstOrDefault() is { } error)
        {
            (_status, _errorType) = ("error", error.ErrorCode ?? nameof(ErrorContent));
        }
    }
}
