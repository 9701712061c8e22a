namespace JsonEngine.Tracing;

public sealed partial record CallScore
{
    /// <summary>A score of one model call, given now.</summary>
    /// <param name="callId">The call's <c>model_call.id</c>.</param>
    /// <param name="name">What is judged, such as helpful.</param>
    /// <param name="value">From 0 to 1.</param>
    /// <param name="source">What kind of judge gave it.</param>
    public static CallScore ForCall(string callId, string name, double value, ScoreSource source = ScoreSource.Code) =>
        new() { CallId = callId, Name = name, Value = value, Source = source, Timestamp = DateTimeOffset.UtcNow };

    /// <summary>A score of a whole trace, given now.</summary>
    /// <param name="traceId">The trace.</param>
    /// <param name="name">What is judged, such as solved.</param>
    /// <param name="value">From 0 to 1.</param>
    /// <param name="source">What kind of judge gave it.</param>
    public static CallScore ForTrace(string traceId, string name, double value, ScoreSource source = ScoreSource.Code) =>
        new() { TraceId = traceId, Name = name, Value = value, Source = source, Timestamp = DateTimeOffset.UtcNow };
}
