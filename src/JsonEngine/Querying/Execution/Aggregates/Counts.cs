using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Aggregates;

/// <summary>How many values each group has. Other accumulators keep one to tell an empty group from a zero.</summary>
internal sealed class Counts : Accumulator
{
    private long[] _counts = [];

    public long this[int group] => _counts[group];

    public override void Fill(Chunk? values, GroupedRows rows)
    {
        _counts = rows.Scratch.Rent<long>(rows.SlotCount);
        WideCopy.Copy<int, long>(rows.Sizes, _counts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Merge(Accumulator other, ReadOnlySpan<int> targets)
    {
        long[] counts = ((Counts)other)._counts, totals = _counts;
        for (int slot = 0; slot < targets.Length; slot++)
        {
            if (targets[slot] >= 0)
            {
                totals[targets[slot]] += counts[slot];
            }
        }
    }

    public override void Reserve(int groups) => Pooled.EnsureZeroed(ref _counts, groups);

    public override void Release() => Pooled.Return(ref _counts);

    public override Chunk Finish(AggregateCall call, int groups) => Copy<long>(_counts.AsSpan(0, groups));
}
