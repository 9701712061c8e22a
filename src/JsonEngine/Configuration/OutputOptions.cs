namespace JsonEngine;

/// <summary>The settings under <c>output</c>.</summary>
public sealed class OutputOptions
{
    /// <summary>The output directory. A relative path starts from the current directory.</summary>
    public string BasePath { get; set; } = "data";

    /// <summary>The file of each kind of event.</summary>
    public OutputChannels Channels { get; } = new();

    /// <summary>
    /// How many bytes each channel may hold in memory: half being filled, half being written. Each may run over by one event.
    /// </summary>
    public long MaxBufferBytes { get; set; } = 32 << 20;

    /// <summary>What becomes of an event for which the buffer has no room.</summary>
    public BufferFullMode WhenFull { get; set; }

    /// <summary>
    /// Whether the collector opens even when its directory cannot be written. It then behaves as on a full disk until it can be.
    /// </summary>
    public bool StartDegraded { get; set; }

    /// <summary>The permissions of new files, in place of the umask's. Its key holds them in octal. Windows ignores it.</summary>
    public UnixFileMode? FileMode { get; set; }

    /// <summary>Whether the collector keeps the directory's index current, in the background.</summary>
    public bool Index { get; set; } = true;

    /// <summary>When the collector's files are rolled.</summary>
    public RollingOptions Rolling { get; } = new();

    /// <summary>When rolled files are deleted.</summary>
    public RetentionOptions Retention { get; } = new();
}

/// <summary>What becomes of an event for which the buffer has no room.</summary>
public enum BufferFullMode
{
    /// <summary>The caller waits for room.</summary>
    Wait,

    /// <summary>The event is dropped, counted and logged.</summary>
    Drop,
}
