using System.Text.Json;

namespace JsonEngine.Tracing;

/// <summary>From when to when, in ticks.</summary>
internal readonly record struct Period(long Start, long End)
{
    /// <summary>Allows for latencies that were rounded, and for two clocks of one process.</summary>
    private const long Tolerance = 3 * TimeSpan.TicksPerMillisecond;

    public static Period Of(DateTimeOffset start, double milliseconds) =>
        new(start.UtcTicks, start.UtcTicks + (long)(Math.Min(milliseconds, 1e13) * TimeSpan.TicksPerMillisecond));

    public bool Contains(Period inner) => Start - Tolerance <= inner.Start && inner.End <= End + Tolerance;
}

/// <summary>What the ledger keeps of a span.</summary>
internal sealed record SpanEntry(string SpanId, string? ParentSpanId, string Name, TraceSpanKind Kind, Period Period, SpanLabels Labels)
{
    public static SpanEntry Of(TraceSpan span) => new(
        span.SpanId, span.ParentSpanId, span.Name, span.Kind, Period.Of(span.StartedAt, span.DurationMs),
        new SpanLabels(span.SessionId, span.UserId, span.ToolName));
}

/// <summary>What the ledger keeps of a call that has its event. One that the application recorded itself may have no span.</summary>
internal sealed record CallEntry(string Id, string? SpanId, string? ParentSpanId, string Engine, Period Period)
{
    public (long? Input, long? Output) Tokens { get; init; }

    public bool IsEmbedding { get; init; }

    /// <summary>Null for an event that tells nothing of its place in a trace.</summary>
    public static CallEntry? Of(EngineExecution<JsonElement, JsonElement> call)
    {
        if (call.ModelCall is not { } known)
        {
            return null;
        }

        var period = Period.Of(known.StartedAt ?? call.Timestamp, call.Metrics.LatencyMs);
        return new(known.Id ?? known.SpanId ?? $"{period}", known.SpanId, known.ParentSpanId, call.EngineId, period)
        {
            Tokens = (call.Metrics.TokensInput, call.Metrics.TokensOutput),

            // An application may give its calls a task of its own.
            IsEmbedding = call.TaskId == CallReader.EmbeddingTask
                || (call.TaskId != "chat" && call.Metrics is { TokensInput: not null, TokensOutput: null }),
        };
    }
}
