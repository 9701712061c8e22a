namespace JsonEngine;

/// <summary>The settings under <c>output.channels</c>.</summary>
public sealed class OutputChannels
{
    internal const string RejectedFilename = "rejected.jsonl";

    /// <summary>The channel of <c>engine_execution</c> events.</summary>
    public ChannelOptions Events { get; } = new() { Filename = "events.jsonl" };

    /// <summary>The channel of <c>comparison_result</c> events.</summary>
    public ChannelOptions Comparisons { get; } = new() { Filename = "comparisons.jsonl" };

    /// <summary>The channel of <c>training_sample</c> events.</summary>
    public ChannelOptions TrainingSamples { get; } = new() { Filename = "training_samples.jsonl" };

    /// <summary>The channel of <c>trace_span</c> events.</summary>
    public ChannelOptions Spans { get; } = new() { Filename = "trace_span.jsonl" };

    /// <summary>The channel of <c>call_score</c> events.</summary>
    public ChannelOptions Scores { get; } = new() { Filename = "call_score.jsonl" };

    /// <summary>The file that the aggregator writes.</summary>
    public StatsChannelOptions AggregatedStats { get; } = new();

    /// <summary>How events of any other schema, each in a file named after it, and rejected events are buffered.</summary>
    public BufferOptions Other { get; } = new();
}

/// <summary>When buffered events are written.</summary>
public class BufferOptions
{
    /// <summary>The number of buffered events that triggers a write.</summary>
    public int BufferSize { get; set; } = 1000;

    /// <summary>The interval at which buffered events are written, however few.</summary>
    public double AutoFlushSeconds { get; set; } = 1;

    internal BufferOptions Copy() => (BufferOptions)MemberwiseClone();
}

/// <summary>The file and the buffer of one kind of event.</summary>
public sealed class ChannelOptions : BufferOptions
{
    /// <summary>Whether these events are stored.</summary>
    public bool Enabled { get; set; } = true;

    /// <summary>The name of the active file in the output directory.</summary>
    public required string Filename { get; set; }
}

/// <summary>The file that the aggregator writes.</summary>
public sealed class StatsChannelOptions
{
    /// <summary>Whether it is written. If not, the aggregator does nothing.</summary>
    public bool Enabled { get; set; } = true;

    /// <summary>Its name in the output directory.</summary>
    public string Filename { get; set; } = "aggregated_stats.jsonl";
}
