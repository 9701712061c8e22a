using JsonEngine.Storage;

namespace JsonEngine.Collection;

/// <summary>The buffer, writer and counters of one file.</summary>
internal sealed class Channel
{
    private readonly ChannelBuffer _buffer;
    private readonly ChannelWriter _writer;
    private readonly ITimer _timer;
    private readonly CollectorContext _context;
    private long _rejected;
    private long _dropped;
    private long _droppedWhenLastLogged;
    private volatile bool _hasPromised;

    public Channel(ChannelPlan plan, LineAppender appender, CollectorContext context, Action<TimeSpan>? wrote)
    {
        Plan = plan;
        _context = context;
        _buffer = new ChannelBuffer(plan.Buffering.BufferSize, context.MaxBufferBytes);
        _writer = new ChannelWriter(plan.Path, _buffer, appender, context) { Wrote = wrote };
        _writer.Start();
        _timer = context.Every(TimeSpan.FromSeconds(plan.Buffering.AutoFlushSeconds), OnInterval);
    }

    public ChannelPlan Plan { get; }

    public CollectorStatistics Statistics
    {
        get
        {
            // In this order, so that the depth of the buffer never comes out negative.
            WriteTotals written = _writer.Totals;
            (long lines, long bytes) = _buffer.Added;
            (long rejected, long dropped) = (Interlocked.Read(ref _rejected), Interlocked.Read(ref _dropped));
            return new CollectorStatistics
            {
                Received = lines + rejected + dropped,
                Rejected = rejected,
                Dropped = dropped,
                Written = written.Lines,
                BytesWritten = written.Bytes,
                BufferedEvents = lines - written.Lines,
                BufferedBytes = bytes - written.Bytes,
                Flushes = written.Writes,
                FlushTime = written.Time,
                FailedFlushes = written.Failures,
                WriteError = written.Error,
            };
        }
    }

    /// <summary>Returns what became of the line, or null when the caller must wait for room.</summary>
    public CollectStatus? Offer(ReadOnlySpan<byte> line)
    {
        // Every producer reads this, so it is written only once.
        if (!_hasPromised)
        {
            _hasPromised = true;
        }

        return TryAdd(line) ?? (_context.DropsWhenFull || _buffer.IsHopeless ? Drop() : null);
    }

    /// <summary>Returns null when there is no room.</summary>
    public CollectStatus? TryAdd(ReadOnlySpan<byte> line) =>
        !Plan.IsEnabled ? CollectStatus.Disabled : _buffer.TryAdd(line) ? CollectStatus.Accepted : null;

    public CollectStatus Drop()
    {
        Interlocked.Increment(ref _dropped);
        return CollectStatus.Dropped;
    }

    public Task WhenRoom() => _buffer.WhenRoom();

    public void WaitForRoom() => _buffer.WaitForRoom();

    public void CountRejected() => Interlocked.Increment(ref _rejected);

    public Task FlushAsync() => _buffer.RequestFlush() ?? _writer.Stopped;

    /// <summary>Fails with what was lost, if anybody was promised otherwise. A loss is logged either way.</summary>
    public Task CloseAsync()
    {
        _timer.Dispose();
        _buffer.Close();
        LogDrops();
        return _hasPromised && !_context.IsHosted
            ? _writer.Stopped
            : _writer.Stopped.ContinueWith(static stopped => _ = stopped.Exception, TaskScheduler.Default);
    }

    private void OnInterval()
    {
        _buffer.Due.Raise();
        LogDrops();
    }

    /// <summary>One message an interval: one for each event would add to the overload that caused them.</summary>
    private void LogDrops()
    {
        long dropped = Interlocked.Read(ref _dropped);
        if (dropped - Interlocked.Exchange(ref _droppedWhenLastLogged, dropped) is > 0 and long count)
        {
            _context.Logger.EventsDropped(count, Plan.Path);
        }
    }
}
