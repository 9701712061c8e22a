using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Aggregates;

/// <summary>
/// The sample standard deviation. It keeps squared distances from the mean, joined by the update of Chan, Golub and
/// LeVeque, because a plain sum of squares cancels to nothing for close values far from zero.
/// </summary>
internal sealed class Moments : Accumulator
{
    private (double Count, double Mean, double Squares)[] _groups = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Fill(Chunk? values, GroupedRows rows)
    {
        var groups = _groups = rows.Scratch.Filled<(double, double, double)>(rows.SlotCount);
        var numbers = Widening.As<double>((NumericChunk)values!, rows.Scratch, rows.Rows);
        if (rows.SlotCount == 1)
        {
            groups[0] = Of(numbers);
            return;
        }

        var slots = rows.Slots;
        for (int i = 0; i < slots.Length; i++)
        {
            groups[slots[i]].Mean += numbers[i];
        }

        var sizes = rows.Sizes;
        for (int slot = 0; slot < sizes.Length; slot++)
        {
            groups[slot] = (sizes[slot], groups[slot].Mean / sizes[slot], 0);
        }

        for (int i = 0; i < slots.Length; i++)
        {
            double distance = numbers[i] - groups[slots[i]].Mean;
            groups[slots[i]].Squares += distance * distance;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Merge(Accumulator other, ReadOnlySpan<int> targets)
    {
        for (int slot = 0; slot < targets.Length; slot++)
        {
            if (((Moments)other)._groups[slot] is { Count: > 0 } part)
            {
                ref var all = ref _groups[targets[slot]];
                double count = all.Count + part.Count, shift = part.Mean - all.Mean, share = part.Count / count;
                all = (count, all.Mean + (shift * share), all.Squares + part.Squares + (all.Count * share * shift * shift));
            }
        }
    }

    public override void Reserve(int groups) => Growth.Ensure(ref _groups, groups);

    public override Chunk Finish(AggregateCall call, int groups) =>
        Numbers(groups, group => _groups[group] is { Count: > 1 } all ? Math.Sqrt(all.Squares / (all.Count - 1)) : null);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Count, double Mean, double Squares) Of(ReadOnlySpan<double> numbers)
    {
        double mean = 0, squares = 0;
        foreach (double number in numbers)
        {
            mean += number;
        }

        mean /= numbers.Length;
        foreach (double number in numbers)
        {
            squares += (number - mean) * (number - mean);
        }

        return (numbers.Length, mean, squares);
    }
}
