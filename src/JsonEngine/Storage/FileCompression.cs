namespace JsonEngine;

/// <summary>How a file is compressed.</summary>
public enum FileCompression
{
    /// <summary>Plain text.</summary>
    None,

    /// <summary>gzip, with the extension <c>.gz</c>.</summary>
    Gzip,

    /// <summary>Zstandard, with the extension <c>.zst</c>. It is faster than gzip.</summary>
    Zstd,
}
