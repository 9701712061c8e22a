using System.Numerics;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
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
        Growth.Ensure(ref _totals, groups);
    }

    public override Chunk Finish(AggregateCall call, int groups) => call.Kind == AggregateKind.Average
        ? Averages(groups)
        : NumericChunks.Wrap<TTotal>(_totals.AsMemory(0, groups), default);

    protected abstract void AddUp(NumericChunk values, GroupedRows rows);

    protected abstract double SumOf(int group);

    private NumericChunk<double> Averages(int groups)
    {
        var averages = new double[groups];
        var present = new ulong[Bits.WordsFor(groups)];
        for (int group = 0; group < groups; group++)
        {
            if (_counts![group] > 0)
            {
                averages[group] = SumOf(group) / _counts[group];
                Bits.Set(present, group);
            }
        }

        return NumericChunks.Wrap<double>(averages, Bits.Count(present) == groups ? default : present);
    }
}
