using System.IO.Hashing;
using System.Text;
using JsonEngine.Storage;

namespace JsonEngine.Aggregation;

/// <summary>A file of executions that the aggregator follows.</summary>
/// <param name="Key">Its name in the checkpoint: as configured, so that the output directory can be moved.</param>
/// <param name="Path">Its active file.</param>
/// <param name="IsExtra">Whether it comes from <see cref="AggregationOptions.Sources"/>.</param>
/// <param name="Hold">The checkpoint by which retention knows what has been read.</param>
internal sealed record EventSource(string Key, string Path, bool IsExtra, ChannelCheckpoint Hold);

/// <summary>The options that an aggregator needs, copied and resolved.</summary>
internal sealed class AggregatorSettings
{
    public AggregatorSettings(JsonEngineOptions options)
    {
        string directory = Path.GetFullPath(options.Output.BasePath);
        OutputPath = Path.Combine(directory, options.Output.Channels.AggregatedStats.Filename);
        WindowSeconds = (long)Math.Round(options.Aggregation.WindowMinutes * 60);
        Percentiles = [.. options.Aggregation.ComputePercentiles];
        Permissions = new Permissions(options.Output.FileMode);
        HistoryDays = options.Aggregation.HistoryDays;

        string events = options.Output.Channels.Events.Filename;
        string eventsPath = Path.Combine(directory, events);
        var own = new EventSource(events, eventsPath, IsExtra: false, new ChannelCheckpoint(eventsPath, AggregationOptions.ConsumerName));
        Sources = [.. options.Aggregation.Sources.Select(Extra).Prepend(own).DistinctBy(source => source.Path)];

        EventSource Extra(string configured)
        {
            // That directory may have an aggregator of its own, whose checkpoint must stay apart from ours.
            string path = Path.GetFullPath(configured, directory);
            uint reader = XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(Path.GetRelativePath(path, OutputPath)));
            return new EventSource(
                configured, path, IsExtra: true, new ChannelCheckpoint(path, $"{AggregationOptions.ConsumerName}-{reader:x8}"));
        }
    }

    public string OutputPath { get; }

    public long WindowSeconds { get; }

    public IReadOnlyList<double> Percentiles { get; }

    public Permissions Permissions { get; }

    public double? HistoryDays { get; }

    public IReadOnlyList<EventSource> Sources { get; }

    /// <summary>The checkpoint and the history. Each window length has its own, so changing it starts afresh.</summary>
    public string StatePath => StateDirectory.PathFor(OutputPath, $"{WindowSeconds}s");

    /// <summary>A window is known by its start, in unix seconds.</summary>
    public long WindowOf(DateTimeOffset time) => time.ToUnixTimeSeconds() / WindowSeconds * WindowSeconds;
}
