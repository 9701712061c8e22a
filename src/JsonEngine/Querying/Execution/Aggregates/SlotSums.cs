using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Aggregates;

/// <summary>
/// Sums whole numbers by slot in their stored type. Where they are small, the same addition counts the slots' rows: the count rides in
/// the high bits. Few slots each get four cells, used in turn, so that a row need not wait for the store of the row before it.
/// </summary>
internal static class SlotSums
{
    private const int SumBits = 40;
    private const long OneRow = 1L << SumBits;
    private const int MostSlotsWithLanes = 512;

    /// <summary>False when the chunk's bounds do not prove that every sum on the way is exact, even as a double.</summary>
    public static bool TryAdd(NumericChunk values, GroupedRows rows, Span<long> sums)
    {
        int count = rows.Rows.Count;
        if (WholeRange.Of(values) is not { } range || !range.IsWithin((1L << 53) / count))
        {
            return false;
        }

        bool countsToo = range.Min >= 0 && count < 1 << (63 - SumBits) && range.Max < OneRow / count;
        var adder = new Adder(rows, sums, countsToo ? OneRow : 0);
        values.Accept(ref adder);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Total<T>(ReadOnlySpan<T> values)
        where T : unmanaged, INumber<T>
    {
        var totals = Vector<long>.Zero;
        var vectors = MemoryMarshal.Cast<T, Vector<T>>(values);
        foreach (var vector in vectors)
        {
            totals += typeof(T) == typeof(byte) ? Pairs(Pairs(Pairs(vector.As<T, byte>())))
                : typeof(T) == typeof(ushort) ? Pairs(Pairs(vector.As<T, ushort>()))
                : typeof(T) == typeof(int) ? Pairs(vector.As<T, int>())
                : vector.As<T, long>();
        }

        long total = Vector.Sum(totals);
        foreach (T value in values[(vectors.Length * Vector<T>.Count)..])
        {
            total += long.CreateTruncating(value);
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ushort> Pairs(Vector<byte> values) => Vector.WidenLower(values) + Vector.WidenUpper(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Pairs(Vector<ushort> values) => (Vector.WidenLower(values) + Vector.WidenUpper(values)).As<uint, int>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> Pairs(Vector<int> values) => Vector.WidenLower(values) + Vector.WidenUpper(values);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add<T>(ReadOnlySpan<T> values, ReadOnlySpan<int> slots, Span<long> cells, int laneStride, long oneRow)
        where T : unmanaged, INumber<T>
    {
        Span<long> second = cells[laneStride..], third = cells[(2 * laneStride)..], fourth = cells[(3 * laneStride)..];
        for (; slots.Length >= 4 && values.Length >= 4; slots = slots[4..], values = values[4..])
        {
            cells[slots[0]] += oneRow + long.CreateTruncating(values[0]);
            second[slots[1]] += oneRow + long.CreateTruncating(values[1]);
            third[slots[2]] += oneRow + long.CreateTruncating(values[2]);
            fourth[slots[3]] += oneRow + long.CreateTruncating(values[3]);
        }

        for (int i = 0; i < slots.Length; i++)
        {
            cells[slots[i]] += oneRow + long.CreateTruncating(values[i]);
        }
    }

    // With no sizes to fill, the cells hold sums alone.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Unpack(ReadOnlySpan<long> cells, int laneStride, Span<long> sums, Span<int> sizes)
    {
        for (int slot = 0; slot < sums.Length; slot++)
        {
            long packed = sums[slot] = laneStride == 0
                ? cells[slot]
                : cells[slot] + cells[slot + laneStride] + cells[slot + (2 * laneStride)] + cells[slot + (3 * laneStride)];
            if (!sizes.IsEmpty)
            {
                (sums[slot], sizes[slot]) = (packed & (OneRow - 1), (int)(packed >> SumBits));
            }
        }
    }

    private readonly ref struct Adder(GroupedRows rows, Span<long> sums, long oneRow) : INumericVisitor
    {
        private readonly Span<long> _sums = sums;

        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T>
        {
            if (rows.SlotCount == 1)
            {
                _sums[0] = Total(rows.Rows.Pick(chunk));
                return;
            }

            int laneStride = rows.SlotCount <= MostSlotsWithLanes ? rows.SlotCount : 0;
            long[] cells = rows.Scratch.Filled<long>(rows.SlotCount + (3 * laneStride));
            Add(rows.Rows.Pick(chunk), rows.Slots, cells, laneStride, oneRow);
            Unpack(cells, laneStride, _sums, oneRow == 0 ? [] : rows.SizesToFill());
        }
    }
}
