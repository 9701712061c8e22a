using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Aggregates;

/// <summary>Exact totals. A running sum may wrap around and come back; only a final one beyond 64 bits is an error.</summary>
internal sealed class IntegerTotals(bool countsToo) : Totals<long>(countsToo)
{
    // For the rare group whose sum has wrapped: how many times 2^64 the true sum is greater.
    private readonly Dictionary<int, long> _wraps = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Merge(Accumulator other, ReadOnlySpan<int> targets)
    {
        base.Merge(other, targets);
        var source = (IntegerTotals)other;
        Add(source.Sums, targets);
        foreach (var (slot, wraps) in source._wraps)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_wraps, targets[slot], out _) += wraps;
        }
    }

    public override Chunk Finish(AggregateCall call, int groups) => call.Kind == AggregateKind.Sum && _wraps.Values.Any(wraps => wraps != 0)
        ? throw new QueryException($"{call} does not fit in 64 bits. Multiply the column by 1.0 to sum it as a floating-point number.")
        : base.Finish(call, groups);

    protected override void AddUp(NumericChunk values, GroupedRows rows)
    {
        if (!SlotSums.TryAdd(values, rows, Sums.AsSpan(0, rows.SlotCount)))
        {
            Add(Widening.As<long>(values, rows.Scratch, rows.Rows), rows.Slots);
        }
    }

    protected override double SumOf(int group) =>
        _wraps.Count > 0 && _wraps.TryGetValue(group, out long wraps) ? (double)(((Int128)wraps << 64) + Sums[group]) : Sums[group];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<long> values, ReadOnlySpan<int> groups)
    {
        long[] sums = Sums;
        for (int i = 0; i < groups.Length; i++)
        {
            if (groups[i] >= 0)
            {
                long value = values[i], before = sums[groups[i]], after = sums[groups[i]] = before + value;
                if (((before ^ after) & (value ^ after)) < 0)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(_wraps, groups[i], out _) += Math.Sign(value);
                }
            }
        }
    }
}
