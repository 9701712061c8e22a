using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Grouping;

/// <summary>The groups of a whole query, numbered in order of first appearance. Disposing leaves their count.</summary>
internal interface IGroups : IDisposable
{
    int Count { get; }

    /// <summary>Sorts one segment's rows into slots. It runs on any thread.</summary>
    GroupedRows Split(Chunk[] keys, Selection rows, Scratch scratch);

    /// <summary>Does on any thread what it can towards finding each slot's group.</summary>
    SlotGroups Prepare(Chunk[] keys, GroupedRows rows);

    /// <summary>Does the rest for the next few segments, in order, adding the groups that are new.</summary>
    void Locate(List<SlotGroups> wave);

    /// <summary>The key of each group, a column a key.</summary>
    Segment Keys();
}

/// <summary>Where the slots of one segment belong.</summary>
internal class SlotGroups
{
    /// <summary>The group of each slot once it is located, or -1 for an empty slot.</summary>
    public ReadOnlyMemory<int> Targets { get; set; }
}
