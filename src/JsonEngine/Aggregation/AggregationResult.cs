namespace JsonEngine;

/// <summary>What one pass of the aggregator did.</summary>
public sealed record AggregationResult
{
    /// <summary>The new events that it read.</summary>
    public long EventsRead { get; init; }

    /// <summary>The lines that it wrote, revisions included.</summary>
    public long WindowsWritten { get; init; }

    /// <summary>The lines among those that revise a window, because of late events.</summary>
    public long WindowsRevised { get; init; }

    /// <summary>The windows that have events but have not ended yet.</summary>
    public long WindowsOpen { get; init; }

    /// <summary>The bad lines that it skipped, and its warnings.</summary>
    public ReadReport Report { get; init; } = ReadReport.Empty;
}
