using System.Diagnostics.Metrics;

namespace JsonEngine.Collection;

/// <summary>Publishes a collector's counters. They are read when a listener asks, so collecting pays nothing for them.</summary>
internal sealed class CollectorMeter : IDisposable
{
    private const string SchemaTag = "schema";

    private readonly Meter _meter;
    private readonly Histogram<double> _flushDuration;
    private Func<IEnumerable<Channel>> _channels;

    public CollectorMeter(IMeterFactory? factory, Func<IEnumerable<Channel>> channels)
    {
        _channels = channels;
        _meter = factory?.Create(DataCollector.MeterName) ?? new Meter(DataCollector.MeterName);
        Counter("jsonengine.events.received", "{event}", "Events given to the collector.", s => s.Received);
        Counter("jsonengine.events.rejected", "{event}", "Events refused as invalid.", s => s.Rejected);
        Counter("jsonengine.events.dropped", "{event}", "Events dropped because the buffer was full.", s => s.Dropped);
        Counter("jsonengine.events.written", "{event}", "Events on disk.", s => s.Written);
        Counter("jsonengine.written", "By", "Bytes of events on disk.", s => s.BytesWritten);
        Counter("jsonengine.flushes", "{flush}", "Batches written and synced.", s => s.Flushes);
        Counter("jsonengine.flush.failures", "{flush}", "Attempts to write that failed.", s => s.FailedFlushes);
        _meter.CreateObservableUpDownCounter(
            "jsonengine.buffer.events", () => Observe(s => s.BufferedEvents), "{event}", "Events not yet on disk.");
        _meter.CreateObservableUpDownCounter("jsonengine.buffer.size", () => Observe(s => s.BufferedBytes), "By", "Bytes not yet on disk.");
        _flushDuration = _meter.CreateHistogram(
            "jsonengine.flush.duration",
            "s",
            "The time to write and sync a batch.",
            tags: null,
            new InstrumentAdvice<double>
            {
                HistogramBucketBoundaries = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
            });
    }

    public Action<TimeSpan>? FlushRecorder(string schema) =>
        schema == ChannelPlan.Rejections ? null : elapsed => _flushDuration.Record(elapsed.TotalSeconds, TagOf(schema));

    public void Dispose()
    {
        // A factory's meter ignores Dispose and outlives the collector.
        _channels = () => [];
        _meter.Dispose();
    }

    private static KeyValuePair<string, object?> TagOf(string schema) => new(SchemaTag, schema);

    private void Counter(string name, string unit, string description, Func<CollectorStatistics, long> read) =>
        _meter.CreateObservableCounter(name, () => Observe(read), unit, description);

    private IEnumerable<Measurement<long>> Observe(Func<CollectorStatistics, long> read) => _channels()
        .Where(channel => channel.Plan.Schema != ChannelPlan.Rejections)
        .Select(channel => new Measurement<long>(read(channel.Statistics), TagOf(channel.Plan.Schema)));
}
