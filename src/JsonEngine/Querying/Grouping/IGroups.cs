using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Grouping;

/// <summary>The groups of a whole query, numbered in order of first appearance.</summary>
internal interface IGroups
{
    int Count { get; }

    /// <summary>Sorts one segment's rows into slots. It runs on any thread.</summary>
    SegmentGroups Split(Chunk[] keys, Selection rows, Scratch scratch);

    /// <summary>The key of each group, a column a key.</summary>
    Segment Keys();
}

/// <summary>
/// A segment's rows by slot, and the way to each slot's group, or -1. That is called for one segment at a time, in order.
/// </summary>
internal sealed record SegmentGroups(GroupedRows Rows, Func<ReadOnlyMemory<int>> Locate);
