using JsonEngine.Columns;
using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>The outcome of one block.</summary>
/// <param name="Plan">The plan that its segments follow.</param>
/// <param name="Segments">Its rows. None is empty.</param>
/// <param name="Findings">What there is to report.</param>
/// <param name="LineCount">What the next block must add to its line numbers.</param>
/// <param name="End">The offset in the file up to which it reaches.</param>
internal sealed record ParsedBlock(ReadPlan Plan, IReadOnlyList<Segment> Segments, Findings Findings, long LineCount, long End)
{
    /// <summary>Whether it stays as it is when more is appended to the file.</summary>
    public bool IsSettled { get; init; }

    public int RowCount { get; } = Segments.Sum(segment => segment.RowCount);
}
