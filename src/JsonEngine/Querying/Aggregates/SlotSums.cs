using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;

namespace JsonEngine.Querying.Aggregates;

/// <summary>
/// Sums small whole numbers by slot, and counts the slots' rows in the same addition: the count rides in the high bits.
/// Few slots each get four cells, used in turn, so that a row need not wait for the store of the row before it.
/// </summary>
internal static class SlotSums
{
    private const int SumBits = 40;
    private const long OneRow = 1L << SumBits;
    private const int MostSlotsWithLanes = 512;

    /// <summary>False when the chunk's bounds do not prove that sum and count stay apart.</summary>
    public static bool TryAdd(NumericChunk values, GroupedRows rows, Span<long> sums)
    {
        var adder = new Adder(rows, sums);
        values.Accept(ref adder);
        return adder.HasAdded;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Total<T>(ReadOnlySpan<T> values)
        where T : unmanaged, INumber<T>
    {
        long total = values.Length * OneRow;
        foreach (T value in values)
        {
            total += long.CreateTruncating(value);
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add<T>(ReadOnlySpan<T> values, ReadOnlySpan<int> slots, Span<long> cells, int laneStride)
        where T : unmanaged, INumber<T>
    {
        Span<long> second = cells[laneStride..], third = cells[(2 * laneStride)..], fourth = cells[(3 * laneStride)..];
        for (; slots.Length >= 4 && values.Length >= 4; slots = slots[4..], values = values[4..])
        {
            cells[slots[0]] += OneRow + long.CreateTruncating(values[0]);
            second[slots[1]] += OneRow + long.CreateTruncating(values[1]);
            third[slots[2]] += OneRow + long.CreateTruncating(values[2]);
            fourth[slots[3]] += OneRow + long.CreateTruncating(values[3]);
        }

        for (int i = 0; i < slots.Length; i++)
        {
            cells[slots[i]] += OneRow + long.CreateTruncating(values[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Unpack(ReadOnlySpan<long> cells, int laneStride, Span<long> sums, Span<int> sizes)
    {
        for (int slot = 0; slot < sums.Length; slot++)
        {
            long packed = laneStride == 0
                ? cells[slot]
                : cells[slot] + cells[slot + laneStride] + cells[slot + (2 * laneStride)] + cells[slot + (3 * laneStride)];
            (sums[slot], sizes[slot]) = (packed & (OneRow - 1), (int)(packed >> SumBits));
        }
    }

    private ref struct Adder(GroupedRows rows, Span<long> sums) : INumericVisitor
    {
        private readonly Span<long> _sums = sums;

        public bool HasAdded { get; private set; }

        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T>
        {
            int count = rows.Rows.Count, laneStride = rows.SlotCount <= MostSlotsWithLanes ? rows.SlotCount : 0;
            HasAdded = typeof(T) != typeof(double) && !T.IsNegative(chunk.Min)
                && count < 1 << (63 - SumBits) && long.CreateTruncating(chunk.Max) < OneRow / count;
            if (!HasAdded)
            {
                return;
            }

            long[] cells = rows.Scratch.Filled<long>(rows.SlotCount + (3 * laneStride));
            if (rows.SlotCount == 1)
            {
                cells[0] = Total(rows.Rows.Pick(chunk));
            }
            else
            {
                Add(rows.Rows.Pick(chunk), rows.Slots, cells, laneStride);
            }

            Unpack(cells, laneStride, _sums, rows.SizesToFill());
        }
    }
}
