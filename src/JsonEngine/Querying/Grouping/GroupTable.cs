using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Grouping;

/// <summary>Finds the groups of any keys as the segments come in.</summary>
internal sealed class GroupTable(IReadOnlyList<Expr> exprs, KeyDictionary[] keys, VectorWidth width) : IGroups
{
    // Keys are joined two at a time: the id of all keys so far with the id of the next.
    private readonly Int64Interner[] _joins = [.. keys.Skip(1).Select(_ => new Int64Interner())];
    private readonly int[][] _keyIdsByGroup = [.. keys.Select(_ => Array.Empty<int>())];
    private int[] _groupPlusOneById = [];

    /// <summary>Without keys there is always one group, even of no rows.</summary>
    public int Count { get; private set; } = keys.Length == 0 ? 1 : 0;

    public GroupedRows Split(Chunk[] chunks, Selection rows, Scratch scratch) => SlotAssignment.Assign(exprs, chunks, rows, scratch, width);

    public Func<ReadOnlyMemory<int>> PrepareToLocate(Chunk[] chunks, GroupedRows rows)
    {
        if (keys.Length == 0)
        {
            return () => new int[1];
        }

        var (firstRows, slots) = rows.FirstRows();
        return () =>
        {
            int[] targets = rows.Scratch.Filled(rows.SlotCount, -1);
            Gather.Scatter(Locate(chunks, firstRows, rows.Scratch), slots.AsSpan(0, firstRows.Count), targets);
            return targets.AsMemory(0, rows.SlotCount);
        };
    }

    public Segment Keys() => new(Count, [.. keys.Select((key, index) => key.Decode(_keyIdsByGroup[index].AsSpan(0, Count)))]);

    // The group of each given row, adding those that are new. No two of the rows have the same keys.
    private ReadOnlySpan<int> Locate(Chunk[] chunks, Selection rows, Scratch scratch)
    {
        var groups = scratch.Take<int>(rows.Count);
        var keyIds = new Memory<int>[keys.Length];
        for (int key = 0; key < keys.Length; key++)
        {
            keyIds[key] = keys[key].Identify(chunks[key], rows, scratch);
            if (key == 0)
            {
                keyIds[0].CopyTo(groups);
            }
            else
            {
                _joins[key - 1].Intern(groups.Span, keyIds[key].Span, groups.Span, scratch);
            }
        }

        NumberGroups(groups.Span);
        for (int key = 0; key < keys.Length; key++)
        {
            Growth.Ensure(ref _keyIdsByGroup[key], Count);
            Gather.Scatter(keyIds[key].Span, groups.Span, _keyIdsByGroup[key]);
        }

        return groups.Span;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NumberGroups(Span<int> ids)
    {
        Growth.Ensure(ref _groupPlusOneById, _joins is [.., var last] ? last.Count : keys[0].IdLimit);
        int[] known = _groupPlusOneById;
        int count = Count;
        foreach (ref int id in ids)
        {
            int group = known[id];
            count += group == 0 ? 1 : 0;
            id = (known[id] = group == 0 ? count : group) - 1;
        }

        Count = count;
    }
}
