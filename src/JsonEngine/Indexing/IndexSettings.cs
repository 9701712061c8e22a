using JsonEngine.Loading;

namespace JsonEngine.Indexing;

/// <summary>How an index is brought up to date.</summary>
internal sealed record IndexSettings
{
    /// <summary>Whether to leave alone what a scan parses in a moment anyway: small files, and a little growth.</summary>
    public bool IsLazy { get; init; }

    /// <summary>Whether to read all that is there, to find and mend damage.</summary>
    public bool Verifies { get; init; } = true;

    /// <summary>Whether to compress again, in small frames, the large rolled zstd files that are in one piece.</summary>
    public bool Repacks { get; init; } = true;

    public int MaxThreads { get; init; } = Environment.ProcessorCount;

    /// <summary>Only a scan with the same size of block uses the index. Tests make it small.</summary>
    public int BlockBytes { get; init; } = FileSource.BlockBytes;

    public CancellationToken Cancellation { get; init; }

    public ReadOptions Reading =>
        new() { SkipBadLines = true, BlockBytes = BlockBytes, MaxThreads = MaxThreads, Cancellation = Cancellation };
}
