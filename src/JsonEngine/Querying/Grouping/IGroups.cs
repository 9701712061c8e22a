using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Grouping;

/// <summary>The groups of a whole query, numbered in order of first appearance.</summary>
internal interface IGroups
{
    int Count { get; }

    /// <summary>Sorts one segment's rows into slots. It runs on any thread.</summary>
    GroupedRows Split(Chunk[] keys, Selection rows, Scratch scratch);

    /// <summary>
    /// Does on any thread what it can towards finding each slot's group, or -1 for an empty slot. The function does the
    /// rest, and is called for one segment at a time, in order.
    /// </summary>
    Func<ReadOnlyMemory<int>> PrepareToLocate(Chunk[] keys, GroupedRows rows);

    /// <summary>The key of each group, a column a key.</summary>
    Segment Keys();
}
