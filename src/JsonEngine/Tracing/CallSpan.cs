using System.Diagnostics;
using System.IO.Hashing;
using System.Text;

namespace JsonEngine.Tracing;

/// <summary>The span of a model call that its caller records as an event itself. It costs nothing while nobody listens.</summary>
internal readonly struct CallSpan
{
    /// <summary>Marks a span whose usage is recorded elsewhere, and holds the model that was asked.</summary>
    public const string ModelAttribute = "jsonengine.model";

    /// <summary>Tells a receiver on the same directory that the call's event is on its way, as the span may get there first.</summary>
    public const string StoreAttribute = "jsonengine.store";

    public const string SourceName = "JsonEngine";

    private static readonly ActivitySource Source = new(SourceName);
    private static readonly string Machine = Environment.MachineName;

    private readonly Activity? _own;

    private CallSpan(Activity? own, string? spanId, string? parentSpanId) => (_own, SpanId, ParentSpanId) = (own, spanId, parentSpanId);

    public string? SpanId { get; }

    public string? ParentSpanId { get; }

    /// <summary>Takes the current span for the call's own if it is that of a model call, and else starts one.</summary>
    public static CallSpan Start(DataCollector collector, string kind, string? model)
    {
        Activity? current = Activity.Current is { IdFormat: ActivityIdFormat.W3C } w3c ? w3c : null;
        bool isEmbedding = kind == CallReader.EmbeddingTask;
        if (current is not null && ActivityMarks.IsUnclaimedCall(current, isEmbedding))
        {
            return Claim(current, own: null);
        }

        if (Source.HasListeners() && TryStart(model is null ? kind : $"{kind} {model}") is { } started)
        {
            return Claim(started.SetTag(ModelAttribute, model ?? ""), own: started);
        }

        return new(own: null, spanId: null, current?.SpanId.ToHexString());

        CallSpan Claim(Activity activity, Activity? own)
        {
            ActivityMarks.Count(activity.SetTag(StoreAttribute, StoreOf(collector)), collector, isEmbedding);
            return new(own, activity.SpanId.ToHexString(), ActivityMarks.ParentIdOf(activity));
        }
    }

    /// <summary>Stands for the collector's directory on this machine, and gives neither away.</summary>
    public static string StoreOf(DataCollector collector) =>
        Convert.ToHexStringLower(XxHash3.Hash(Encoding.UTF8.GetBytes(Machine + Path.TrimEndingDirectorySeparator(collector.Directory))));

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
