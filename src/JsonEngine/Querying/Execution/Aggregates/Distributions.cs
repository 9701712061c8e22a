using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Aggregates;

/// <summary>
/// Percentiles. A segment counts its small whole values and lines the others up by group; merging hands both to the group's distribution.
/// </summary>
internal sealed class Distributions<T>(Func<T> create) : Accumulator
    where T : class, IDistribution<T>
{
    private T?[] _groups = [];
    private SlotHistograms? _counted;
    private double[]? _lined;
    private int[] _ends = [];

    public T? Find(int group) => _groups[group];

    public T Of(int group) => _groups[group] ??= create();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Fill(Chunk? values, GroupedRows rows)
    {
        _counted = SlotHistograms.TryCount((NumericChunk)values!, rows);
        rows = _counted?.Rest((NumericChunk)values!, rows) ?? rows;
        var numbers = Widening.As<double>((NumericChunk)values!, rows.Scratch, rows.Rows);
        double[] lined = _lined = rows.Scratch.Rent<double>(numbers.Length);
        int[] next = _ends = rows.Scratch.Rent<int>(rows.SlotCount);
        var sizes = rows.Sizes;
        for (int slot = 0, start = 0; slot < sizes.Length; start += sizes[slot++])
        {
            next[slot] = start;
        }

        var slots = rows.Slots[..numbers.Length];
        for (int i = 0; i < numbers.Length; i++)
        {
            lined[next[slots[i]]++] = numbers[i];
        }
    }

    public override void Merge(Accumulator other, ReadOnlySpan<int> targets)
    {
        var source = (Distributions<T>)other;
        for (int slot = 0; slot < targets.Length; slot++)
        {
            if (targets[slot] < 0 || (source._lined is null && source._groups[slot] is null))
            {
                continue;
            }

            var target = Of(targets[slot]);
            if (source._counted is { } counted)
            {
                target.AddCounted(counted.CountsOf(slot));
            }

            if (source._lined is { } lined)
            {
                target.Add(lined.AsSpan((slot == 0 ? 0 : source._ends[slot - 1])..source._ends[slot]));
            }
            else if (source._groups[slot] is { } whole)
            {
                target.Add(whole);
            }
        }
    }

    public override void Reserve(int groups) => Growth.Ensure(ref _groups, groups);

    public override Chunk Finish(AggregateCall call, int groups) => Numbers(groups, group => Percentiles.Of(_groups[group], call.Percent));
}
