using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Ordering;

/// <summary>Finds the rows of a segment that can be among the first of their slot, going by the first word of their keys.</summary>
internal static class SlotLeaders
{
    /// <summary>Sets those rows in an empty mask, and returns the slot of each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Mark(GroupedRows rows, KeyWords[] keys, FirstOfGroupsNode plan, Span<ulong> mask)
    {
        int count = plan.Count;
        var scratch = rows.Scratch;
        if (keys.Length == 0 && count == 1 && !plan.PrefersLater)
        {
            var (firsts, firstSlots) = rows.FirstRows();
            firsts.Mask.Span.CopyTo(mask);
            return firstSlots[..firsts.Count];
        }

        var slots = rows.Slots;
        if ((long)rows.SlotCount * count > Math.Max(slots.Length, 1024) * 2L)
        {
            rows.Rows.Mask.Span.CopyTo(mask);
            return slots.ToArray();
        }

        // MinBy sorts by whether a value is missing and then by the value, which one word can say too.
        bool isLeastFirst = count == 1 && keys is [_, { IsOneWord: true }]
            && plan.SortKeys is [{ Value: IsNull test, Descending: false }, { Descending: false } least] && test.Operand == least.Value;

        // With no key, the order is that of the rows.
        var words = scratch.Take<ulong>(slots.Length).Span;
        if (keys.Length == 0)
        {
            words.Clear();
        }
        else if (isLeastFirst)
        {
            keys[1].First(0, rows.Rows, words, scratch);
            WrapMissing(words);
        }
        else
        {
            keys[0].First(0, rows.Rows, words, scratch);
        }

        if (count == 1 && (keys is [] or [{ IsOneWord: true }] || isLeastFirst))
        {
            return MarkBest(words, rows, plan.PrefersLater, mask);
        }

        ulong[] heaps = LeastOfEach(words, rows, count);
        int[] ties = scratch.Filled<int>(rows.SlotCount), kept = scratch.Rent<int>(slots.Length);
        var selected = rows.Rows.IsAll ? default : rows.Rows.Rows;
        int keptCount = 0;
        for (int i = 0; i < slots.Length; i++)
        {
            // Of the rows that tie with the bar the first are enough, unless further words may tell them apart.
            int slot = slots[i];
            ulong word = words[i], bar = heaps[slot * count];
            if (word <= bar && (word < bar || ties[slot]++ < count || plan.PrefersLater || keys.Length > 1
                || (keys.Length == 1 && keys[0].Continues(word, 0))))
            {
                Bits.Set(mask, selected.IsEmpty ? i : selected[i]);
                kept[keptCount++] = slot;
            }
        }

        return kept[..keptCount];
    }

    // The word of a missing value is zero, and so becomes the greatest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WrapMissing(Span<ulong> words)
    {
        var vectors = MemoryMarshal.Cast<ulong, Vector<ulong>>(words);
        foreach (ref var vector in vectors)
        {
            vector -= Vector<ulong>.One;
        }

        foreach (ref ulong word in words[(vectors.Length * Vector<ulong>.Count)..])
        {
            word--;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] MarkBest(ReadOnlySpan<ulong> words, GroupedRows rows, bool prefersLater, Span<ulong> mask)
    {
        var slots = rows.Slots;
        ulong[] least = rows.Scratch.Filled(rows.SlotCount, ulong.MaxValue);
        int[] best = rows.Scratch.Filled(rows.SlotCount, -1);
        bool isBestRare = rows.SlotCount * 64L < words.Length && !prefersLater;
        for (int i = 0; isBestRare && i < words.Length; i++)
        {
            int slot = slots[i];
            if (words[i] <= least[slot] && (words[i] < least[slot] || best[slot] < 0))
            {
                (least[slot], best[slot]) = (words[i], i);
            }
        }

        // With few rows a slot, whether a row is the best so far cannot be predicted, so nothing branches on it.
        int step = prefersLater ? 1 : -1;
        for (int i = prefersLater ? 0 : words.Length - 1; !isBestRare && (uint)i < (uint)words.Length; i += step)
        {
            int slot = slots[i];
            long wins = -(words[i] <= least[slot] ? 1L : 0);
            least[slot] ^= (least[slot] ^ words[i]) & (ulong)wins;
            best[slot] ^= (best[slot] ^ i) & (int)wins;
        }

        var (winners, winnerSlots) = rows.AtPositions(best);
        winners.Mask.Span.CopyTo(mask);
        return winnerSlots[..winners.Count];
    }

    // A heap for each slot, with the greatest of its least words on top.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong[] LeastOfEach(ReadOnlySpan<ulong> words, GroupedRows rows, int count)
    {
        var slots = rows.Slots;
        ulong[] heaps = rows.Scratch.Filled(rows.SlotCount * count, ulong.MaxValue);
        for (int i = 0; i < words.Length; i++)
        {
            ulong word = words[i];
            if (word >= heaps[slots[i] * count])
            {
                continue;
            }

            var heap = heaps.AsSpan(slots[i] * count, count);
            int place = 0;
            for (int child = 1; child < heap.Length; child = (2 * place) + 1)
            {
                child += child + 1 < heap.Length && heap[child + 1] > heap[child] ? 1 : 0;
                if (heap[child] <= word)
                {
                    break;
                }

                (heap[place], place) = (heap[child], child);
            }

            heap[place] = word;
        }

        return heaps;
    }
}
