using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Aggregates;

/// <summary>Sums and, with <paramref name="countsToo"/>, averages.</summary>
internal abstract class Totals<TTotal>(bool countsToo) : Accumulator
    where TTotal : unmanaged, INumber<TTotal>, IMinMaxValue<TTotal>
{
    private readonly Counts? _counts = countsToo ? new() : null;
    private TTotal[] _totals = [];

    protected TTotal[] Sums => _totals;

    public sealed override void Fill(Chunk? values, GroupedRows rows)
    {
        _totals = rows.Scratch.Filled<TTotal>(rows.SlotCount);
        AddUp((NumericChunk)values!, rows);
        _counts?.Fill(values, rows);
    }

    public override void Merge(Accumulator other, ReadOnlySpan<int> targets) => _counts?.Merge(((Totals<TTotal>)other)._counts!, targets);

    public sealed override void Reserve(int groups)
    {
        _counts?.Reserve(groups);
        Pooled.EnsureZeroed(ref _totals, groups);
    }

    public sealed override void Release()
    {
        _counts?.Release();
        Pooled.Return(ref _totals);
    }

    public override Chunk Finish(AggregateCall call, int groups) => call.Kind == AggregateKind.Average
        ? Averages(groups)
        : Copy<TTotal>(_totals.AsSpan(0, groups));

    protected abstract void AddUp(NumericChunk values, GroupedRows rows);

    protected abstract double SumOf(int group);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private NumericChunk<double> Averages(int groups)
    {
        double[] averages = HugePages.Allocate<double>(groups);
        var present = new ulong[Bits.WordsFor(groups)];
        for (int group = 0; group < groups; group++)
        {
            long count = _counts![group];
            averages[group] = count > 0 ? SumOf(group) / count : 0;
            present[group >> 6] |= (count > 0 ? 1UL : 0) << group;
        }

        return NumericChunks.Wrap<double>(averages, Bits.Count(present) == groups ? default : present);
    }
}
