using JsonEngine.Storage;
using Microsoft.Extensions.Logging;

namespace JsonEngine.Collection;

/// <summary>What all channels of a collector share. The settings are copies, so later changes to the options have no effect.</summary>
internal sealed class CollectorContext(JsonEngineOptions options)
{
    private volatile bool _isStopping;

    public bool IsHosted { get; } = options.IsHosted;

    /// <summary>Once the application is stopping, nobody waits for a disk that fails.</summary>
    public bool IsStopping { get => _isStopping; set => _isStopping = value; }

    public string Directory { get; } = Path.GetFullPath(options.Output.BasePath);

    public long MaxBufferBytes { get; } = options.Output.MaxBufferBytes;

    public bool DropsWhenFull { get; } = options.Output.WhenFull == BufferFullMode.Drop;

    public UnixFileMode? FileMode { get; } = options.Output.FileMode;

    public bool Indexes { get; } = options.Output.Index;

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
