using JsonEngine.Dashboard.Data;
using JsonEngine.Dashboard.Figures;

namespace JsonEngine.Dashboard.Views;

internal enum RunKind
{
    Trace,
    Session,
}

/// <summary>The totals of a trace or a session: of the spans and calls that share an id, whenever they were made.</summary>
internal sealed class Run(string id)
{
    private static readonly string[] SpanColumns =
        ["trace_id", "session_id", "user_id", "name", "started_at", "duration_ms", "success", "parent_span_id"];

    private static readonly string[] CallColumns =
    [
        "trace_id", "session_id", "task_id", "engine_id", "timestamp", "model_call", "model_call.user_id", "model_call.started_at",
        "metrics.latency_ms", "metrics.success", "metrics.tokens_input", "metrics.tokens_output", "metrics.cost_usd",
    ];

    // When each of its traces began.
    private readonly Dictionary<string, double> _traces = [];
    private (bool IsInner, double Start) _named = (true, double.MaxValue);

    public string Id => id;

    /// <summary>That of its first root span or, with no spans, of its first call.</summary>
    public string? Name { get; private set; }

    public string? User { get; private set; }

    public string? Session { get; private set; }

    public double Start { get; private set; } = double.MaxValue;

    public double End { get; private set; } = double.MinValue;

    public double Duration => Math.Round((End - Start) * 1000, 2);

    public int Traces => _traces.Count;

    public long Spans { get; private set; }

    public long Calls { get; private set; }

    public bool HasFailure { get; private set; }

    public long? Tokens { get; private set; }

    public double? Cost { get; private set; }

    public long Unpriced { get; private set; }

    internal IEnumerable<string> TraceIds => _traces.OrderBy(trace => trace.Value).Select(trace => trace.Key);

    /// <summary>Those of the runs that exist, in the order of the ids.</summary>
    public static List<Run> Find(DirectoryReader data, RunKind kind, string[] ids)
    {
        if (ids.Length == 0)
        {
            return [];
        }

        var runOfTrace = kind == RunKind.Trace
            ? ids.ToDictionary(id => id)
            : SessionsOfTraces(data.Spans.Where(span => ids.Contains(span.SessionId)));
        string[] traces = [.. runOfTrace.Keys];
        var (spans, calls) = kind == RunKind.Trace
            ? (data.Spans.Where(span => ids.Contains(span.TraceId)), data.Calls.Where(e => ids.Contains(e.TraceId)))
            : (data.Spans.Where(span => traces.Contains(span.TraceId)),
                traces.Length == 0
                    ? data.Calls.Where(e => ids.Contains(e.SessionId))
                    : data.Calls.Where(e => ids.Contains(e.SessionId) || traces.Contains(e.TraceId)));

        var runs = ids.ToDictionary(id => id, id => new Run(id));
        foreach (var step in StepsOf(spans).Concat(StepsOf(calls)))
        {
            runs.GetValueOrDefault((kind == RunKind.Session ? step.Session : null) ?? runOfTrace[step.Trace])?.Add(step);
        }

        return [.. ids.Select(id => runs[id]).Where(run => run.Traces > 0)];
    }

    /// <summary>Often only the root span of a trace names the session, and the other steps then inherit it.</summary>
    public static Dictionary<string, string> SessionsOfTraces(Spans spans) => spans
        .Where(span => span.SessionId != null)
        .Pick(["trace_id", "session_id"], span => (span.TraceId, span.SessionId))
        .DistinctBy(span => span.TraceId)
        .ToDictionary(span => span.TraceId, span => span.SessionId!);

    private static IEnumerable<Step> StepsOf(Spans spans) => spans.Pick(SpanColumns, span => new Step(
        span.TraceId, span.SessionId, span.UserId, span.Name, span.StartedAt, span.DurationMs, span.Success)
    {
        IsRoot = span.ParentSpanId is null,
    });

    private static IEnumerable<Step> StepsOf(Calls calls) => calls.Pick(CallColumns, e => new Step(
        e.TraceId, e.SessionId, e.ModelCall?.UserId, $"{e.TaskId} {e.EngineId}", e.ModelCall?.StartedAt ?? e.Timestamp,
        e.Metrics.LatencyMs, e.Metrics.Success)
    {
        IsCall = true,
        Tokens = Plus(e.Metrics.TokensInput, e.Metrics.TokensOutput),
        Cost = e.Metrics.CostUsd,
    });

    private static T? Plus<T>(T? left, T? right)
        where T : struct, System.Numerics.INumber<T> => (left + right) ?? left ?? right;

    private void Add(Step step)
    {
        double start = (step.StartedAt - DateTimeOffset.UnixEpoch).TotalSeconds;
        if ((!step.IsRoot, start).CompareTo(_named) < 0)
        {
            (_named, Name) = ((!step.IsRoot, start), step.Name.Cut());
        }

        _traces[step.Trace] = Math.Min(start, _traces.GetValueOrDefault(step.Trace, start));
        (Start, End) = (Math.Min(Start, start), Math.Max(End, start + (step.DurationMs / 1000)));
        (User, Session) = (User ?? step.User.Cut(), Session ?? step.Session);
        (Spans, Calls) = step.IsCall ? (Spans, Calls + 1) : (Spans + 1, Calls);
        (Tokens, Cost) = (Plus(Tokens, step.Tokens), Plus(Cost, step.Cost));
        Unpriced += step is { Tokens: not null, Cost: null } ? 1 : 0;
        HasFailure |= !step.Success;
    }

    private sealed record Step(
        string Trace, string? Session, string? User, string Name, DateTimeOffset StartedAt, double DurationMs, bool Success)
    {
        public bool IsRoot { get; init; }

        public bool IsCall { get; init; }

        public long? Tokens { get; init; }

        public double? Cost { get; init; }
    }
}
