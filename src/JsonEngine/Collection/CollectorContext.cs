using JsonEngine.Storage;
using Microsoft.Extensions.Logging;

namespace JsonEngine.Collection;

/// <summary>What all channels of a collector share. The settings are copies, so later changes to the options have no effect.</summary>
internal sealed class CollectorContext(JsonEngineOptions options)
{
    public string Directory { get; } = Path.GetFullPath(options.Output.BasePath);

    public long MaxBufferBytes { get; } = options.Output.MaxBufferBytes;

    public bool DropsWhenFull { get; } = options.Output.WhenFull == BufferFullMode.Drop;

    public RollingOptions Rolling { get; } = options.Output.Rolling.Copy();

    public RetentionOptions Retention { get; } = options.Output.Retention.Copy();

    public TimeProvider Time { get; } = options.TimeProvider;

    public ILogger Logger { get; } = new SafeLogger(options.LoggerFactory.CreateLogger("JsonEngine.DataCollector"));

    public Disk Disk { get; } = options.Disk;

    /// <summary>The timer must not keep alive the context of whichever request happened to collect first.</summary>
    public ITimer Every(TimeSpan interval, Action tick)
    {
        using (ExecutionContext.SuppressFlow())
        {
            return Time.CreateTimer(_ => tick(), state: null, interval, interval);
        }
    }
}
