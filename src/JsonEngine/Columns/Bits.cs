using System.Numerics;
using System.Runtime.CompilerServices;

namespace JsonEngine.Columns;

/// <summary>Bitmaps with one bit a row, the first row lowest, as Arrow has them. Bits past the last row are zero.</summary>
internal static class Bits
{
    public static int WordsFor(int rows) => (rows + 63) >> 6;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Get(ReadOnlySpan<ulong> bits, int row) => (bits[row >> 6] >> row & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(Span<ulong> bits, int row) => bits[row >> 6] |= 1UL << row;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear(Span<ulong> bits, int row) => bits[row >> 6] &= ~(1UL << row);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Count(ReadOnlySpan<ulong> bits)
    {
        int count = 0;
        foreach (ulong word in bits)
        {
            count += BitOperations.PopCount(word);
        }

        return count;
    }

    public static ulong[] All(int count)
    {
        var bits = new ulong[WordsFor(count)];
        SetAll(bits, count);
        return bits;
    }

    public static void SetAll(Span<ulong> bits, int rows)
    {
        bits.Fill(ulong.MaxValue);
        ClearTail(bits, rows);
    }

    public static void ClearTail(Span<ulong> bits, int rows)
    {
        if ((rows & 63) != 0)
        {
            bits[rows >> 6] &= (1UL << rows) - 1;
        }
    }
}
