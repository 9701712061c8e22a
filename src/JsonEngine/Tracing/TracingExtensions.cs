using JsonEngine.Tracing;

namespace JsonEngine;

/// <summary>Records this process's traces.</summary>
public static class TracingExtensions
{
    /// <summary>
    /// Until the result is disposed, stores activities as <c>trace_span</c> events, and the model calls among them as
    /// <c>engine_execution</c> events too. It never makes the application wait: what a full buffer cannot take is dropped and counted.
    /// </summary>
    public static IDisposable RecordTraces(this DataCollector collector, Action<TraceOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(collector);
        var options = new TraceOptions();
        configure?.Invoke(options);
        return new ActivityRecorder(collector, options);
    }
}
