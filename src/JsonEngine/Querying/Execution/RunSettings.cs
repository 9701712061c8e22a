using JsonEngine.Simd;

namespace JsonEngine.Querying.Execution;

/// <summary>How a query runs. None of it changes the answer.</summary>
internal sealed record RunSettings
{
    public static RunSettings Default { get; } = new();

    public VectorWidth Width { get; init; } = VectorWidths.Best;

    public int MaxThreads { get; init; } = Environment.ProcessorCount;

    public CancellationToken Cancellation { get; init; }
}
