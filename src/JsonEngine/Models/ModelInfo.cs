namespace JsonEngine;

/// <summary>What a <see cref="ModelStore"/> knows about one model.</summary>
public sealed class ModelInfo
{
    /// <summary>The name under which it was saved.</summary>
    public required string Name { get; init; }

    /// <summary>Its size in bytes.</summary>
    public required long Size { get; init; }

    /// <summary>The SHA-256 hash of its bytes, in lower-case hexadecimal.</summary>
    public required string Sha256 { get; init; }

    /// <summary>When it was saved.</summary>
    public required DateTimeOffset SavedAt { get; init; }

    /// <summary>What the caller saved with it.</summary>
    public required IReadOnlyDictionary<string, string> Metadata { get; init; }
}
