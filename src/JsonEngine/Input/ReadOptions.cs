namespace JsonEngine;

/// <summary>How JSON input is read.</summary>
public sealed record ReadOptions
{
    /// <summary>The settings used when none are given.</summary>
    public static ReadOptions Default { get; } = new();

    /// <summary>Whether a bad line is skipped and reported, instead of throwing <see cref="BadLineException"/>.</summary>
    public bool SkipBadLines { get; init; }

    /// <summary>
    /// A .NET date format for times that are not ISO 8601, such as <c>dd/MM/yyyy HH:mm:ss</c>. It is read in the invariant
    /// culture, and as UTC unless it has a zone. Times that do not match it are read as usual.
    /// </summary>
    public string? TimeFormat { get; init; }

    /// <summary>Whether text before a line's object is ignored, such as the time and stream that a container runtime puts there.</summary>
    public bool SkipPrefix { get; init; }

    /// <summary>The longest line, or record of a JSON array, in bytes of UTF-8. 64 MiB by default, 1 GiB at most.</summary>
    public int MaxLineBytes { get; init => field = InRange(value, 1 << 30, nameof(MaxLineBytes)); } = 64 << 20;

    /// <summary>How deep objects and arrays may nest, the record itself being the first level. 64 by default, 512 at most.</summary>
    public int MaxDepth { get; init => field = InRange(value, 512, nameof(MaxDepth)); } = 64;

    /// <summary>
    /// The most columns that may be inferred when there is no schema. 10,000 by default. To stay within it, the objects with the
    /// most keys are read as one column of JSON each.
    /// </summary>
    public int MaxColumns { get; init => field = InRange(value, int.MaxValue, nameof(MaxColumns)); } = 10_000;

    /// <summary>The most threads that read at once. One a processor by default.</summary>
    public int MaxThreads { get; init => field = InRange(value, int.MaxValue, nameof(MaxThreads)); } = Environment.ProcessorCount;

    /// <summary>Told after every few megabytes how far reading has come.</summary>
    public IProgress<ReadProgress>? Progress { get; init; }

    /// <summary>Called with each of the report's <see cref="ReadReport.Messages"/> once reading has ended.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Stops reading with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Fixes the size of a unit of parallel work, so that tests can put an edge anywhere.</summary>
    internal int? BlockBytes { get; init; }

    /// <summary>The largest unit of parallel work: about 50,000 lines of a typical log, which makes a good segment.</summary>
    internal int MaxBlockBytes { get; init; } = 8 << 20;

    internal Simd.VectorWidth VectorWidth { get; init; } = Simd.VectorWidths.Best;

    /// <summary>What each row keeps of the input, in a chunk after those of the schema.</summary>
    internal Input.KeptText KeptText { get; init; }

    /// <summary>The folded names of the only keys of a record that are inferred; null for all.</summary>
    internal IReadOnlySet<string>? OnlyKeys { get; init; }

    private static int InRange(int value, int max, string name)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value, name);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, max, name);
        return value;
    }
}
