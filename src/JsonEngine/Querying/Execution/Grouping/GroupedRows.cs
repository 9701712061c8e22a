using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Grouping;

/// <summary>The selected rows of a segment, each with a slot. A slot has rows of one group, or none; a group may have several.</summary>
internal sealed class GroupedRows(Selection rows, ReadOnlyMemory<int> slots, int slotCount, Scratch scratch)
{
    private const int FewSlots = 64;

    private int[]? _sizes;
    private int[]? _ownSlots;
    private (Selection, int[])? _firsts;

    public Selection Rows => rows;

    public int SlotCount => slotCount;

    public Scratch Scratch => scratch;

    /// <summary>The slot of each selected row. With one slot only, aggregates can do without it.</summary>
    public ReadOnlySpan<int> Slots =>
        (slots.Length == rows.Count ? slots : slots = scratch.Filled<int>(rows.Count).AsMemory(0, rows.Count)).Span;

    /// <summary>The number of rows in each slot.</summary>
    public ReadOnlySpan<int> Sizes => (_sizes ??= CountRows()).AsSpan(0, slotCount);

    /// <summary>Each row in a slot to itself.</summary>
    public static GroupedRows Singly(Selection rows, Scratch scratch)
    {
        int[] slots = scratch.Rent<int>(rows.Count);
        Gather.Count(slots.AsSpan(0, rows.Count));
        return new GroupedRows(rows, slots.AsMemory(0, rows.Count), rows.Count, scratch) { _ownSlots = slots };
    }

    /// <summary>For a kernel that counts the rows as it goes, which spares <see cref="Sizes"/> its own pass.</summary>
    public Span<int> SizesToFill() => (_sizes ??= scratch.Rent<int>(slotCount)).AsSpan(0, slotCount);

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
    public (Selection Rows, int[] Slots) FirstRows() => _firsts ??= _ownSlots is null ? AtPositions(FirstPositions()) : (rows, _ownSlots);

    /// <summary>The row at each slot's position among the selected ones, unless that is -1, and the slots in the order of those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Selection Rows, int[] Slots) AtPositions(int[] positions)
    {
        int words = Bits.WordsFor(rows.SegmentRows);
        ulong[] mask = scratch.Filled<ulong>(words);
        int[] slotsByRow = scratch.Rent<int>(rows.SegmentRows);
        var selected = rows.IsAll ? default : rows.Rows;
        for (int slot = 0; slot < slotCount; slot++)
        {
            if (positions[slot] is >= 0 and var position)
            {
                int row = selected.IsEmpty ? position : selected[position];
                Bits.Set(mask, row);
                slotsByRow[row] = slot;
            }
        }

        var firsts = new Selection(rows.SegmentRows, mask.AsMemory(0, words), scratch);
        int[] order = scratch.Rent<int>(firsts.Count);
        Gather.Copy(slotsByRow, firsts.Rows, order);
        return (firsts, order);
    }

    // Where each slot first occurs among the selected rows, or -1.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FirstPositions()
    {
        int[] positions = scratch.Filled(slotCount, -1);
        var all = Slots;
        if (slotCount <= FewSlots)
        {
            // A vector search for each, which mostly ends within the first rows.
            for (int slot = 0; slot < slotCount; slot++)
            {
                positions[slot] = _sizes?[slot] == 0 ? -1 : all.IndexOf(slot);
            }

            return positions;
        }

        // Going backwards leaves the first position, with plain stores and no test of whether the slot is new.
        for (int i = all.Length - 1; i >= 0; i--)
        {
            positions[all[i]] = i;
        }

        return positions;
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
        // Few slots each get four counters, used in turn, so that a row need not wait for the store of the row before it.
        int stride = slotCount <= FewSlots ? slotCount : 0;
        int[] sizes = scratch.Filled<int>(slotCount + (3 * stride));
        if (slotCount == 1)
        {
            sizes[0] = rows.Count;
            return sizes;
        }

        var rest = Slots;
        for (; rest.Length >= 4; rest = rest[4..])
        {
            sizes[rest[0]]++;
            sizes[rest[1] + stride]++;
            sizes[rest[2] + (2 * stride)]++;
            sizes[rest[3] + (3 * stride)]++;
        }

        foreach (int slot in rest)
        {
            sizes[slot]++;
        }

        for (int slot = 0; slot < stride; slot++)
        {
            sizes[slot] += sizes[slot + stride] + sizes[slot + (2 * stride)] + sizes[slot + (3 * stride)];
        }

        return sizes;
    }
}
