using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Aggregates;

internal sealed class NumberTotals(bool countsToo) : Totals<double>(countsToo)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Merge(Accumulator other, ReadOnlySpan<int> targets)
    {
        base.Merge(other, targets);
        double[] sums = Sums, parts = ((NumberTotals)other).Sums;
        for (int slot = 0; slot < targets.Length; slot++)
        {
            if (targets[slot] >= 0)
            {
                sums[targets[slot]] += parts[slot];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void AddUp(NumericChunk values, GroupedRows rows)
    {
        double[] sums = Sums;
        var wholeSums = rows.Scratch.Take<long>(rows.SlotCount).Span;
        if (SlotSums.TryAdd(values, rows, wholeSums))
        {
            for (int slot = 0; slot < wholeSums.Length; slot++)
            {
                sums[slot] = wholeSums[slot];
            }

            return;
        }

        var numbers = Widening.As<double>(values, rows.Scratch, rows.Rows);
        if (rows.SlotCount == 1)
        {
            // In row order, as LINQ adds them.
            double sum = 0;
            foreach (double number in numbers)
            {
                sum += number;
            }

            sums[0] = sum;
            return;
        }

        var slots = rows.Slots[..numbers.Length];
        for (int i = 0; i < numbers.Length; i++)
        {
            sums[slots[i]] += numbers[i];
        }
    }

    protected override double SumOf(int group) => Sums[group];
}
