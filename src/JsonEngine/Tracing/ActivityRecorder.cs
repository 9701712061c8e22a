using System.Collections;
using System.Diagnostics;
using System.Globalization;
using JsonEngine.Privacy;
using Microsoft.Extensions.Logging;

namespace JsonEngine.Tracing;

/// <summary>Stores each activity as it ends. It runs on the application's threads, so it never waits and never throws.</summary>
internal sealed partial class ActivityRecorder : IDisposable
{
    private const int MaxListDepth = 4;

    private readonly DataCollector _collector;
    private readonly ActivityListener _listener;
    private readonly bool _recordsContent;
    private readonly string _service;
    private int _hasLogged;

    public ActivityRecorder(DataCollector collector, TraceOptions options)
    {
        _collector = collector;
        _recordsContent = options.RecordContent;
        _service = options.Service ?? AppDomain.CurrentDomain.FriendlyName;
        string[] sources = [CallSpan.SourceName, .. options.Sources];

        // Not "recorded": that flag is the decision of the application's own sampler, and travels to other services.
        _listener = new ActivityListener
        {
            ShouldListenTo = source => collector.IsEnabled && sources.Any(pattern => Matches(pattern, source.Name)),
            Sample = static (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = TryRecord,
        };
        ActivitySource.AddActivityListener(_listener);
    }

    public void Dispose() => _listener.Dispose();

    private static bool Matches(string pattern, string name) => pattern.EndsWith('*')
        ? name.StartsWith(pattern[..^1], StringComparison.OrdinalIgnoreCase)
        : name.Equals(pattern, StringComparison.OrdinalIgnoreCase);

    private static string? NullIfEmpty(string? text) => string.IsNullOrEmpty(text) ? null : text;

    private static AttributeSet Fill(AttributeSet attributes, IEnumerable<KeyValuePair<string, object?>> tags)
    {
        foreach ((string key, object? value) in tags)
        {
            attributes[key] = Plain(value, MaxListDepth);
        }

        return attributes;
    }

    private static object? Plain(object? value, int depth) => value switch
    {
        null or string or bool or long or double => value,
        int or uint or short or ushort or byte or sbyte => Convert.ToInt64(value, CultureInfo.InvariantCulture),
        float or decimal or ulong => Convert.ToDouble(value, CultureInfo.InvariantCulture),
        byte[] bytes => InlineData.Describe(mediaType: null, bytes.Length),
        ICollection items when depth > 0 => items.Cast<object?>().Select(item => Plain(item, depth - 1)).ToList(),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    private static SpanLabels InheritedBy(Activity activity)
    {
        SpanLabels labels = default;
        for (Activity? outer = activity.Parent; outer is not null; outer = outer.Parent)
        {
            var tags = Fill([], outer.TagObjects);
            labels = labels.Or(SpanLabels.Of(tags, SpanKinds.Declared(tags)));
        }

        var baggage = activity.Baggage.Select(item => KeyValuePair.Create(item.Key, (object?)item.Value));
        return labels.Or(SpanLabels.Of(Fill([], baggage), kind: null));
    }

    [LoggerMessage(LogLevel.Warning, "The span '{Name}' could not be recorded. Further such failures are not logged.")]
    private static partial void LogNotRecorded(ILogger logger, Exception error, string name);

    private void TryRecord(Activity activity)
    {
        try
        {
            Record(activity);
        }
        catch (Exception error)
        {
            if (Interlocked.Exchange(ref _hasLogged, 1) == 0)
            {
                LogNotRecorded(_collector.Logger, error, activity.OperationName);
            }
        }
    }

    private void Record(Activity activity)
    {
        var reading = SpanReading.Of(RawOf(activity), _recordsContent, _collector.Prices);
        var verdict = ActivityMarks.Judge(activity, _collector, reading);
        var scope = CallScope.Current;
        var inherited = InheritedBy(activity).Or(new SpanLabels(NullIfEmpty(scope?.SessionId), NullIfEmpty(scope?.UserId), ToolName: null));
        if (verdict == CallVerdict.New)
        {
            ActivityMarks.Count(activity, _collector, reading.IsEmbedding);
            var call = reading.CallWith(inherited);
            _collector.CollectOrDrop(call with
            {
                TaskId = NullIfEmpty(scope?.TaskId) ?? call.TaskId,
                Tags = scope?.Tags is { Count: > 0 } tags ? [.. tags, .. call.Tags ?? []] : call.Tags,
            });
        }

        _collector.CollectOrDrop(reading.SpanFor(verdict, inherited));
    }

    private RawSpan RawOf(Activity activity)
    {
        bool isW3C = activity.IdFormat == ActivityIdFormat.W3C;
        var raw = new RawSpan
        {
            TraceId = isW3C ? activity.TraceId.ToHexString() : activity.RootId!,
            SpanId = isW3C ? activity.SpanId.ToHexString() : activity.Id!,
            ParentSpanId = isW3C ? ActivityMarks.ParentIdOf(activity) : activity.ParentId,
            Name = activity.DisplayName,
            StartedAt = activity.StartTimeUtc,
            DurationMs = Math.Max(activity.Duration.TotalMilliseconds, 0),
            HasFailed = activity.Status == ActivityStatusCode.Error,
            StatusMessage = activity.StatusDescription,
            Service = _service,
        };
        Fill(raw.Attributes, activity.TagObjects);
        raw.Events.AddRange(activity.Events.Select(told => new RawEvent(told.Name, told.Timestamp, Fill([], told.Tags))));
        return raw;
    }
}
