namespace JsonEngine.Indexing;

/// <summary>The state of one channel's index after an update.</summary>
public sealed record IndexResult
{
    internal IndexResult()
    {
    }

    /// <summary>The name of the channel's active file, such as <c>events.jsonl</c>.</summary>
    public string Channel { get; internal init; } = "";

    /// <summary>How many files the channel has, rolled ones included.</summary>
    public int Files { get; internal init; }

    /// <summary>How many of them had lines to index.</summary>
    public int FilesUpdated { get; internal init; }

    /// <summary>How many rolled zstd files were compressed again in small frames, with the same content.</summary>
    public int FilesRepacked { get; internal init; }

    /// <summary>The size of the channel's files on disk.</summary>
    public long DataBytes { get; internal init; }

    /// <summary>The size of their index.</summary>
    public long IndexBytes { get; internal init; }

    /// <summary>The files that cannot be indexed, each with the reason. Queries read those as they are.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
