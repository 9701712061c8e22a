using System.Text.Json;
using JsonEngine.Collection;
using JsonEngine.Tracing;
using Microsoft.Extensions.Logging;

namespace JsonEngine.AI;

/// <summary>Starts and stores the records of model calls. It never waits, and keeps every failure of its own away from the call.</summary>
internal sealed partial class CallRecorder
{
    private readonly DataCollector _collector;
    private readonly ModelCallOptions _options;
    private readonly ILogger _logger;
    private readonly CallPricer _pricer;

    public CallRecorder(DataCollector collector, ModelCallOptions options)
    {
        (_collector, _options) = (collector, options);
        _logger = options.Logger is { } logger ? new SafeLogger(logger) : collector.Logger;
        _pricer = new CallPricer(collector, options, _logger);
    }

    public bool RecordsContent => _options.RecordContent && _collector.IsEnabled;

    /// <summary>Starts a call that has a span and will be recorded.</summary>
    public PendingCall Start(string kind, Destination destination, string? model, CallLabels? own, string? conversationId)
    {
        model ??= destination.DefaultModel;
        var span = _collector.IsEnabled ? CallSpan.Start(_collector, kind, model) : default;
        var labels = new CallLabels { TaskId = kind, SessionId = conversationId };
        Guard(() =>
        {
            var given = own?.Within(CallScope.Current) ?? CallScope.Current;
            labels = labels with
            {
                TaskId = _options.TaskId is { Length: > 0 } task ? task : kind,
                Tags = _options.Tags.Count > 0 ? [.. _options.Tags] : null,
            };
            labels = given?.Within(labels) ?? labels;
            if (string.IsNullOrEmpty(given?.SessionId) && _options.SessionId?.Invoke() is { } session)
            {
                labels = labels with { SessionId = session };
            }
        });
        return new PendingCall(_options.TimeProvider, destination.As(_options.Provider), model) { Span = span, Labels = labels };
    }

    public void Finish(PendingCall call, Func<JsonElement>? describeOutput)
    {
        Guard(() =>
        {
            call.StopClock();
            call.Span.Stop(call.Answer.Outcome == Outcome.Ok, call.Answer.Outcome.ErrorType, call.SessionId, call.Labels.UserId);
        });
        if (RecordsContent && describeOutput is not null)
        {
            Guard(() => call.Output = describeOutput());
        }

        if (_collector.IsEnabled)
        {
            Guard(() => _collector.CollectOrDrop(call.ToEvent(BillOf(call))));
        }
    }

    public Bill BillOf(PendingCall call)
    {
        Bill bill = default;
        Guard(() => bill = _pricer.BillOf(call));
        return bill;
    }

    public void Guard(Action telemetry)
    {
        try
        {
            telemetry();
        }
        catch (Exception exception)
        {
            LogNotRecorded(_logger, exception);
        }
    }

    [LoggerMessage(LogLevel.Warning, "A model call could not be recorded in full.")]
    private static partial void LogNotRecorded(ILogger logger, Exception exception);
}
