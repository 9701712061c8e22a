namespace JsonEngine;

/// <summary>When an active file is renamed and a new one begun. By default it never is.</summary>
public sealed class RollingOptions
{
    /// <summary>The size that a file may not pass, unless a single line is larger. Key <c>max_bytes</c>.</summary>
    public long? MaxBytes { get; set; }

    /// <summary>Whether the first write of each UTC day begins a new file. Key <c>daily</c>.</summary>
    public bool Daily { get; set; }

    /// <summary>How rolled files are compressed, in the background. Key <c>compression</c>.</summary>
    public FileCompression Compression { get; set; }

    internal bool IsEnabled => MaxBytes is not null || Daily;

    internal RollingOptions Copy() => (RollingOptions)MemberwiseClone();
}
