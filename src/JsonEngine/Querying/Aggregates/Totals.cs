using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Aggregates;

/// <summary>Sums and averages. Integers are totalled in 128 bits, so only a final sum can overflow, and then it is an error.</summary>
internal sealed class Totals<TTotal> : Accumulator
    where TTotal : unmanaged, INumber<TTotal>
{
    private readonly Counts _counts = new();
    private TTotal[] _totals = [];

    public override void Fill(Chunk? values, GroupedRows rows)
    {
        _counts.Fill(values, rows);
        _totals = rows.Scratch.Filled<TTotal>(rows.SlotCount);
        var adder = new Adder(rows, _totals);
        ((NumericChunk)values!).Accept(ref adder);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Merge(Accumulator other, ReadOnlySpan<int> targets)
    {
        var source = (Totals<TTotal>)other;
        _counts.Merge(source._counts, targets);
        for (int slot = 0; slot < targets.Length; slot++)
        {
            if (targets[slot] >= 0)
            {
                _totals[targets[slot]] += source._totals[slot];
            }
        }
    }

    public override void Reserve(int groups)
    {
        _counts.Reserve(groups);
        Growth.Ensure(ref _totals, groups);
    }

    public override Chunk Finish(AggregateCall call, int groups) => (call.Kind, _totals) switch
    {
        (AggregateKind.Average, _) =>
            Numbers(groups, group => _counts[group] == 0 ? null : double.CreateTruncating(_totals[group]) / _counts[group]),
        (_, double[] sums) => NumericChunks.Wrap<double>(sums.AsMemory(0, groups), default),
        _ => IntegerSums(call, groups),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private NumericChunk<long> IntegerSums(AggregateCall call, int groups)
    {
        var sums = new long[groups];
        for (int group = 0; group < groups; group++)
        {
            sums[group] = long.CreateTruncating(_totals[group]);
            if (TTotal.CreateTruncating(sums[group]) != _totals[group])
            {
                throw new QueryException(
                    $"{call} does not fit in 64 bits. Multiply the column by 1.0 to sum it as a floating-point number.");
            }
        }

        return NumericChunks.Wrap<long>(sums, default);
    }

    private readonly struct Adder(GroupedRows rows, TTotal[] totals) : INumericVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T>
        {
            double largest = Math.Max(Math.Abs(double.CreateTruncating(chunk.Min)), Math.Abs(double.CreateTruncating(chunk.Max)));
            if (typeof(T) == typeof(double) || largest * rows.Rows.Count >= 1L << 62)
            {
                AddUp(rows.Rows.Pick(chunk.Values.Span), rows.Slots, totals);
            }
            else if (rows.SlotCount == 1)
            {
                totals[0] = TTotal.CreateTruncating(TensorPrimitives.Sum(Widening.As<long>(chunk, rows.Scratch, rows.Rows)));
            }
            else
            {
                // The bounds prove that 64 bits are enough for this segment.
                long[] sums = rows.Scratch.Filled<long>(rows.SlotCount);
                AddUp(rows.Rows.Pick(chunk.Values.Span), rows.Slots, sums);
                for (int slot = 0; slot < rows.SlotCount; slot++)
                {
                    totals[slot] = TTotal.CreateTruncating(sums[slot]);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void AddUp<T, TSum>(ReadOnlySpan<T> values, ReadOnlySpan<int> slots, TSum[] sums)
            where T : unmanaged, INumber<T>
            where TSum : unmanaged, INumber<TSum>
        {
            values = values[..slots.Length];
            for (int i = 0; i < slots.Length; i++)
            {
                sums[slots[i]] += TSum.CreateTruncating(values[i]);
            }
        }
    }
}
