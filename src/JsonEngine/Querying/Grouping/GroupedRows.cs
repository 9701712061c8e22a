using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Grouping;

/// <summary>The selected rows of a segment, each with the slot of its group. Some slots may have no row.</summary>
internal sealed class GroupedRows(Selection rows, ReadOnlyMemory<int> slots, int slotCount, Scratch scratch)
{
    private int[]? _sizes;

    public Selection Rows => rows;

    public int SlotCount => slotCount;

    public Scratch Scratch => scratch;

    /// <summary>The slot of each selected row. With one slot only, aggregates can do without it.</summary>
    public ReadOnlySpan<int> Slots =>
        (slots.Length == rows.Count ? slots : slots = scratch.Filled<int>(rows.Count).AsMemory(0, rows.Count)).Span;

    /// <summary>The number of rows in each slot.</summary>
    public ReadOnlySpan<int> Sizes => (_sizes ??= CountRows()).AsSpan(0, slotCount);

    /// <summary>The same groups with fewer rows: those of a mask that is a subset of this one's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GroupedRows Only(ReadOnlyMemory<ulong> mask)
    {
        var kept = new Selection(rows.SegmentRows, mask, scratch);
        if (kept.Count == rows.Count)
        {
            return this;
        }

        var keptSlots = scratch.Take<int>(slotCount == 1 ? 0 : kept.Count);
        if (slotCount > 1)
        {
            Gather.Copy(SlotsByRow(), kept.Rows, keptSlots.Span);
        }

        return new GroupedRows(kept, keptSlots, slotCount, scratch);
    }

    /// <summary>Finds the first row of each group, and lists the groups' slots in that order, which is LINQ's order of groups.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Selection Rows, int[] Slots) FirstRows()
    {
        int groups = slotCount - Sizes.Count(0), found = 0, words = Bits.WordsFor(rows.SegmentRows);
        int[] order = scratch.Rent<int>(groups + 1), positions = scratch.Rent<int>(groups + 1);
        byte[] isNew = scratch.Filled<byte>(slotCount, 1);
        var all = Slots;
        for (int i = 0; found < groups; i++)
        {
            // Written always and kept only when new: whether a row opens a group is too hard to predict.
            int slot = all[i];
            (order[found], positions[found]) = (slot, i);
            found += isNew[slot];
            isNew[slot] = 0;
        }

        ulong[] mask = scratch.Filled<ulong>(words);
        var selected = rows.IsAll ? default : rows.Rows;
        foreach (int position in positions.AsSpan(0, groups))
        {
            Bits.Set(mask, selected.IsEmpty ? position : selected[position]);
        }

        return (new Selection(rows.SegmentRows, mask.AsMemory(0, words), scratch), order);
    }

    private ReadOnlySpan<int> SlotsByRow()
    {
        if (rows.IsAll)
        {
            return Slots;
        }

        int[] byRow = scratch.Rent<int>(rows.SegmentRows);
        Gather.Scatter(Slots, rows.Rows, byRow);
        return byRow;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] CountRows()
    {
        int[] sizes = scratch.Filled<int>(slotCount);
        if (slotCount == 1)
        {
            sizes[0] = rows.Count;
            return sizes;
        }

        foreach (int slot in Slots)
        {
            sizes[slot]++;
        }

        return sizes;
    }
}
