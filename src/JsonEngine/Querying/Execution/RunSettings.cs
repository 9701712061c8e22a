using JsonEngine.Columns;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Execution;

/// <summary>How a query runs. None of it changes the answer.</summary>
internal sealed record RunSettings
{
    // Waking another thread takes about as long as working on this many rows.
    private const int RowsWorthAThread = 8192;

    public static RunSettings Default { get; } = new();

    public VectorWidth Width { get; init; } = VectorWidths.Best;

    public int MaxThreads { get; init; } = Environment.ProcessorCount;

    public CancellationToken Cancellation { get; init; }

    /// <summary>Set while a plan runs on this machine.</summary>
    public RunMemory? Memory { get; init; }

    /// <summary>Does <paramref name="count"/> tasks in any order, on as many threads as their <paramref name="rows"/> are worth.</summary>
    public void Share(int count, long rows, Action<int> task) =>
        OrderedParallel.For(count, task, (int)Math.Clamp(rows / RowsWorthAThread, 1, MaxThreads), Cancellation);
}
