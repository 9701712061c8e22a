using System.Diagnostics;

namespace JsonEngine.Tracing;

/// <summary>The span of a model call that its caller records as an event itself. It costs nothing while nobody listens.</summary>
internal readonly struct CallSpan
{
    /// <summary>Marks a span whose usage is recorded elsewhere, and holds the model that was asked.</summary>
    public const string ModelAttribute = "jsonengine.model";

    public const string SourceName = "JsonEngine";

    private static readonly ActivitySource Source = new(SourceName);

    private readonly Activity? _own;

    private CallSpan(Activity? own, string? spanId, string? parentSpanId) => (_own, SpanId, ParentSpanId) = (own, spanId, parentSpanId);

    public string? SpanId { get; }

    public string? ParentSpanId { get; }

    /// <summary>Takes the current span for the call's own if it is that of a model call, and else starts one.</summary>
    public static CallSpan Start(DataCollector collector, string kind, string? model)
    {
        Activity? current = Activity.Current is { IdFormat: ActivityIdFormat.W3C } w3c ? w3c : null;
        if (current is not null && ActivityMarks.IsUnclaimedCall(current))
        {
            ActivityMarks.Count(current, collector);
            return new(own: null, current.SpanId.ToHexString(), ActivityMarks.ParentIdOf(current));
        }

        if (Source.HasListeners() && TryStart(model is null ? kind : $"{kind} {model}") is { } own)
        {
            own.SetTag(ModelAttribute, model ?? "");
            ActivityMarks.Count(own, collector);
            return new(own, own.SpanId.ToHexString(), ActivityMarks.ParentIdOf(own));
        }

        return new(own: null, spanId: null, current?.SpanId.ToHexString());
    }

    /// <summary>An iterator loses its current activity at each yield.</summary>
    public void Resume()
    {
        if (_own is { IsStopped: false })
        {
            Activity.Current = _own;
        }
    }

    public void Stop(bool success, string? errorType, string? sessionId, string? userId)
    {
        if (_own is null)
        {
            return;
        }

        _own.SetTag("error.type", errorType).SetTag("session.id", sessionId).SetTag("user.id", userId);
        _own.SetStatus(success ? ActivityStatusCode.Unset : ActivityStatusCode.Error);
        _own.Stop();
    }

    // The application's own listeners and samplers run here.
    private static Activity? TryStart(string name)
    {
        try
        {
            return Source.StartActivity(name, ActivityKind.Client);
        }
        catch (Exception)
        {
            return null;
        }
    }
}
