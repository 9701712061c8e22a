namespace JsonEngine.Collection;

/// <summary>Where and how the events of one schema are stored.</summary>
internal sealed record ChannelPlan(string Schema, string Path, BufferOptions Buffering)
{
    public const string Executions = "engine_execution";
    public const string Comparisons = "comparison_result";
    public const string Samples = "training_sample";
    public const string Spans = "trace_span";
    public const string Scores = "call_score";
    public const string Stats = "aggregated_stats";

    /// <summary>Stands for a schema in the plan of <c>rejected.jsonl</c>.</summary>
    public const string Rejections = "(rejected)";

    public bool IsEnabled { get; init; } = true;

    /// <summary>The aggregator's file stays whole, whoever writes to it.</summary>
    public bool Rolls => Schema != Stats;

    /// <summary>A consumer for which retention waits even before it has first run.</summary>
    public string? ExpectedConsumer { get; init; }

    public static ChannelPlan[] Configured(JsonEngineOptions options, string directory)
    {
        OutputChannels channels = options.Output.Channels;
        return
        [
            For(Executions, channels.Events) with { ExpectedConsumer = options.Aggregates ? AggregationOptions.ConsumerName : null },
            For(Comparisons, channels.Comparisons),
            For(Samples, channels.TrainingSamples),
            For(Spans, channels.Spans),
            For(Scores, channels.Scores),
            new(Stats, PathOf(channels.AggregatedStats.Filename), channels.Other.Copy()) { IsEnabled = channels.AggregatedStats.Enabled },
            new(Rejections, PathOf(OutputChannels.RejectedFilename), channels.Other.Copy()),
        ];

        ChannelPlan For(string schema, ChannelOptions channel) =>
            new(schema, PathOf(channel.Filename), channel.Copy()) { IsEnabled = channel.Enabled };

        string PathOf(string filename) => System.IO.Path.Combine(directory, filename);
    }
}
