namespace JsonEngine;

/// <summary>The settings under <c>aggregation</c>.</summary>
public sealed class AggregationOptions
{
    /// <summary>The name of the aggregator's checkpoints.</summary>
    internal const string ConsumerName = "aggregator";

    /// <summary>Whether statistics are computed. While they are, retention keeps the events that the aggregator has not read.</summary>
    public bool Enabled { get; set; } = true;

    /// <summary>
    /// The length of a window, which must come to whole seconds. Windows are counted from midnight UTC on 1 January 1970.
    /// </summary>
    public double WindowMinutes { get; set; } = 5;

    /// <summary>The latency percentiles to compute, each from 0 to 100.</summary>
    public IReadOnlyList<double> ComputePercentiles { get; set; } = [50, 95, 99];

    /// <summary>More files of executions to read, with their rolled files. A relative path starts from the output directory.</summary>
    public IReadOnlyList<string> Sources { get; set; } = [];

    /// <summary>
    /// How long the aggregator keeps the measurements of a day that gets no more events. After that, a late event for the day is
    /// reported and revises nothing. By default they are kept for good.
    /// </summary>
    public double? HistoryDays { get; set; }
}
