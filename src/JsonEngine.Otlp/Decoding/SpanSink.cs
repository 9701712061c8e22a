using JsonEngine.Tracing;

namespace JsonEngine.Otlp;

/// <summary>Takes spans as they are decoded, and turns away those that cannot be stored.</summary>
internal sealed class SpanSink(DataCollector collector, bool withContent, IntakeCounts counts)
{
    /// <summary>How deep lists and maps may nest in an attribute.</summary>
    public const int MaxDepth = 32;

    public List<SpanReading> Spans { get; } = [];

    /// <summary>Spans can be so small that a limit on bytes alone leaves memory unbounded.</summary>
    public int MaxSpans { get; init; } = int.MaxValue;

    public static DateTimeOffset TimeOf(ulong unixNanoseconds) => DateTimeOffset.UnixEpoch.AddTicks((long)(unixNanoseconds / 100));

    /// <summary>An id of the wrong length, or of zeros only, is none.</summary>
    public static string? IdOf(ReadOnlySpan<byte> id, int length) =>
        id.Length == length && id.ContainsAnyExcept((byte)0) ? Convert.ToHexStringLower(id) : null;

    public static void CheckDepth(int depth)
    {
        if (depth > MaxDepth)
        {
            throw new InvalidDataException($"An attribute nests more than {MaxDepth} levels deep.");
        }
    }

    public void Add(RawSpan span, ulong startNanoseconds, ulong endNanoseconds)
    {
        if (span.TraceId is "" || span.SpanId is "")
        {
            counts.Reject(span.TraceId is "" ? "It has no valid trace id." : "It has no valid span id.");
        }
        else if (startNanoseconds == 0)
        {
            counts.Reject("It has no start time.");
        }
        else if (Spans.Count == MaxSpans)
        {
            throw new RequestTooLargeException($"A request may hold at most {MaxSpans} spans.");
        }
        else
        {
            span.StartedAt = TimeOf(startNanoseconds);
            span.DurationMs = endNanoseconds > startNanoseconds ? (endNanoseconds - startNanoseconds) / 1e6 : 0;
            Spans.Add(SpanReading.Of(span, withContent, collector.Prices));
        }
    }
}

internal sealed class RequestTooLargeException(string message) : Exception(message);
