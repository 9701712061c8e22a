using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Aggregates;

/// <summary>
/// How often each small whole number occurs in each slot of a segment: one increment a row, with no branch. The counters cover only as
/// much of the range as is quick to clear and merge, and the long tail beyond it is left to be handled value by value.
/// </summary>
internal sealed class SlotHistograms
{
    private const int SampleSize = 64;

    private readonly int[] _counts;

    // The values below this are counted. A slot's last counter takes all others, and is never read.
    private readonly int _limit;

    private SlotHistograms(int[] counts, int limit) => (_counts, _limit) = (counts, limit);

    /// <summary>How many of the slot's rows have the value 0, how many 1, and so on.</summary>
    public ReadOnlySpan<int> CountsOf(int slot)
    {
        var counts = _counts.AsSpan(slot * (_limit + 1), _limit);
        return counts[..(counts.LastIndexOfAnyExcept(0) + 1)];
    }

    /// <summary>Null unless most values are whole and small beside the number of rows a slot.</summary>
    public static SlotHistograms? TryCount(NumericChunk values, GroupedRows rows) => values switch
    {
        NumericChunk<byte> bytes => TryCount(bytes, rows),
        NumericChunk<ushort> shorts => TryCount(shorts, rows),
        NumericChunk<int> { Min: >= 0 } integers => TryCount(integers, rows),
        _ => null,
    };

    /// <summary>The rows whose values were too large to be counted.</summary>
    public GroupedRows Rest(NumericChunk values, GroupedRows rows)
    {
        var mask = rows.Scratch.Copy(rows.Rows.Mask.Span);
        new ValueRange(_limit, long.MaxValue, 0, 0).Narrow(mask.Span, values, VectorWidths.Best);
        return rows.Only(mask);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SlotHistograms? TryCount<T>(NumericChunk<T> chunk, GroupedRows rows)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        var values = rows.Rows.Pick(chunk);
        int limit = (int)Math.Min(long.CreateTruncating(chunk.Max) + 1, values.Length / rows.SlotCount), beyond = 0;
        for (int i = 0; i < SampleSize; i++)
        {
            beyond += int.CreateTruncating(values[(int)((long)i * values.Length / SampleSize)]) >= limit ? 1 : 0;
        }

        if (beyond > SampleSize / 4)
        {
            return null;
        }

        int[] counts = rows.Scratch.Filled<int>(rows.SlotCount * (limit + 1));
        var slots = rows.Slots[..values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            int excess = int.CreateTruncating(values[i]) - limit;
            counts[(slots[i] * (limit + 1)) + limit + (excess & (excess >> 31))]++;
        }

        return new SlotHistograms(counts, limit);
    }
}
