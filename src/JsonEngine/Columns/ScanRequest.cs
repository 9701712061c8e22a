namespace JsonEngine.Columns;

/// <summary>What one pass over a source needs.</summary>
/// <param name="Columns">The columns to read, by index. A list comes with all columns of its elements.</param>
/// <param name="MaxThreads">How many segments may be worked on at once.</param>
/// <param name="Cancellation">Checked between segments.</param>
internal sealed record ScanRequest(IReadOnlySet<int> Columns, int MaxThreads, CancellationToken Cancellation)
{
    public ScanHints Hints { get; init; } = ScanHints.None;
}
