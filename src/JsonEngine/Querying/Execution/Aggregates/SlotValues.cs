using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Aggregates;

/// <summary>For aggregates to which a repeated value means nothing.</summary>
internal static class SlotValues
{
    private const int MostCells = 1 << 20;

    /// <summary>Leaves out the rows whose slot has had their value before, where codes or small integers make that cheap.</summary>
    public static GroupedRows WithoutRepeats(Chunk values, GroupedRows rows)
    {
        var codes = values is TextChunk { Embedded.IsEmpty: true } texts ? texts.Codes : values as NumericChunk;
        if (codes is null || WholeRange.Of(codes) is not { Span: < MostCells } range
            || (long)(range.Span + 1) * rows.SlotCount > Math.Min(MostCells, rows.Rows.Count * 64L))
        {
            return values is NumericChunk<long> wide ? WithoutRuns(wide, rows) : rows;
        }

        var marker = new Marker(rows, range, rows.Scratch.Copy(rows.Rows.Mask.Span));
        codes.Accept(ref marker);
        return rows.Only(marker.Mask);
    }

    // Times span too much for a table, but come in order.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static GroupedRows WithoutRuns(NumericChunk<long> chunk, GroupedRows rows)
    {
        var mask = rows.Scratch.Copy(rows.Rows.Mask.Span);
        var values = rows.Rows.Pick(chunk);
        var slots = rows.Slots;
        long[] latest = rows.Scratch.Filled(rows.SlotCount, long.MinValue);
        int next = 0;
        foreach (ref ulong word in mask.Span)
        {
            ulong repeats = 0;
            for (ulong bits = word; bits != 0; bits &= bits - 1, next++)
            {
                long value = values[next];
                repeats |= (value == latest[slots[next]] & value != long.MinValue ? 1UL : 0) << BitOperations.TrailingZeroCount(bits);
                latest[slots[next]] = value;
            }

            word ^= repeats;
        }

        return rows.Only(mask);
    }

    private readonly struct Marker(GroupedRows rows, WholeRange range, Memory<ulong> mask) : INumericVisitor
    {
        public Memory<ulong> Mask => mask;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T>
        {
            int radix = (int)range.Span + 1, next = 0;
            long least = range.Min;
            byte[] seen = rows.Scratch.Filled<byte>(radix * rows.SlotCount);
            var values = rows.Rows.Pick(chunk);
            var slots = rows.Slots;
            foreach (ref ulong word in mask.Span)
            {
                ulong repeats = 0;
                for (ulong bits = word; bits != 0; bits &= bits - 1, next++)
                {
                    ref byte cell = ref seen[(slots[next] * radix) + (int)(long.CreateTruncating(values[next]) - least)];
                    repeats |= (ulong)cell << BitOperations.TrailingZeroCount(bits);
                    cell = 1;
                }

                word ^= repeats;
            }
        }
    }
}
