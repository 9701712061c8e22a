namespace JsonEngine;

/// <summary>A collector's counters at one moment. Every received event is rejected, dropped, written or still buffered.</summary>
public sealed record CollectorStatistics
{
    /// <summary>Events given to the collector for an enabled channel, and the training samples that it generated.</summary>
    public long Received { get; init; }

    /// <summary>Events refused as invalid.</summary>
    public long Rejected { get; init; }

    /// <summary>Events dropped because the buffer was full.</summary>
    public long Dropped { get; init; }

    /// <summary>Events that are safely on disk.</summary>
    public long Written { get; init; }

    /// <summary>The size of the written events.</summary>
    public long BytesWritten { get; init; }

    /// <summary>Events that are accepted but not yet on disk.</summary>
    public long BufferedEvents { get; init; }

    /// <summary>The size of the buffered events.</summary>
    public long BufferedBytes { get; init; }

    /// <summary>Batches written and synced.</summary>
    public long Flushes { get; init; }

    /// <summary>The time that those batches took together.</summary>
    public TimeSpan FlushTime { get; init; }

    /// <summary>Attempts to write that failed.</summary>
    public long FailedFlushes { get; init; }

    /// <summary>Why a file cannot be written at present; null while all is well.</summary>
    public Exception? WriteError { get; init; }

    internal CollectorStatistics Plus(CollectorStatistics other) => new()
    {
        Received = Received + other.Received,
        Rejected = Rejected + other.Rejected,
        Dropped = Dropped + other.Dropped,
        Written = Written + other.Written,
        BytesWritten = BytesWritten + other.BytesWritten,
        BufferedEvents = BufferedEvents + other.BufferedEvents,
        BufferedBytes = BufferedBytes + other.BufferedBytes,
        Flushes = Flushes + other.Flushes,
        FlushTime = FlushTime + other.FlushTime,
        FailedFlushes = FailedFlushes + other.FailedFlushes,
        WriteError = WriteError ?? other.WriteError,
    };
}
