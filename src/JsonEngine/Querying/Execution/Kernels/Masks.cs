using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;

namespace JsonEngine.Querying.Kernels;

/// <summary>Operations on the bitmap of rows that are still in play.</summary>
internal static class Masks
{
    public static bool IsEmpty(ReadOnlySpan<ulong> mask) => !mask.ContainsAnyExcept(0UL);

    /// <summary>Whether a mask has every row of another. An empty one stands for all rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Covers(ReadOnlySpan<ulong> mask, ReadOnlySpan<ulong> other)
    {
        ulong beyond = 0;
        for (int word = 0; word < mask.Length; word++)
        {
            beyond |= (other.IsEmpty ? ulong.MaxValue : other[word]) & ~mask[word];
        }

        return beyond == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void KeepPresent(Span<ulong> mask, Chunk chunk)
    {
        var present = chunk.Validity.Span;
        for (int word = 0; word < present.Length; word++)
        {
            mask[word] &= present[word];
        }
    }

    public static void KeepMissing(Span<ulong> mask, Chunk chunk)
    {
        if (chunk.HasNulls)
        {
            Remove(mask, chunk.Validity.Span);
        }
        else
        {
            mask.Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<ulong> mask, ReadOnlySpan<ulong> rows)
    {
        for (int word = 0; word < mask.Length; word++)
        {
            mask[word] |= rows[word];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Remove(Span<ulong> mask, ReadOnlySpan<ulong> rows)
    {
        for (int word = 0; word < mask.Length; word++)
        {
            mask[word] &= ~rows[word];
        }
    }

    /// <summary>Keeps the rows that pass a test made one row at a time. Only rows still in play are tested.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Keep(Span<ulong> mask, Func<int, bool> test)
    {
        for (int word = 0; word < mask.Length; word++)
        {
            for (ulong bits = mask[word]; bits != 0; bits &= bits - 1)
            {
                int bit = BitOperations.TrailingZeroCount(bits);
                mask[word] ^= (test((word << 6) + bit) ? 0UL : 1UL) << bit;
            }
        }
    }

    /// <summary>Lists the set rows in order. The destination needs eight places to spare.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ListRows(ReadOnlySpan<ulong> mask, Span<int> rows)
    {
        int count = 0;
        for (int word = 0; word < mask.Length; word++)
        {
            // Eight at a time whether or not there are eight: a loop that ends at a different count each word mispredicts.
            ulong bits = mask[word];
            int end = count + BitOperations.PopCount(bits), first = word << 6;
            for (; count < end; count += 8)
            {
                var next = rows.Slice(count, 8);
                next[0] = Pop(ref bits, first);
                next[1] = Pop(ref bits, first);
                next[2] = Pop(ref bits, first);
                next[3] = Pop(ref bits, first);
                next[4] = Pop(ref bits, first);
                next[5] = Pop(ref bits, first);
                next[6] = Pop(ref bits, first);
                next[7] = Pop(ref bits, first);
            }

            count = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Pop(ref ulong bits, int first)
    {
        int row = first + BitOperations.TrailingZeroCount(bits);
        bits &= bits - 1;
        return row;
    }
}
